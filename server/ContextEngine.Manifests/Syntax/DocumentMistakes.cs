using ContextEngine.Manifests.Text;
using static ContextEngine.Manifests.Syntax.Mistakes;
using static ContextEngine.Manifests.Syntax.SyntaxProblemKind;

namespace ContextEngine.Manifests.Syntax;

/// <summary>The wording of problems with a file as a whole: its limits, its structure and its aliases.</summary>
internal static class DocumentMistakes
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
}
