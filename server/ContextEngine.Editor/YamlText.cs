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
            ScalarStyle.DoubleQuoted => string.Concat(text.Select(Escaped)),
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
        && !text.AsSpan().ContainsAny(inFlow ? ",[]{}:?" : "")
        && !text.Any(NeedsEscape);

    /// <summary>Whether YAML refuses a character as it is, or may take it for a line break or a byte-order mark.</summary>
    public static bool NeedsEscape(char character) =>
        char.IsControl(character) || character is '\u2028' or '\u2029' or '\uFEFF' or >= '\uFFFD';

    private static string Escaped(char character) =>
        character switch
        {
            '\\' or '"' => $"\\{character}",
            '\n' => "\\n",
            '\r' => "\\r",
            '\t' => "\\t",
            _ => NeedsEscape(character) ? $"\\u{(int)character:X4}" : character.ToString(),
        };
}
