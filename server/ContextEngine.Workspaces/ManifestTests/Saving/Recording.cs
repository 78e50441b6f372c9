using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Workspaces.ManifestTests.Saving;

/// <summary>Records what each store and source returns in a live <c>get</c>, with the secrets marked.</summary>
internal sealed class Recording : SourceInterceptor
{
    private readonly HashSet<(ClientKind, string)> _seen = [];
    private StateClients _real = new();

    public Masker Masker { get; } = new(reveal: false);

    /// <summary>The inputs of the request, including the profile's.</summary>
    public IReadOnlyDictionary<string, Value> Inputs { get; private set; } = new Dictionary<string, Value>();

    /// <summary>The entries of <c>given</c>, each with the name of its section.</summary>
    public List<(string Section, Value Name, Value Value)> Entries { get; } = [];

    public SortedSet<string> Down { get; } = new(StringComparer.Ordinal);

    public StateClients Over(StateClients clients, IReadOnlyDictionary<string, Value> inputs)
    {
        (_real, Inputs) = (clients, inputs);
        return clients with { Env = this, Db = this, Interceptor = this };
    }

    public override async ValueTask<Value?> CallAsync(ClientCall call, ClientOperation operation, CancellationToken token)
    {
        Current = call;
        // A read counts as failed until it returns, because one that times out may never do so.
        var name = call.Action == TraceActions.Load ? LoadNameOf(call) : call.Client;
        var isAdded = call.Action is TraceActions.Load or TraceActions.StoreRead && Down.Add(name);
        var value = await operation(token);
        if (isAdded && !token.IsCancellationRequested)
            Down.Remove(name);
        return value;
    }

    public override async ValueTask<Value?> ReadAsync(Endpoint endpoint, CancellationToken token)
    {
        var call = Current;
        var value = await endpoint.Adapter.GetAsync(endpoint, token);
        var found = value is not null && endpoint.IsSecretHeader ? Masker.MarkWhole(value) : value;
        if (call.Action == TraceActions.Load)
            AddLoad(call, found);
        // A test starts with an empty KVS, so a miss there needs no entry.
        else if (_seen.Add(endpoint.Identity) && (found is not null || endpoint.Client != ClientKind.Kvs))
            Entries.Add((Given.SectionOf(endpoint.Client), endpoint.StoreKey, MarkRecord(found ?? Value.Null, call.Key.Record!.Owner)));
        return value;
    }

    public override async ValueTask<string?> GetAsync(string name, CancellationToken cancellationToken = default)
    {
        var text = await _real.Env!.GetAsync(name, cancellationToken);
        var marked = MarkSource(Value.Map([new(name, text)]), Current.Block)[name]!;
        if (_seen.Add((ClientKind.Env, name)))
            Entries.Add((Given.SectionOf(ClientKind.Env), name, marked));
        return text;
    }

    protected override async ValueTask<IReadOnlyList<Value>> QueryAsync(
        DbRows rows,
        Func<IDbListClient, ValueTask<IReadOnlyList<Value>>> run
    )
    {
        var call = Current;
        var found = await run((IDbListClient)_real.Db!);
        AddLoad(call, found.Count > 1 || call.Block.IsMany ? Value.List(found) : found.ElementAtOrDefault(0));
        return found;
    }

    private void AddLoad(ClientCall call, Value? value)
    {
        if (_seen.Add((ClientKind.None, LoadNameOf(call))))
            Entries.Add(("loads", LoadNameOf(call), MarkSource(value ?? Value.Null, call.Block)));
    }

    // A field may have been loaded from a column with a secret name.
    private Value MarkRecord(Value record, Key owner) =>
        MarkFields(Masker.Mark(record, owner), owner.Descendants.Where(Secrets.IsSecretOrLoadsOne).ToLookup(key => key.Name));

    /// <summary>Marks what a load returned. The engine marks only the result of the map, so each source is marked like its target.</summary>
    private Value MarkSource(Value value, Block load)
    {
        if (load.RowMap is not { } map)
            return MarkRecord(value, load.Owner);
        var targets = map.Entries.ToLookup(
            entry => entry.Source.Split('.')[^1],
            entry => entry.Target.Split('.').Aggregate(map.Owner, (key, name) => key.Child(name) ?? key)
        );
        // A target need not be a declared key, and is then secret by its name.
        var secretSources = map
            .Entries.Where(entry => Secrets.IsSecretHeader(entry.Target))
            .Select(entry => entry.Source.Split('.')[^1])
            .ToHashSet();
        return MarkFields(Masker.Mark(MarkNamed(value), null), targets);

        Value MarkNamed(Value whole) =>
            whole.Select((name, part) => secretSources.Contains(name?.Split('.')[^1] ?? "") ? Masker.MarkWhole(part) : MarkNamed(part));
    }

    /// <summary>Marks each field, at any depth, like the keys that have its name as their source.</summary>
    private Value MarkFields(Value value, ILookup<string, Key> keysByField)
    {
        var marked = value.Select(
            (name, part) =>
            {
                part = MarkFields(part, keysByField);
                foreach (var key in keysByField[name?.Split('.')[^1] ?? ""].OrderBy(Secrets.IsSecretOrLoadsOne))
                {
                    var hasSecret =
                        Secrets.IsSecretOrLoadsOne(key) || (part.Text is not null && key.Descendants.Any(child => child.IsSecret));
                    part = hasSecret && (key.IsLeaf || part.Text is not null) ? Masker.MarkWhole(part) : Masker.Mark(part, key);
                }
                return part;
            }
        );
        return marked.WithMask(value.MaskedText);
    }
}
