using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Compile;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Rules;

internal sealed class NotPortableRule : Rule
{
    private const string RuleCode = "not-portable";

    public override string Code => RuleCode;

    public override Severity Level => Severity.Info;

    public override string Summary => "A feature works here, but not in every version of the Rust crates.";

    public override string Explanation =>
        """
            This matters only if a Rust crate reads the same manifests. So the rule is on only where a `Cargo.toml` in the set's folder,
            or above it, names `state-engine` or `context-engine`. A level under `rules` turns it on anywhere. It reports:

            - the syntax `$<path>`, and a short path that refers to a child;
            - the spelling `Http`;
            - the merge key `<<`;
            - `_state.default`, and a block at the root of a file;
            - `_store.stale` and `_store.renew`;
            - `many`, `pick`, a list in `where`, `convert` and the constraints;
            - in the `state` dialect, a template of more than 6 parts, counting each placeholder and each text between them;
            - in the `context` dialect, a key with more than 15 children.
            """;

    public override string WrongExample =>
        """
            # app.yml
            name: Ada
            greeting: Hello $<name>
            # Cargo.toml
            [dependencies]
            state-engine = "0.1"
            """;

    public override string RightExample =>
        """
            # app.yml
            name: Ada
            greeting: Hello ${name}
            # Cargo.toml
            [dependencies]
            state-engine = "0.1"
            """;

    public override ParseRequirement RequiresParsed => ParseRequirement.OwnEntry;

    public override void Check(FileCheck check)
    {
        foreach (var span in check.Manifest.Syntax.MergeKeys)
            Report(check, span, "The merge key `<<`", "Write the entries in full, or inherit them.");
        foreach (var block in check.Blocks)
            CheckBlock(check, block);
        CheckPlaceholders(check);
        if (check.Dialect.MaxPortableChildren is not { } max)
            return;
        foreach (var key in check.Keys)
        {
            if (key.ChildCount > max)
                Report(
                    check,
                    FileCheck.SpanOf(key),
                    $"A key with {key.ChildCount} children",
                    $"Group them, with at most {max} under each key."
                );
        }
    }

    private static void CheckBlock(FileCheck check, Block block)
    {
        if (block.DeclaredOn.Parent is null)
            Report(check, block.NameSpan, "A block at the root of a file", "Move it and its keys under a key.");
        foreach (var property in block.OwnProperties)
        {
            if (property is { Kind: PropertyKind.Default, DeclaredOn.IsLeaf: true })
                Report(
                    check,
                    property.Entry.Key.Span,
                    "`_state.default`",
                    "The crates read only a default that is written on the key itself."
                );
            if (property is { Kind: PropertyKind.Stale or PropertyKind.Renew, IsRemoval: false } && block.Use?.Reads(property.Kind) == true)
                Report(
                    check,
                    property.Entry.Key.Span,
                    $"`{block.Name}.{property.Name}`",
                    "The crates ignore it when they read or write the record."
                );
            if (IsAddition(property))
                Report(
                    check,
                    property.Entry.Key.Span,
                    $"`{block.Name}.{property.Name}`",
                    "The crates ignore it, so they may return another value."
                );
            if (property.Kind != PropertyKind.Client || check.Dialect.AllowsCustomNames)
                continue;
            if (Vocabulary.ClientOf(block.Client) is not { AlternativeName: { } other } client || property.Text != other)
                continue;
            var span = property.Entry.Value.Span;
            Report(check, span, $"The spelling `{other}`", $"Write `{client.Name}`.", ReplaceFix(span, client.Name));
        }
    }

    private static bool IsAddition(Property property) =>
        !property.IsRemoval
        && (
            property.Kind is PropertyKind.Many or PropertyKind.Pick
                ? property.Block.Use?.Reads(property.Kind) == true
                : property.Kind == PropertyKind.Convert || Vocabulary.IsConstraint(property.Kind)
        );

    // Asked only when there is something to report, so that most sets never look for a Cargo.toml.
    private static bool IsOn(FileCheck check) => check.Options.Levels.ContainsKey(RuleCode) || check.IsInRustProject;

    private static void CheckPlaceholders(FileCheck check)
    {
        var parts = 0;
        var end = 0;
        foreach (var placeholder in check.Placeholders)
        {
            if (placeholder.HasAngleBrackets && IsOn(check) && check.CanReport(placeholder))
            {
                var braced = $"${{{placeholder.WrittenPath}}}";
                // In a flow collection, a brace would end an unquoted value.
                var isSafe =
                    placeholder.Scalar.Style != ScalarStyle.Plain || !IsInFlow(check.Manifest.Syntax.Root, placeholder.Scalar.Span);
                Report(
                    check,
                    placeholder.Span,
                    "The syntax `$<…>`",
                    $"Write {MessageText.Code(braced)}{(isSafe ? "" : ", in quotes")}.",
                    isSafe ? ReplaceFix(placeholder.Span, braced) : QuoteFix(placeholder.Scalar)
                );
            }
            if (placeholder.Meaning == ShortMeaning.Child && IsOn(check) && check.CanReport(placeholder))
            {
                Report(
                    check,
                    placeholder.Span,
                    "A short path that refers to a child",
                    $"Write the full path, {MessageText.Code(placeholder.Path)}.",
                    Suggestions.AbsolutePathFix(check, placeholder)
                );
            }

            if (ListLoads.IsBoundAsList(check, placeholder))
                Report(check, placeholder.Span, "A list in `where`", "Use a subquery or a view.");

            parts += placeholder.Start > end ? 2 : 1;
            end = placeholder.End;
            if (check.NextInSameScalar(placeholder) is { } next && next.Start >= end)
                continue;
            if (end < placeholder.Scalar.Value.Length)
                parts++;
            if (check.Dialect.MaxPortableParts is { } max && parts > max)
                Report(check, placeholder.Scalar.Span, $"A template of {parts} parts", $"Build it from keys of at most {max} parts each.");
            parts = 0;
            end = 0;
        }
    }

    private static bool IsInFlow(YamlNode node, TextSpan span) =>
        node.Span.Contains(span)
        && node switch
        {
            YamlCollection { IsFlow: true } => true,
            YamlMapping mapping => Array.Exists(mapping.Entries, entry => IsInFlow(entry.Value, span)),
            YamlSequence list => Array.Exists(list.Items, item => IsInFlow(item, span)),
            _ => false,
        };

    private static QuickFix[] ReplaceFix(TextSpan span, string text) =>
        [new QuickFix.Replace($"Change to `{text}`", span, text) { KeepsMeaning = true }];

    private static QuickFix[] QuoteFix(YamlScalar scalar)
    {
        var text = scalar.Value;
        for (var from = 0; PlaceholderScanner.Next(text, from) is var (start, pathEnd, end, _); from = end)
        {
            if (text[start + 1] == '<')
                text = $"{text[..start]}${{{text[(start + 2)..pathEnd]}}}{text[end..]}";
        }
        return text.Contains('\n')
            ? []
            :
            [
                new QuickFix.Replace("Change to `${…}`, in quotes", scalar.Span, SyntaxErrorHelpers.SingleQuote(text))
                {
                    KeepsMeaning = true,
                },
            ];
    }

    private static void Report(FileCheck check, TextSpan span, string what, string help, QuickFix[]? fixes = null)
    {
        if (IsOn(check))
            check.Report(span, new($"{what} works here, but not in every version of the Rust crates.", help) { Fixes = fixes ?? [] });
    }
}
