using ContextEngine.Manifests.Text;
using static ContextEngine.Manifests.Syntax.SyntaxProblemKind;

namespace ContextEngine.Manifests.Syntax;

/// <summary>What the wordings of syntax problems share.</summary>
internal static class Mistakes
{
    /// <summary>In real quotes, which take the place of curly ones.</summary>
    public static string Quote(string text)
    {
        text = CurlyQuotes.Inside(text) ?? text;
        return text.AsSpan().ContainsAny('"', '\\') ? $"'{text.Replace("'", "''")}'" : $"\"{text}\"";
    }

    /// <summary>A problem with a repair, whose title is also the help where none is given.</summary>
    public static SyntaxProblem Mended(TextSpan at, string message, string title, TextSpan replaced, string text, string? help = null) =>
        new(YamlSyntax, at, message, help ?? title + ".") { Repair = new(title, new(replaced, text)) };

    public static string Short(ReadOnlySpan<char> text) => Phrases.Shorten(text.ToString(), 60);
}
