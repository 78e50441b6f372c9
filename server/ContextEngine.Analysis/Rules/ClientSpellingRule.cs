using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Analysis.Rules;

internal sealed class ClientSpellingRule : Rule
{
    public override string Code => "client-spelling";

    public override Severity Level => Severity.Warning;

    public override string Summary => "A client's name uses a letter case that the Rust crates do not recognize.";

    public override string Explanation =>
        """
            This engine ignores letter case, so it accepts `DB` for `Db` and `kvs` for `KVS`. The Rust crates do not recognize these
            names, and silently load or store nothing.
            """;

    public override string WrongExample =>
        """
            home:
              _load:
                client: ENV
                map: { folder: HOME }
            """;

    public override string RightExample =>
        """
            home:
              _load:
                client: Env
                map: { folder: HOME }
            """;

    public override ParseRequirement RequiresParsed => ParseRequirement.OwnEntry;

    public override void Check(FileCheck check)
    {
        if (check.Dialect.AllowsCustomNames)
            return;
        foreach (var block in check.Blocks)
        {
            if (block.Use is null || block.Find(PropertyKind.Client) is not { Text: { } written } client || client.Block != block)
                continue;
            if (Vocabulary.ClientOf(block.Client) is not { } term || written == term.Name || written == term.AlternativeName)
                continue;
            var span = client.Entry.Value.Span;
            check.Report(
                span,
                new(
                    $"The Rust crates do not recognize the client `{written}` and ignore the block, although it works here.",
                    $"Write `{term.Name}`."
                )
                {
                    Fixes = [new QuickFix.Replace($"Change to `{term.Name}`", span, term.Name) { KeepsMeaning = true }],
                }
            );
        }
    }
}
