using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor;

/// <summary>Quotes and escapes strings so that YAML parses them back unchanged.</summary>
internal static class YamlText
{
    /// <summary>Renders a scalar, quoted only if necessary.</summary>
    public static string Scalar(string text, bool inFlow) => CanBePlain(text, inFlow) ? text : Quoted(text);

    /// <summary>Renders an entry name that is valid in both block and flow style.</summary>
    public static string Name(string name) => Scalar(name, inFlow: true);

    public static string Quoted(string text) => $"\"{Inside(ScalarStyle.DoubleQuoted, text)}\"";

    /// <summary>Escapes text for use inside a scalar of the given style.</summary>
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

    /// <summary>Whether YAML rejects the character unescaped, or may read it as a line break or a byte-order mark.</summary>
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
