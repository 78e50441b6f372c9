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
            The clients are `InMemory`, `KVS`, `File`, `HTTP`, `Db`, `Env` and `State`. A load with any other client fails with
            `ClientNotConfigured` whenever it has to run. With such a store, `set`, `delete` and `exists` fail with `UnsupportedClient`, and
            so does `get` unless a load returns a value, which is then never stored.

            In the `context` dialect every name is allowed, and `stores` in the configuration maps it to a client.
            """;

    public override string WrongExample =>
        """
            banner:
              _load: { client: Redis, key: banner }
            """;

    public override string RightExample =>
        """
            banner:
              _load: { client: KVS, key: banner }
            """;

    public override ParseRequirement RequiresParsed => ParseRequirement.OwnEntry;

    public override void Check(FileCheck check)
    {
        foreach (var block in check.Blocks)
        {
            if (block.Client != ClientKind.Unknown || block.Find(PropertyKind.Client) is not { } client || client.Block != block)
                continue;
            var span = client.Entry.Value.Span;
            if ((check.Dialect.AllowsCustomNames && client.Text is not null) || !check.CanReport(span))
                continue;
            var names = Vocabulary.Clients.Where(term => term.PropertiesIn(block.Kind) is not null).Select(term => term.Name).ToArray();
            var suggestion = (CurlyQuotes.Inside(client.Entry.Value) ?? client.Text) is { } written ? SuggestClient(written, names) : null;
            var cause = client.Text is { Length: > 0 } text
                ? $"Unknown client {MessageText.Code(text)}"
                : "This value is not a client name";
            var outcome =
                block.Kind == BlockKind.Store
                    ? "`set` fails, and so does `get` unless a load returns a value"
                    : "this load fails whenever it runs";
            check.Report(
                span,
                new(
                    $"{cause}, so {outcome}.",
                    suggestion is null ? $"Use {MessageText.List(names, "or")}." : $"Did you mean `{suggestion}`?"
                )
                {
                    Fixes = Suggestions.ReplaceFix(span, suggestion),
                }
            );
        }
    }

    private static string? SuggestClient(string written, string[] names) =>
        NearMisses.ClientFor(written) is { } known && names.Contains(known) ? known : NearestName.Among(names, written);
}
