using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed class UnknownBlockRule : Rule
{
    public override string Code => "unknown-block";

    public override Severity Level => Severity.Error;

    public override string Summary => "A name starts with an underscore and is no block of the file's dialect.";

    public override string Explanation =>
        """
            The blocks are `_load`, `_store` and `_state`. A file with a `_get` or `_set` block is in the `context` dialect, where those
            take the place of the first two. The engine passes over any other name with an underscore, and over all that it holds.
            A `load` or `store` that is plainly a block without its underscore gets a warning.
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
                    $"{Wording.Code(name)} is not a block, so all that it holds is passed over.",
                    meant is null ? $"The blocks are {blocks}. The name of a key cannot start with `_`." : $"Did you mean `{meant}`?"
                )
                : new Finding(
                    $"`{name}` belongs to the `{dialect.Other.Name}` dialect, and is passed over: a file with a `{dialect.LoadBlock}` or "
                        + $"`{dialect.StoreBlock}` block is in the `{dialect.Name}` dialect.",
                    $"Use one dialect in a file. This one has {blocks}, and says `{dialect.ClientProperty}` for `{dialect.Other.ClientProperty}`."
                );
            if (dialect.Other.BlockNamed(name) is not null && (deciding ??= FirstLoadOrStore(check.Manifest)) is { } first)
                finding = finding with
                {
                    Related = [check.Related(check.Manifest, first.NameSpan, "This block decides the file's dialect.")],
                };
            check.Report(span, finding with { Remedies = meant is null ? [] : Renaming(check.Manifest, block.Entry, meant) });
        }
    }

    private static Block? FirstLoadOrStore(Manifest manifest) => Array.Find(manifest.Blocks, block => block.Kind != BlockKind.State);

    /// <summary>A block of the other dialect also has another word for its client.</summary>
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
            $"Without an underscore, `{key.Name}` is an ordinary key and no block, so its client is never called.",
            $"Did you mean `_{key.Name}`?"
        )
        {
            Severity = Severity.Warning,
            Remedies = Suggestions.Replacing(key.NameSpan, $"_{key.Name}"),
        };
}
