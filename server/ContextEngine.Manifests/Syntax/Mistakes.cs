using ContextEngine.Manifests.Text;
using static ContextEngine.Manifests.Syntax.SyntaxProblemKind;

namespace ContextEngine.Manifests.Syntax;

/// <summary>The wording of every syntax problem.</summary>
internal static class Mistakes
{
    public static SyntaxProblem TooLarge() =>
        new(LimitExceeded, default, "The file is larger than 16 MiB, the most that a manifest may hold.", "Split it into several manifests.");

    public static SyntaxProblem TooDeep(TextSpan at) =>
        new(LimitExceeded, at, "This is nested more than 64 levels deep, the most that a manifest allows.", "Flatten the structure.");

    public static SyntaxProblem TooManyNodes(TextSpan at) =>
        new(LimitExceeded, at, "Here the file passes 1,000,000 nodes, counting each alias as all that it stands for.",
            "Use fewer nested aliases, or split the file into several manifests.");

    public static SyntaxProblem SecondDocument(TextSpan at) =>
        new(InvalidStructure, at, "A second YAML document starts here, but a manifest is one document.",
            "Remove the `---` or `...` line, or move what follows it to a file of its own.");

    public static SyntaxProblem Root(TextSpan at, bool isList) =>
        new(InvalidStructure, at, $"A manifest is a mapping of keys, but this file holds {(isList ? "a list" : "a single value")}.",
            "Write each key as `name: value`.");

    public static SyntaxProblem ComplexKey(TextSpan at) =>
        new(InvalidStructure, at, "A list or mapping stands here in the place of a key's name.",
            "Write a plain name. If the brackets are part of a text, put the text in quotes; a placeholder is written `${path}`.");

    public static SyntaxProblem Merge(TextSpan at) =>
        new(InvalidStructure, at, "`<<` merges mappings, and this is not one.", "Write `<<: *name` or `<<: [*first, *second]`.");

    public static SyntaxProblem Duplicate(YamlScalar second, YamlScalar first) =>
        new(DuplicateKey, second.Span, $"`{Short(second.Value)}` is written twice in the same mapping.",
            second.Link == ScalarLink.Merge ? "Merge both at once: `<<: [*first, *second]`." : "Remove or rename one, or join the two.")
        { Related = first.Span };

    public static SyntaxProblem UndefinedAlias(YamlScalar alias) =>
        new(YamlSyntax, alias.Span, $"The alias `*{Short(alias.Value)}` has no anchor `&{Short(alias.Value)}` above it.",
            "Define the anchor before its first use. If this is a text that starts with `*`, put it in quotes.");

    public static SyntaxProblem AliasOfItself(YamlScalar alias) =>
        new(LimitExceeded, alias.Span, $"The alias `*{Short(alias.Value)}` is inside its own anchor, so it would nest without end.",
            "Move the shared part to an anchor of its own.");

    public static SyntaxProblem Tag(TextSpan at, string tag) =>
        tag.StartsWith(CoreSchema.TagPrefix, StringComparison.Ordinal)
            ? new(YamlSyntax, at, $"The tag `!!{Short(tag[CoreSchema.TagPrefix.Length..])}` does not fit this value.", "Remove the tag.")
            : new(YamlSyntax, at, $"YAML reads `{Short(tag)}` as a tag, and manifests have no such tag.",
                "Remove it. If this is a text that starts with `!`, put it in quotes.");

    public static SyntaxProblem Conflict(TextSpan at) =>
        new(YamlSyntax, at, "This is the mark of an unresolved merge conflict.",
            "Keep the side that you want, and remove the `<<<<<<<`, `=======` and `>>>>>>>` lines.");

    public static SyntaxProblem ControlCharacter(int at, char character) =>
        Mended(new(at, at + 1), $"The invisible control character U+{(int)character:X4} is not allowed in YAML.",
            "Remove the character", new(at, at + 1), "");

    /// <summary>What is left when no better cause is found. YamlDotNet's reasons read "While scanning a …, found …".</summary>
    public static SyntaxProblem Unparsed(int at, string? reason) =>
        new(YamlSyntax, new(at, at), reason is [var first, .. var rest]
            ? $"This is not valid YAML: {char.ToLowerInvariant(first)}{rest.TrimEnd('.')}." : "This is not valid YAML.",
            "Write each key as `name: value`, and put a text with special characters in quotes.");

    private static SyntaxProblem Mended(TextSpan at, string message, string title, TextSpan replaced, string text, string? help = null) =>
        new(YamlSyntax, at, message, help ?? title + ".") { Repair = new(title, new(replaced, text)) };

    private static string Short(ReadOnlySpan<char> text) =>
        text.Length <= 60 ? text.ToString() : $"{text[..(char.IsHighSurrogate(text[56]) ? 56 : 57)]}...";
}
