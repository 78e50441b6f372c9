using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed class UnknownBlockRule : Rule
{
    public override string Code => "unknown-block";

    public override Severity Level => Severity.Error;

    public override string Summary => "A name starts with an underscore, but is not a block of the file's dialect.";

    public override string Explanation =>
        """
            The blocks are `_load`, `_store` and `_state`. A file with a `_get` or `_set` block is in the `context` dialect, where those
            replace the first two. The engine ignores any other name that starts with an underscore, and everything under it.
            A `load` or `store` key that is clearly a block with a missing underscore gets a warning.
            """;

    public override string WrongExample =>
        """
            motto:
              _laod: { client: File, key: motto.json }
            """;

    public override string RightExample =>
        """
            motto:
              _load: { client: File, key: motto.json }
            """;

    public override ParseRequirement RequiresParsed => ParseRequirement.OwnEntry;

    public override void Check(FileCheck check)
    {
        var dialect = check.Dialect;
        foreach (var key in check.Keys)
        {
            if (NearMisses.WithoutUnderscore(key) is not null && check.CanReport(key.NameSpan))
                check.Report(key.NameSpan, WithoutUnderscore(key));
        }
        Block? dialectBlock = null;
        foreach (var block in check.Manifest.UnknownBlocks)
        {
            var name = block.Entry.Name;
            var span = block.Entry.Key.Span;
            if (!check.CanReport(span))
                continue;
            var suggestion =
                InvalidBlocks.SuggestKind(block, dialect) is { } kind && block.DeclaredOn.OwnBlock(kind) is null
                    ? dialect.NameOf(kind)
                    : null;
            var blocks = MessageText.List([dialect.LoadBlock, dialect.StoreBlock, Dialect.StateBlock]);
            var report = dialect.Other.BlockNamed(name) is null
                ? new RuleReport(
                    $"Unknown block {MessageText.Code(name)}. It is ignored, with everything under it.",
                    suggestion is null
                        ? $"The blocks are {blocks}. The name of a key cannot start with `_`."
                        : $"Did you mean `{suggestion}`?"
                )
                : new RuleReport(
                    $"`{name}` belongs to the `{dialect.Other.Name}` dialect, so it is ignored: a file with a `{dialect.LoadBlock}` or "
                        + $"`{dialect.StoreBlock}` block is in the `{dialect.Name}` dialect.",
                    $"Use one dialect in a file. This dialect has {blocks}, and uses `{dialect.ClientProperty}` instead of `{dialect.Other.ClientProperty}`."
                );
            if (dialect.Other.BlockNamed(name) is not null && (dialectBlock ??= FirstLoadOrStore(check.Manifest)) is { } first)
                report = report with
                {
                    Related = [check.Related(check.Manifest, first.NameSpan, "This block determines the file's dialect.")],
                };
            check.Report(span, report with { Fixes = suggestion is null ? [] : RenameFix(check.Manifest, block.Entry, suggestion) });
        }
    }

    private static Block? FirstLoadOrStore(Manifest manifest) => Array.Find(manifest.Blocks, block => block.Kind != BlockKind.State);

    /// <summary>The quick fix that renames a block. For a block of the other dialect, it also renames the client property.</summary>
    private static QuickFix[] RenameFix(Manifest manifest, YamlEntry block, string suggestion)
    {
        var dialect = manifest.Dialect;
        var name = block.Key.Span;
        var properties = (block.Value as YamlMapping)?.Entries ?? [];
        var client = properties.Select(entry => entry.Key).FirstOrDefault(key => key.Value == dialect.Other.ClientProperty);
        if (
            dialect.Other.BlockNamed(block.Name) is null
            || client is null
            || client.Span.Start < name.End
            || Array.Exists(properties, entry => entry.Name == dialect.ClientProperty)
        )
            return Suggestions.ReplaceFix(name, suggestion);
        var text = $"{suggestion}{manifest.Text[new(name.End, client.Span.Start)]}{dialect.ClientProperty}";
        return [new QuickFix.Replace($"Change to `{suggestion}` with `{dialect.ClientProperty}`", new(name.Start, client.Span.End), text)];
    }

    private static RuleReport WithoutUnderscore(Key key) =>
        new(
            $"`{key.Name}` has no leading underscore, so it is an ordinary key instead of a block, and its client is never called.",
            $"Did you mean `_{key.Name}`?"
        )
        {
            Severity = Severity.Warning,
            Fixes = Suggestions.ReplaceFix(key.NameSpan, $"_{key.Name}"),
        };
}
