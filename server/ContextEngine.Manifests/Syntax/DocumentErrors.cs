using ContextEngine.Manifests.Text;
using static ContextEngine.Manifests.Syntax.SyntaxErrorHelpers;
using static ContextEngine.Manifests.Syntax.SyntaxErrorKind;

namespace ContextEngine.Manifests.Syntax;

/// <summary>Creates the syntax errors about a whole file: its limits, structure and YAML aliases.</summary>
internal static class DocumentErrors
{
    public static SyntaxError TooLarge() =>
        new(LimitExceeded, default, "The file is larger than the limit of 16 MiB.", "Split it into several manifests.");

    public static SyntaxError TooDeep(TextSpan at) =>
        new(LimitExceeded, at, "Nesting exceeds the limit of 64 levels.", "Flatten the structure.");

    public static SyntaxError TooManyNodes(TextSpan at) =>
        new(
            LimitExceeded,
            at,
            "The file exceeds the limit of 1,000,000 nodes when its YAML aliases are expanded.",
            "Use fewer nested aliases, or split the file into several manifests."
        );

    public static SyntaxError ExpansionTooLarge(TextSpan at) =>
        new(
            LimitExceeded,
            at,
            "The file exceeds the limit of 128 MiB when its YAML aliases, inherited blocks, paths and placeholders are expanded.",
            "Repeat long values less often, or split the file into several manifests."
        );

    public static SyntaxError SecondDocument(TextSpan at) =>
        new(
            InvalidStructure,
            at,
            "A second YAML document starts here, but a manifest must be a single document.",
            "Remove the `---` or `...` line, or move what follows it to a file of its own."
        );

    public static SyntaxError InvalidVersionDirective(TextSpan at, bool isRepeated) =>
        new(
            YamlSyntax,
            at,
            isRepeated ? "The `%YAML` directive is repeated." : "The `%YAML` directive must have a version and nothing else.",
            "Write `%YAML 1.2` once, or remove the line."
        );

    public static SyntaxError KeyAfterMarker(TextSpan at) =>
        new(YamlSyntax, at, "A key cannot be on the same line as `---`.", "Move the key to the next line, or remove the `---`.");

    public static SyntaxError RootNotMapping(TextSpan at, bool isList) =>
        new(
            InvalidStructure,
            at,
            $"The file contains {(isList ? "a list" : "a single value")}, but a manifest must be a mapping of keys.",
            "Write each key as `name: value`."
        );

    public static SyntaxError ComplexKey(TextSpan at) =>
        new(
            InvalidStructure,
            at,
            "A list or mapping cannot be used as a key name.",
            "Write a plain name. If the brackets are part of a string, put the string in quotes. A placeholder is written `${path}`."
        );

    public static SyntaxError InvalidMerge(TextSpan at) =>
        new(
            InvalidStructure,
            at,
            "The value of `<<` must be a mapping or a list of mappings.",
            "Write `<<: *name` or `<<: [*first, *second]`."
        );

    public static SyntaxError DuplicateName(YamlScalar second, YamlScalar first) =>
        new(
            DuplicateKey,
            second.Span,
            $"Duplicate key `{Short(second.Value)}`.",
            second.Link == ScalarLink.Merge
                ? "Merge both at once: `<<: [*first, *second]`."
                : "Remove or rename one of them, or merge the two."
        )
        {
            Related = first.Span,
        };

    public static SyntaxError UndefinedAlias(YamlScalar alias) =>
        new(
            YamlSyntax,
            alias.Span,
            // The name is not quoted, because it may be a password that starts with `*`.
            "This alias has no anchor above it.",
            "Define the anchor before its first use. If this is a string that starts with `*`, put it in quotes."
        );

    public static SyntaxError RecursiveAlias(YamlScalar alias) =>
        new(
            LimitExceeded,
            alias.Span,
            $"The alias `*{Short(alias.Value)}` is inside its own anchor, so it would expand forever.",
            "Move the shared part to an anchor of its own."
        );

    public static SyntaxError MergeConflict(TextSpan at) =>
        new(
            YamlSyntax,
            at,
            "Unresolved merge conflict.",
            "Keep the side that you want, and remove the `<<<<<<<`, `=======` and `>>>>>>>` lines."
        );

    public static SyntaxError ControlCharacter(int at, char character) =>
        WithFix(
            new(at, at + 1),
            $"The invisible control character U+{(int)character:X4} is not allowed in YAML.",
            "Remove the character",
            new(at, at + 1),
            ""
        );

    /// <summary>Creates the fallback error when no specific cause is found. <paramref name="reason"/> is YamlDotNet's message.</summary>
    public static SyntaxError InvalidYaml(int at, string? reason)
    {
        const string DefaultHelp = "Write each key as `name: value`, and quote strings that contain special characters.";
        bool ReasonContains(string words) => reason.Contains(words, StringComparison.Ordinal);
        var (message, help) = reason switch
        {
            null or "" => ("Invalid YAML.", DefaultHelp),
            _ when ReasonContains("expected ','") => (
                "A comma is missing before this entry.",
                "Separate the entries in `[ ]` or `{ }` with commas."
            ),
            _ when ReasonContains("multiline plain scalar") => (
                "Bad indentation: a key is indented under this value.",
                "Align the key with the one above it, or quote the string."
            ),
            _ when ReasonContains("expected key") || ReasonContains("expected <document end>") => (
                "This line is neither a key nor part of the value above it.",
                "Check its indentation, or write it as `name: value`."
            ),
            _ when ReasonContains("invalid comment") => ("A comment needs a space before its `#`.", "Add the space."),
            _ => ($"Invalid YAML: {char.ToLowerInvariant(reason[0])}{reason.AsSpan(1).TrimEnd('.')}.", DefaultHelp),
        };
        return new(YamlSyntax, new(at, at), message, help) { MayBeCascading = true };
    }
}
