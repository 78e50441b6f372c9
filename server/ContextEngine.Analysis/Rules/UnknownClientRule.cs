using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed class UnknownClientRule : Rule
{
    public override string Code => "unknown-client";

    public override Severity Level => Severity.Error;

    public override string Summary => "A block names a client that does not exist.";

    public override string Explanation =>
        """
            The clients are `InMemory`, `KVS`, `File`, `HTTP`, `Db`, `Env` and `State`. Each key that uses a block with any other fails. In
            the `context` dialect every name is allowed, and `stores` in the configuration says which client serves it.
            """;

    public override string Wrong =>
        """
            banner:
              _load: { client: Redis, key: banner }
            """;

    public override string Right =>
        """
            banner:
              _load: { client: KVS, key: banner }
            """;

    public override RuleNeeds Needs => RuleNeeds.OwnEntry;

    public override void Check(FileCheck check)
    {
        foreach (var block in check.Blocks)
        {
            if (block.Client != ClientKind.Unknown || block.Find(PropertyKind.Client) is not { } client || client.Block != block)
                continue;
            var span = client.Entry.Value.Span;
            if ((check.Dialect.IsOpen && client.Text is not null) || !check.Admits(span))
                continue;
            var names = Vocabulary.Clients.Where(term => term.UseIn(block.Kind) is not null).Select(term => term.Name).ToArray();
            var meant =
                (CurlyQuotes.Inside(client.Entry.Value) ?? client.Text) is not { } written ? null
                : Slips.ClientFor(written) is { } known && names.Contains(known) ? known
                : NearestName.Among(names, written);
            check.Report(
                span,
                new(
                    $"{(client.Text is { Length: > 0 } text ? Wording.Code(text) : "This")} is not a client, so each key that uses the block fails.",
                    meant is null ? $"Use {Wording.List(names, "or")}." : $"Did you mean `{meant}`?"
                )
                {
                    Remedies = Suggestions.Replacing(span, meant),
                }
            );
        }
    }
}
