using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Rules;

internal sealed class SecretInStoreRule : Rule
{
    public override string Code => "secret-in-store";

    public override Severity Level => Severity.Info;

    public override string Summary => "A secret is written to a store that outlives the request.";

    public override string Explanation =>
        """
            Masking changes only what is shown. `KVS`, `File` and `HTTP` stores get the real value, so anyone who can read the store or its
            backups can read the secret. Write `_store: null` on a loaded key to keep it out of its parent's record.

            If the key is not a secret despite its name, declare `secret: false`.
            """;

    public override string WrongExample =>
        """
            billing:
              _store: { client: KVS, key: billing, ttl: 600 }
              _load: { client: Env, map: { plan: PLAN, api_key: BILLING_KEY } }
              plan:
              api_key:
            """;

    public override string RightExample =>
        """
            billing:
              _store: { client: KVS, key: billing, ttl: 600 }
              _load: { client: Env, map: { plan: PLAN, api_key: BILLING_KEY } }
              plan:
              api_key:
                _store: null
            """;

    public override void Check(FileCheck check)
    {
        foreach (var key in check.Keys)
        {
            if (key is not { IsLeaf: true, IsAlias: false, Record: { } record } || key is { CoveringLoad: null, Default: not null })
                continue;
            if (
                Vocabulary.ClientOf(record.Client) is not { IsShared: true }
                || !Secrets.IsCredential(key)
                || !check.CanReport(key.NameSpan)
            )
                continue;
            var isLoaded = key.CoveringLoad is not null;
            check.Report(
                key.NameSpan,
                new(
                    $"{MessageText.Code(key)} is a secret, and is written to {MessageText.Code(record.Block.ClientName!)} unencrypted.",
                    isLoaded
                        ? $"Write `{check.Dialect.StoreBlock}: null` on it, so that each request loads it instead."
                        : "Make sure that only the application can read the store, or encrypt the value before you set it."
                )
                {
                    Fixes =
                        isLoaded && key.OwnBlock(BlockKind.Store) is null ? [new QuickFix.EndInheritance(key.Path, BlockKind.Store)] : [],
                }
            );
        }
    }
}
