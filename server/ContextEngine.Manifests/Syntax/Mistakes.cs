using System.Text;
using ContextEngine.Manifests.Text;
using static ContextEngine.Manifests.Syntax.SyntaxProblemKind;

namespace ContextEngine.Manifests.Syntax;

/// <summary>The wording of every syntax problem.</summary>
internal static class Mistakes
{
    public static SyntaxProblem TooLarge() =>
        new(
            LimitExceeded,
            default,
            "The file is larger than 16 MiB, the most that a manifest may hold.",
            "Split it into several manifests."
        );

    public static SyntaxProblem TooDeep(TextSpan at) =>
        new(LimitExceeded, at, "This is nested more than 64 levels deep, the most that a manifest allows.", "Flatten the structure.");

    public static SyntaxProblem TooManyNodes(TextSpan at) =>
        new(
            LimitExceeded,
            at,
            "Here the file passes 1,000,000 nodes, counting each alias as all that it stands for.",
            "Use fewer nested aliases, or split the file into several manifests."
        );

    public static SyntaxProblem ExpandsTooFar(TextSpan at) =>
        new(
            LimitExceeded,
            at,
            "Here the file passes 128 MiB once its aliases, inherited blocks, paths and placeholders are written out.",
            "Repeat long values less often, or split the file into several manifests."
        );

    public static SyntaxProblem SecondDocument(TextSpan at) =>
        new(
            InvalidStructure,
            at,
            "A second YAML document starts here, but a manifest is one document.",
            "Remove the `---` or `...` line, or move what follows it to a file of its own."
        );

    public static SyntaxProblem Root(TextSpan at, bool isList) =>
        new(
            InvalidStructure,
            at,
            $"A manifest is a mapping of keys, but this file holds {(isList ? "a list" : "a single value")}.",
            "Write each key as `name: value`."
        );

    public static SyntaxProblem ComplexKey(TextSpan at) =>
        new(
            InvalidStructure,
            at,
            "A list or mapping stands here in the place of a key's name.",
            "Write a plain name. If the brackets are part of a text, put the text in quotes; a placeholder is written `${path}`."
        );

    public static SyntaxProblem Merge(TextSpan at) =>
        new(InvalidStructure, at, "`<<` merges mappings, and this is not one.", "Write `<<: *name` or `<<: [*first, *second]`.");

    public static SyntaxProblem Duplicate(YamlScalar second, YamlScalar first) =>
        new(
            DuplicateKey,
            second.Span,
            $"`{Short(second.Value)}` is written twice in the same mapping.",
            second.Link == ScalarLink.Merge ? "Merge both at once: `<<: [*first, *second]`." : "Remove or rename one, or join the two."
        )
        {
            Related = first.Span,
        };

    public static SyntaxProblem UndefinedAlias(YamlScalar alias) =>
        new(
            YamlSyntax,
            alias.Span,
            $"The alias `*{Short(alias.Value)}` has no anchor `&{Short(alias.Value)}` above it.",
            "Define the anchor before its first use. If this is a text that starts with `*`, put it in quotes."
        );

    public static SyntaxProblem AliasOfItself(YamlScalar alias) =>
        new(
            LimitExceeded,
            alias.Span,
            $"The alias `*{Short(alias.Value)}` is inside its own anchor, so it would nest without end.",
            "Move the shared part to an anchor of its own."
        );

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

    public static SyntaxProblem Conflict(TextSpan at) =>
        new(
            YamlSyntax,
            at,
            "This is the mark of an unresolved merge conflict.",
            "Keep the side that you want, and remove the `<<<<<<<`, `=======` and `>>>>>>>` lines."
        );

    public static SyntaxProblem ControlCharacter(int at, char character) =>
        Mended(
            new(at, at + 1),
            $"The invisible control character U+{(int)character:X4} is not allowed in YAML.",
            "Remove the character",
            new(at, at + 1),
            ""
        );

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

    /// <summary>What is left when no better cause is found. YamlDotNet's reasons read "While scanning a …, found …".</summary>
    public static SyntaxProblem Unparsed(int at, string? reason)
    {
        const string Usual = "Write each key as `name: value`, and put a text with special characters in quotes.";
        bool Says(string words) => reason.Contains(words, StringComparison.Ordinal);
        var (message, help) = reason switch
        {
            null or "" => ("This is not valid YAML.", Usual),
            _ when Says("expected ','") => (
                "A comma is missing before this.",
                "Between brackets or braces, separate the entries with commas."
            ),
            _ when Says("multiline plain scalar") => (
                "Bad indentation: a key is indented under this value.",
                "Line the key up, or quote the text."
            ),
            _ when Says("expected key") || Says("expected <document end>") => (
                "This line is neither a key nor a part of the value above it.",
                "Check its indentation, or write it as `name: value`."
            ),
            _ when Says("invalid comment") => ("A comment needs a space before its `#`.", "Add the space."),
            _ => ($"This is not valid YAML: {char.ToLowerInvariant(reason[0])}{reason.AsSpan(1).TrimEnd('.')}.", Usual),
        };
        return new(YamlSyntax, new(at, at), message, help) { MayBeKnockOn = true };
    }

    private static SyntaxProblem Indentation(Line line, string message, string help, int indent) =>
        new(YamlSyntax, new(line.Content, line.End), message, help)
        {
            MayBeKnockOn = true,
            Repair = indent < 0 ? null : new("Line it up", new(new(line.Start, line.Content), new string(' ', indent))),
        };

    private static SyntaxProblem Quoting(TextSpan at, string message, TextSpan scalar, string text) =>
        Mended(at, message, "Quote the text", scalar, Quote(text), $"Put the text in quotes: `{Short(Quote(text))}`.");

    /// <summary>In real quotes, which take the place of curly ones.</summary>
    public static string Quote(string text)
    {
        text = CurlyQuotes.Inside(text) ?? text;
        return text.AsSpan().ContainsAny('"', '\\') ? $"'{text.Replace("'", "''")}'" : $"\"{text}\"";
    }

    private static SyntaxProblem Mended(TextSpan at, string message, string title, TextSpan replaced, string text, string? help = null) =>
        new(YamlSyntax, at, message, help ?? title + ".") { Repair = new(title, new(replaced, text)) };

    private static string Short(ReadOnlySpan<char> text) =>
        text.Length <= 60 ? text.ToString() : $"{text[..(char.IsHighSurrogate(text[56]) ? 56 : 57)]}...";
}
