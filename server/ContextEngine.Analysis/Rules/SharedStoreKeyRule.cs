using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Rules;

internal sealed class SharedStoreKeyRule : Rule
{
    public override string Code => "shared-store-key";

    public override Severity Level => Severity.Warning;

    public override string Summary => "One request's data is stored where other requests will read it.";

    public override string Explanation =>
        """
            A record in `KVS`, `HTTP` or `File` outlives the request. If its load depends on a request input and its store key does not,
            the first user's data is stored and then served to everyone else.

            A request input is a key that is loaded from `InMemory`, is stored there (also with a default or a fallback load), or gets its
            value only from a profile's `inputs`. The store key accounts for an input if every dependency path from the load to the input
            passes through a key that the store key references, directly or through an alias. A row's id accounts for the other columns of
            that row, so a tenant's id is enough when the tenant's row chooses the connection. An id is a column named `id`, `uuid`, `guid`
            or after its table, as `tenant_id` in `tenants`, or the only column in `where`.

            A credential, such as an `Authorization` header, need not be in the store key if that already says whose data is loaded: it
            contains a value from the URL's path, or a key such as `user_id`. Never put the credential itself there.
            """;

    public override string WrongExample =>
        """
            user_id:
              _load: { client: InMemory, key: signed_in }
            cart:
              _store: { client: KVS, key: cart, ttl: 600 }
              _load: { client: File, key: "carts/${user_id}.json" }
            """;

    public override string RightExample =>
        """
            user_id:
              _load: { client: InMemory, key: signed_in }
            cart:
              _store: { client: KVS, key: "cart:${user_id}", ttl: 600 }
              _load: { client: File, key: "carts/${user_id}.json" }
            """;

    public override void Check(FileCheck check)
    {
        (Block Store, Block Load)? last = null;
        foreach (var key in check.Keys)
        {
            if (key is not { Record: { } record, CoveringLoad: { IsComplete: true } load, IsAlias: false } || last == (record.Block, load))
                continue;
            last = (record.Block, load);
            if (Vocabulary.ClientOf(record.Client) is not { IsShared: true } || StoreKeyCoverage.CoversLoadDirectly(check, record, load))
                continue;
            if (!check.CanReport(FileStoreKeys.SpanOf(record)) || !IsUsable(check, record))
                continue;
            if (!RecordLoads.Writes(key, record, load))
                last = null;
            else if (load.Client == ClientKind.InMemory)
                Report(check, key, record, []);
            else if (new StoreKeyCoverage(check, record).FindUncoveredInput(key) is { ReachedGoal: true } leak)
                Report(check, key, record, leak.Steps);
        }
    }

    // An invalid store key stores nothing, and fixing it may add the missing input.
    private static bool IsUsable(FileCheck check, Record record) =>
        record.StoreKey is null or { Errors: [] }
        && Array.TrueForAll(record.StoreKey?.Value?.Placeholders ?? [], placeholder => check.Resolve(placeholder) is not null)
        && !check.Graph.IsOnHardCycle(record.Block);

    private static void Report(FileCheck check, Key key, Record record, List<Dependency> steps)
    {
        var input = steps is [.., var last] ? last.To : key;
        var storeKey = $"{MessageText.Code(record.Block.ClientName!)} {StoreKeyNoun.Of(record.Client)}";
        var name = MessageText.Code(input);
        var source =
            steps.Count == 0
                ? $"{name} is loaded from the request, but stored under a {storeKey} that other requests also use."
                : $"The load of {MessageText.Code(key)} depends on the request input {name}, but this {storeKey} does not"
                    + (steps.Count > 1 ? $": {MessageText.Arrows(steps)}." : ".");
        var toAdd = StoreKeyAdvice.KeyToAdd(check, record, steps);
        var missing =
            toAdd is not null ? $"`${{{toAdd.Path}}}`"
            : steps.Exists(StoreKeyAdvice.IsSecret) ? "the id of the user or tenant, not the secret itself,"
            : "a value that identifies the input";
        var help =
            steps.Count == 0
                ? $"Write `{check.Dialect.StoreBlock}: null` on it, or store it in `InMemory`."
                : $"Add {missing} to the {StoreKeyNoun.Of(record.Client)}, or store the record in `InMemory`.";
        QuickFix[] fixes = [];
        if (toAdd is not null && record.StoreKey is not null)
            fixes = [new QuickFix.ExtendStoreKey(toAdd.Path)];
        else if (steps.Count == 0 && key.OwnBlock(BlockKind.Store) is null)
            fixes = [new QuickFix.EndInheritance(key.Path, BlockKind.Store)];
        check.Report(
            FileStoreKeys.SpanOf(record),
            new($"{source} One request's data will be served to other requests.", help)
            {
                Related = [.. MessageText.RelatedLocations(check, steps), check.Related(input, $"{name} differs from request to request.")],
                Fixes = fixes,
            }
        );
    }
}
