using ContextEngine.Manifests.Text;
using static ContextEngine.Manifests.Syntax.Mistakes;
using static ContextEngine.Manifests.Syntax.SyntaxProblemKind;

namespace ContextEngine.Manifests.Syntax;

/// <summary>The wording of problems with a value: its quotes, brackets, escapes and tag.</summary>
internal static class ValueMistakes
{
    public static SyntaxProblem Tag(TextSpan at, string tag) =>
        tag.StartsWith(CoreSchema.TagPrefix, StringComparison.Ordinal)
            ? new(
                YamlSyntax,
                at,
                $"The tag `!!{Short(tag.AsSpan(CoreSchema.TagPrefix.Length))}` does not fit this value.",
                "Remove the tag."
            )
            : new(
                YamlSyntax,
                at,
                $"YAML reads `{Short(tag)}` as a tag, and manifests have no such tag.",
                "Remove it. If this is a text that starts with `!`, put it in quotes."
            );

    public static SyntaxProblem UnclosedQuote(TextSpan at, char quote, bool canClose) =>
        new(YamlSyntax, at, $"Unclosed quote: the `{quote}` that opens this text is never closed.", $"End the text with `{quote}`.")
        {
            Repair = canClose ? new("Close the quote", new(new(at.End, at.End), quote.ToString())) : null,
        };

    public static SyntaxProblem CurlyClosingQuote(TextSpan at, char quote) =>
        Mended(
            at,
            "This quote is curly, so it does not close the text.",
            "Use a straight quote",
            at,
            quote.ToString(),
            $"Write `{quote}`."
        );

    public static SyntaxProblem UnclosedBracket(int at, char bracket, bool canClose, int end)
    {
        var closer = bracket == '[' ? "]" : "}";
        return new(
            YamlSyntax,
            new(at, at + 1),
            $"Unclosed bracket: this `{bracket}` has no `{closer}`.",
            $"Add the `{closer}`. If the value goes on below, indent its lines further than its key."
        )
        {
            Repair = canClose ? new($"Add the `{closer}`", new(new(end, end), closer)) : null,
        };
    }

    public static SyntaxProblem UnindentedSequel(TextSpan at) =>
        new(
            YamlSyntax,
            at,
            "Bad indentation: this value goes on in a line that is not indented further than its key.",
            "Indent the value's further lines, or close it on this line."
        );

    public static SyntaxProblem BarePlaceholder(TextSpan at, TextSpan scalar, string text) =>
        Mended(
            at,
            "Inside `{ }` or `[ ]`, YAML takes the braces of an unquoted placeholder for its own.",
            "Quote the placeholder",
            scalar,
            Quote(text),
            $"Quote the placeholder: `{Short(Quote(text))}`."
        );

    public static SyntaxProblem ColonInValue(int colon, TextSpan scalar, string text) =>
        Quoting(new(colon, colon + 1), "In a value without quotes, YAML takes this colon for the end of a second key.", scalar, text);

    public static SyntaxProblem ReservedStart(TextSpan scalar, string text) =>
        Quoting(scalar, $"A text without quotes cannot start with {(text[0] == '`' ? "a backtick" : $"`{text[0]}`")}.", scalar, text);

    public static SyntaxProblem AfterQuote(TextSpan at, string text) =>
        new(
            YamlSyntax,
            at,
            "This comes after the quote that closes the value.",
            $"Quote the whole value: `{Short(Quote(text))}`. Within quotes, write a quote of the same kind as `\\\"` or `''`."
        );

    public static SyntaxProblem AfterBracket(TextSpan at, string text) =>
        new(
            YamlSyntax,
            at,
            "This comes after the bracket that closes the value.",
            $"Remove it. If the whole value is a text, quote it: `{Short(Quote(text))}`."
        );

    public static SyntaxProblem Escape(TextSpan at, string escape, TextSpan scalar, string text) =>
        Mended(
            at,
            $"In double quotes a backslash starts an escape, and this `{escape}` is not a valid one.",
            "Use single quotes",
            scalar,
            $"'{text.Replace("'", "''")}'",
            "Double the backslash, or use single quotes, in which it is an ordinary character."
        );

    private static SyntaxProblem Quoting(TextSpan at, string message, TextSpan scalar, string text) =>
        Mended(at, message, "Quote the text", scalar, Quote(text), $"Put the text in quotes: `{Short(Quote(text))}`.");
}
