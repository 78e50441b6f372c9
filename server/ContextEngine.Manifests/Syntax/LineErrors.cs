using System.Text;
using ContextEngine.Manifests.Text;
using static ContextEngine.Manifests.Syntax.SyntaxErrorHelpers;
using static ContextEngine.Manifests.Syntax.SyntaxErrorKind;

namespace ContextEngine.Manifests.Syntax;

/// <summary>Creates the syntax errors about one line: its indentation, key and colon.</summary>
internal static class LineErrors
{
    /// <summary>Creates one error for all lines that are not indented with plain spaces, since one editor setting usually causes them all.</summary>
    public static SyntaxError InvalidIndentation(List<TextEdit> lines, string text)
    {
        var first = lines[0].Span;
        var fixedText = new StringBuilder(lines[0].NewText);
        for (var i = 1; i < lines.Count; i++)
            fixedText.Append(text.AsSpan(lines[i - 1].Span.End..lines[i].Span.Start)).Append(lines[i].NewText);
        var indentation = text.AsSpan(first.Start, first.Length);
        var at = first.Start + Math.Max(0, indentation.IndexOfAny('\t', '\u3000', '\u00A0'));
        var what = text[at] switch
        {
            '\t' => "a tab",
            '\u3000' => "a full-width space (U+3000)",
            _ => "a no-break space (U+00A0)",
        };
        var more = lines.Count switch
        {
            1 => "",
            2 => " One more line has the same error.",
            var all => $" {all - 1} more lines have the same error.",
        };
        return WithFix(
            new(at, first.End),
            $"This line is indented with {what}, but YAML allows only ordinary spaces.{more}",
            "Indent with spaces",
            new(first.Start, lines[^1].Span.End),
            fixedText.ToString()
        );
    }

    public static SyntaxError Misaligned(IndentedLine line, int indent, bool canMove) =>
        Indentation(
            line,
            $"Bad indentation: this line is indented by {Phrases.Count(line.Indent, "space")}, but its siblings by {indent}.",
            "Align it with its siblings.",
            canMove ? indent : -1
        );

    public static SyntaxError UnderValue(IndentedLine line, string name, bool isBlock, int indent, bool canMove) =>
        Indentation(
            line,
            $"Bad indentation: this line is under `{Short(name)}`, which already has a value.",
            isBlock
                ? $"A key with blocks declares its default in `_state.default`. Move the value of `{Short(name)}` there."
                : $"Align it with `{Short(name)}`, or remove the value of `{Short(name)}`.",
            canMove && !isBlock ? indent : -1
        );

    /// <summary>Creates the error for a wrong separator: <c>name:value</c>, <c>name = value</c>, or a full-width colon or space.</summary>
    public static SyntaxError WrongSeparator(TextSpan at, string name, string written, string value)
    {
        var (message, title) = written switch
        {
            ":" => ($"A space is missing after the colon, so YAML does not read `{Short(name)}` as a key.", "Add a space after the colon"),
            ['：', ..] => ($"The colon after `{Short(name)}` is a full-width colon (U+FF1A).", "Use an ordinary colon"),
            [':', ..] => (
                "The space after the colon is a full-width or no-break space, which YAML does not treat as white space.",
                "Use an ordinary space"
            ),
            _ => ("A key and its value must be separated by a colon, not `=`.", "Replace `=` with a colon"),
        };
        return WithFix(at, message, title, at, value.Length > 0 ? ": " : ":", $"Write `{Short(name)}:{(value.Length > 0 ? " …" : "")}`.");
    }

    public static SyntaxError MissingColon(TextSpan at, string name) =>
        WithFix(
            at,
            $"A colon is missing after the key `{Short(name)}`.",
            "Add the colon",
            new(at.End, at.End),
            ":",
            $"Write `{Short(name)}:`."
        );

    public static SyntaxError KeyExpected(TextSpan at) =>
        new(YamlSyntax, at, "A key is expected at the start of this line.", "Write `name: value`, or remove the line.")
        {
            MayBeCascading = true,
        };

    public static SyntaxError ItemAmongKeys(TextSpan at) =>
        new(YamlSyntax, at, "Unexpected list item in a mapping.", "Remove the `-`, or move the list under a key of its own.")
        {
            MayBeCascading = true,
        };

    public static SyntaxError KeyAmongItems(TextSpan at) =>
        new(YamlSyntax, at, "This line is inside a list, but has no `-`.", "Start it with `- `, or move it out of the list.");

    public static SyntaxError ColonBelowKey(int at) =>
        new(
            YamlSyntax,
            new(at, at + 1),
            "This colon is not on the line of its key, which a manifest requires.",
            "Move the colon up, directly after the key."
        );

    public static SyntaxError EmptyKey(TextSpan at) =>
        new(YamlSyntax, at, "The key before this colon has no name.", "Write `name: value`, or remove the line.") { MayBeCascading = true };

    public static SyntaxError UnindentedProperties(TextSpan at) =>
        new(YamlSyntax, at, "Bad indentation: this tag or anchor is not indented more than its key.", "Move it after the key's colon.");

    public static SyntaxError MarkdownFence(TextSpan at) =>
        WithFix(at, "This line is a Markdown code fence, which is not YAML.", "Remove the fence", at, "");

    public static SyntaxError TabBeforeItem(TextSpan at) =>
        WithFix(at, "This nested list is indented with a tab, but YAML allows only ordinary spaces.", "Use a space", at, " ");

    public static SyntaxError SlashComment(TextSpan at) => WithFix(at, "A YAML comment starts with `#`, not `//`.", "Use `#`", at, "#");

    private static SyntaxError Indentation(IndentedLine line, string message, string help, int indent) =>
        new(YamlSyntax, new(line.Content, line.End), message, help)
        {
            MayBeCascading = true,
            Fix = indent < 0 ? null : new("Fix the indentation", new(new(line.Start, line.Content), new string(' ', indent))),
        };
}
