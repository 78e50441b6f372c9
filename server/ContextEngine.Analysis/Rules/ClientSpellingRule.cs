using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Analysis.Rules;

internal sealed class ClientSpellingRule : Rule
{
    public override string Code => "client-spelling";

    public override Severity Level => Severity.Warning;

    public override string Summary => "A client's name is in a letter case that the Rust crates do not know.";

    public override string Explanation =>
        """
            This engine takes `DB` for `Db` and `kvs` for `KVS`. The crates take them for no client at all, and silently load or store
            nothing.
            """;

    public override string Wrong =>
        """
            home:
              _load:
                client: ENV
                map: { folder: HOME }
            """;

    public override string Right =>
        """
            home:
              _load:
                client: Env
                map: { folder: HOME }
            """;

    public override RuleNeeds Needs => RuleNeeds.OwnEntry;

    public override void Check(FileCheck check)
    {
        if (check.Dialect.IsOpen)
            return;
        foreach (var block in check.Blocks)
        {
            if (block.Use is null || block.Find(PropertyKind.Client) is not { Text: { } written } client || client.Block != block)
                continue;
            if (Vocabulary.ClientOf(block.Client) is not { } term || written == term.Name || written == term.OtherSpelling)
                continue;
            var span = client.Entry.Value.Span;
            check.Report(
                span,
                new(
                    $"`{written}` works here, but the Rust crates take it for no client at all and pass over the block.",
                    $"Write `{term.Name}`."
                )
                {
                    Remedies = [new Remedy.Replace($"Change to `{term.Name}`", span, term.Name) { KeepsMeaning = true }],
                }
            );
        }
    }
}
