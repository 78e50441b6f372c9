using System.Text;
using ContextEngine.Manifests.Text;
using static ContextEngine.Manifests.Syntax.Mistakes;
using static ContextEngine.Manifests.Syntax.SyntaxProblemKind;

namespace ContextEngine.Manifests.Syntax;

/// <summary>The wording of problems with a line: its indentation, its key and its colon.</summary>
internal static class LineMistakes
{
    /// <summary>One problem for all such lines, since one setting of the editor caused them.</summary>
    public static SyntaxProblem FalseIndentation(List<TextEdit> lines, string text)
    {
        var first = lines[0].Span;
        var mended = new StringBuilder(lines[0].NewText);
        for (var i = 1; i < lines.Count; i++)
            mended.Append(text.AsSpan(lines[i - 1].Span.End..lines[i].Span.Start)).Append(lines[i].NewText);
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
            2 => " One more line has this mistake.",
            var all => $" {all - 1} more lines have this mistake.",
        };
        return Mended(
            new(at, first.End),
            $"This line is indented with {what}, but YAML indents with ordinary spaces only.{more}",
            "Indent with spaces",
            new(first.Start, lines[^1].Span.End),
            mended.ToString()
        );
    }

    public static SyntaxProblem Misaligned(Line line, int indent, bool canMove) =>
        Indentation(
            line,
            $"Bad indentation: this line is indented by {line.Indent}, but the lines beside it by {indent}.",
            "Line it up with the keys that it belongs beside.",
            canMove ? indent : -1
        );

    public static SyntaxProblem UnderValue(Line line, string name, bool isBlock, int indent, bool canMove) =>
        Indentation(
            line,
            $"Bad indentation: this line is under `{Short(name)}`, which already has a value.",
            isBlock
                ? $"A key that has blocks writes its default as `_state.default`. Move the value of `{Short(name)}` there."
                : $"Line it up with `{Short(name)}`, or remove the value of `{Short(name)}`.",
            canMove && !isBlock ? indent : -1
        );

    /// <summary>For <c>name:value</c>, <c>name = value</c> and full-width marks.</summary>
    public static SyntaxProblem Separator(TextSpan at, string name, string written, string value)
    {
        var (message, title) = written switch
        {
            ":" => ($"A space is missing after the colon, so YAML does not read `{Short(name)}` as a key.", "Add a space after the colon"),
            ['：', ..] => ($"The colon after `{Short(name)}` is a full-width one (U+FF1A).", "Use an ordinary colon"),
            [':', ..] => (
                "The space after the colon is a full-width or no-break space, which YAML takes for a letter.",
                "Use an ordinary space"
            ),
            _ => ("YAML puts a colon between a key and its value, not `=`.", "Replace `=` with a colon"),
        };
        return Mended(at, message, title, at, value.Length > 0 ? ": " : ":", $"Write `{$"{Short(name)}: {Short(value)}".TrimEnd()}`.");
    }

    public static SyntaxProblem MissingColon(TextSpan at, string name) =>
        Mended(
            at,
            $"A colon is missing after the key `{Short(name)}`.",
            "Add the colon",
            new(at.End, at.End),
            ":",
            $"Write `{Short(name)}:`."
        );

    public static SyntaxProblem NoKey(TextSpan at) =>
        new(YamlSyntax, at, "A key is expected here, and this line does not start with one.", "Write `name: value`, or remove the line.")
        {
            MayBeKnockOn = true,
        };

    public static SyntaxProblem ItemAmongKeys(TextSpan at) =>
        new(
            YamlSyntax,
            at,
            "This list item stands among keys.",
            "Remove the `-`, or put the list under a key that has nothing else under it."
        )
        {
            MayBeKnockOn = true,
        };

    public static SyntaxProblem KeyAmongItems(TextSpan at) =>
        new(
            YamlSyntax,
            at,
            "This line stands among the items of a list, but has no `-`.",
            "Start it with `- `, or move it out of the list."
        );

    public static SyntaxProblem SlashComment(TextSpan at) => Mended(at, "A YAML comment starts with `#`, not `//`.", "Use `#`", at, "#");

    private static SyntaxProblem Indentation(Line line, string message, string help, int indent) =>
        new(YamlSyntax, new(line.Content, line.End), message, help)
        {
            MayBeKnockOn = true,
            Repair = indent < 0 ? null : new("Line it up", new(new(line.Start, line.Content), new string(' ', indent))),
        };
}
