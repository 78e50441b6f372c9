using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Analysis.Rules;

internal sealed class UnsupportedClientRule : Rule
{
    public override string Code => "unsupported-client";

    public override Severity Level => Severity.Error;

    public override string Summary => "A store uses a read-only client.";

    public override string Explanation =>
        """
            `Db`, `Env` and `State` work in a load, but cannot store a value. `set`, `delete` and `exists` fail with `UnsupportedClient`, and
            so does `get` unless a load returns a value. Make the block a load, or store the value in `InMemory`, `KVS`, `File` or `HTTP`.
            """;

    public override string WrongExample =>
        """
            last_visit:
              _store: { client: Env }
            """;

    public override string RightExample =>
        """
            last_visit:
              _store: { client: KVS, key: last_visit }
            """;

    public override ParseRequirement RequiresParsed => ParseRequirement.OwnEntry;

    public override void Check(FileCheck check)
    {
        foreach (var block in check.Blocks)
        {
            if (block is not { IsUnsupported: true, Client: not ClientKind.Unknown })
                continue;
            if (block.Find(PropertyKind.Client) is not { Text: { } name } client || client.Block != block)
                continue;
            var stores = Vocabulary.Clients.Where(term => term.Store is not null).Select(term => term.Name);
            check.Report(
                client.Entry.Value.Span,
                new(
                    $"{MessageText.Code(name)} is read-only, so `set` fails with `UnsupportedClient`, and so does `get` unless a load returns a value.",
                    $"To read from it, make this a `{check.Dialect.LoadBlock}`. To store the value, use {MessageText.List(stores, "or")}."
                )
            );
        }
    }
}
