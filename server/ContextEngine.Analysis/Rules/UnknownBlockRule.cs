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

    public override string Wrong =>
        """
            motto:
              _laod: { client: File, key: motto.json }
            """;

    public override string Right =>
        """
            motto:
              _load: { client: File, key: motto.json }
            """;

    public override RuleNeeds Needs => RuleNeeds.OwnEntry;

    public override void Check(FileCheck check)
    {
        var dialect = check.Dialect;
        foreach (var key in check.Keys)
        {
            if (Slips.WithoutUnderscore(key) is not null && check.Admits(key.NameSpan))
                check.Report(key.NameSpan, WithoutUnderscore(key));
        }
        Block? deciding = null;
        foreach (var block in check.Manifest.UnknownBlocks)
        {
            var name = block.Entry.Name;
            var span = block.Entry.Key.Span;
            if (!check.Admits(span))
                continue;
            var meant =
                BlockFaults.Meant(block, dialect) is { } kind && block.WrittenOn.OwnBlock(kind) is null ? dialect.NameOf(kind) : null;
            var blocks = Wording.List([dialect.LoadBlock, dialect.StoreBlock, Dialect.StateBlock]);
            var finding = dialect.Other.BlockNamed(name) is null
                ? new Finding(
                    $"Unknown block {Wording.Code(name)}. It is ignored, with everything under it.",
                    meant is null ? $"The blocks are {blocks}. The name of a key cannot start with `_`." : $"Did you mean `{meant}`?"
                )
                : new Finding(
                    $"`{name}` belongs to the `{dialect.Other.Name}` dialect, so it is ignored: a file with a `{dialect.LoadBlock}` or "
                        + $"`{dialect.StoreBlock}` block is in the `{dialect.Name}` dialect.",
                    $"Use one dialect in a file. This dialect has {blocks}, and uses `{dialect.ClientProperty}` instead of `{dialect.Other.ClientProperty}`."
                );
            if (dialect.Other.BlockNamed(name) is not null && (deciding ??= FirstLoadOrStore(check.Manifest)) is { } first)
                finding = finding with
                {
                    Related = [check.Related(check.Manifest, first.NameSpan, "This block determines the file's dialect.")],
                };
            check.Report(span, finding with { Remedies = meant is null ? [] : Renaming(check.Manifest, block.Entry, meant) });
        }
    }

    private static Block? FirstLoadOrStore(Manifest manifest) => Array.Find(manifest.Blocks, block => block.Kind != BlockKind.State);

    /// <summary>The quick fix that renames a block. For a block of the other dialect, it also renames the client property.</summary>
    private static Remedy[] Renaming(Manifest manifest, YamlEntry block, string meant)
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
            return Suggestions.Replacing(name, meant);
        var text = $"{meant}{manifest.Text[new(name.End, client.Span.Start)]}{dialect.ClientProperty}";
        return [new Remedy.Replace($"Change to `{meant}` with `{dialect.ClientProperty}`", new(name.Start, client.Span.End), text)];
    }

    private static Finding WithoutUnderscore(Key key) =>
        new(
            $"`{key.Name}` has no leading underscore, so it is an ordinary key instead of a block, and its client is never called.",
            $"Did you mean `_{key.Name}`?"
        )
        {
            Severity = Severity.Warning,
            Remedies = Suggestions.Replacing(key.NameSpan, $"_{key.Name}"),
        };
}
