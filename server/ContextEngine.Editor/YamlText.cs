using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor;

/// <summary>Spells a text so that YAML reads it back as that very text.</summary>
internal static class YamlText
{
    /// <summary>A whole scalar, in quotes only where it needs them.</summary>
    public static string Scalar(string text, bool inFlow) => CanBePlain(text, inFlow) ? text : Quoted(text);

    /// <summary>The name of an entry, in a mapping of either style.</summary>
    public static string Name(string name) => Scalar(name, inFlow: true);

    public static string Quoted(string text) => $"\"{Inside(ScalarStyle.DoubleQuoted, text)}\"";

    /// <summary>A part of a scalar that is written in the given style.</summary>
    public static string Inside(ScalarStyle style, string text) =>
        style switch
        {
            ScalarStyle.DoubleQuoted => text.Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("\n", "\\n").Replace("\r", "\\r"),
            ScalarStyle.SingleQuoted => text.Replace("'", "''"),
            _ => text,
        };

    public static bool CanBePlain(string text, bool inFlow) =>
        CoreSchema.KindOf(text) == ScalarKind.Text
        && text != "<<"
        && !"-?:,[]{}#&*!|>'\"%@`".Contains(text[0])
        && !char.IsWhiteSpace(text[0])
        && !char.IsWhiteSpace(text[^1])
        && text[^1] != ':'
        && !text.Contains(": ", StringComparison.Ordinal)
        && !text.Contains(" #", StringComparison.Ordinal)
        && !text.AsSpan().ContainsAny(inFlow ? "\r\n\t,[]{}:?" : "\r\n\t");
}
