using ContextEngine.Manifests.Text;
using static ContextEngine.Manifests.Syntax.SyntaxErrorHelpers;
using static ContextEngine.Manifests.Syntax.SyntaxErrorKind;

namespace ContextEngine.Manifests.Syntax;

/// <summary>Creates the syntax errors about a value: its quotes, brackets, escapes and tag. None quotes the value, which may be a secret.</summary>
internal static class ValueErrors
{
    public static SyntaxError InvalidTag(TextSpan at, string tag) =>
        tag.StartsWith(CoreSchema.TagPrefix, StringComparison.Ordinal)
            ? new(
                YamlSyntax,
                at,
                "The `!!` tag does not match this value.",
                "Remove the tag. If this is a string that starts with `!`, put it in quotes."
            )
            : new(YamlSyntax, at, "Unknown YAML tag.", "Remove it. If this is a string that starts with `!`, put it in quotes.");

    public static SyntaxError UnclosedQuote(TextSpan at, char quote, bool canClose) =>
        new(YamlSyntax, at, $"Unclosed quote: this string has no closing `{quote}`.", $"End the string with `{quote}`.")
        {
            Fix = canClose ? new("Close the quote", new(new(at.End, at.End), quote.ToString())) : null,
        };

    public static SyntaxError CurlyClosingQuote(TextSpan at, char quote) =>
        WithFix(
            at,
            "This quote is curly, so it does not close the string.",
            "Use a straight quote",
            at,
            quote.ToString(),
            $"Write `{quote}`."
        );

    public static SyntaxError UnclosedBracket(int at, char bracket, bool canClose, int end)
    {
        var closer = bracket == '[' ? "]" : "}";
        return new(
            YamlSyntax,
            new(at, at + 1),
            $"Unclosed bracket: this `{bracket}` has no `{closer}`.",
            $"Add the `{closer}`. If the value continues below, indent those lines more than its key."
        )
        {
            Fix = canClose ? new($"Add the `{closer}`", new(new(end, end), closer)) : null,
        };
    }

    public static SyntaxError UnindentedContinuation(TextSpan at) =>
        new(
            YamlSyntax,
            at,
            "Bad indentation: this value continues on a line that is not indented more than its key.",
            "Indent the continuation lines, or close the value on this line."
        );

    public static SyntaxError BlankLineBeforeText(TextSpan line, string content) =>
        WithFix(line, $"Bad indentation: this blank line at the start of a `|` or `>` text has {content}.", "Empty the line", line, "");

    public static SyntaxError UnquotedPlaceholder(TextSpan at, TextSpan scalar, string text) =>
        WithFix(
            at,
            "An unquoted placeholder inside `{ }` or `[ ]` is invalid, because YAML reads its braces as a mapping.",
            "Quote the placeholder",
            scalar,
            Quote(text),
            "Put the whole value in quotes."
        );

    public static SyntaxError ColonInValue(int colon, TextSpan scalar, string text) =>
        NeedsQuotes(new(colon, colon + 1), "This value has no quotes, so YAML reads its colon as the end of a second key.", scalar, text);

    public static SyntaxError ReservedStart(TextSpan scalar, string text) =>
        NeedsQuotes(scalar, $"An unquoted string cannot start with {(text[0] == '`' ? "a backtick" : $"`{text[0]}`")}.", scalar, text);

    public static SyntaxError TextAfterQuote(TextSpan at) =>
        new(
            YamlSyntax,
            at,
            "Unexpected text after the quote that closes the value.",
            "Quote the whole value. Inside quotes, escape a quote as `\\\"` or `''`."
        );

    public static SyntaxError TextAfterBracket(TextSpan at) =>
        new(
            YamlSyntax,
            at,
            "Unexpected text after the bracket that closes the value.",
            "Remove it. If the whole value is a string, put it in quotes."
        );

    public static SyntaxError InvalidEscape(TextSpan at, string escape, TextSpan scalar, string text) =>
        WithFix(
            at,
            $"Invalid escape `{escape}`: in double quotes, a backslash starts an escape sequence.",
            "Use single quotes",
            scalar,
            SingleQuote(text),
            "Double the backslash, or use single quotes, in which it is an ordinary character."
        );

    private static SyntaxError NeedsQuotes(TextSpan at, string message, TextSpan scalar, string text) =>
        WithFix(at, message, "Quote the text", scalar, Quote(text), "Put the text in quotes.");
}
