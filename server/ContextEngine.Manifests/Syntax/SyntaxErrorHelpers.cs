using ContextEngine.Manifests.Text;
using static ContextEngine.Manifests.Syntax.SyntaxErrorKind;

namespace ContextEngine.Manifests.Syntax;

/// <summary>Helpers for building syntax errors.</summary>
internal static class SyntaxErrorHelpers
{
    /// <summary>Quotes a string for YAML. Curly quotes around it are replaced.</summary>
    public static string Quote(string text)
    {
        text = CurlyQuotes.Inside(text) ?? text;
        return text.AsSpan().ContainsAny('"', '\\') ? SingleQuote(text) : $"\"{text}\"";
    }

    public static string SingleQuote(string text) => $"'{text.Replace("'", "''")}'";

    /// <summary>Creates an error with a quick fix. The fix's title is the default help text.</summary>
    public static SyntaxError WithFix(TextSpan at, string message, string title, TextSpan replaced, string text, string? help = null) =>
        new(YamlSyntax, at, message, help ?? title + ".") { Fix = new(title, new(replaced, text)) };

    public static string Short(ReadOnlySpan<char> text) => Phrases.Shorten(Model.Secrets.MaskUrls(text.ToString()), 60);
}
