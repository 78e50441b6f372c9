using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;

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
        foreach (var block in check.Manifest.UnknownBlocks)
        {
            var (name, span) = (block.Entry.Name, block.Entry.Key.Span);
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
            check.Report(span, finding with { Remedies = Suggestions.Replacing(span, meant) });
        }
    }
}
