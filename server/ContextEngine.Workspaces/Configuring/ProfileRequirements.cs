using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Workspaces.Configuring;

/// <summary>The settings that manifests require from a profile. Each name is mapped to the first key that needs it.</summary>
internal sealed class ProfileRequirements
{
    public ProfileRequirements(IEnumerable<WorkspaceSet> sets)
    {
        var noProfile = new RequestInputs(new HashSet<string>());
        foreach (var key in sets.SelectMany(set => set.Manifests.Keys))
        {
            if (key is { CoveringLoad: null, Default: null } && (RequestInputs.HasNoSource(key) || noProfile.Contains(key)))
                Inputs.TryAdd(key.Path, key);
            if (key.Load is { } load && (load.DeclaredOn == key || load.Owner == key))
                Add(load, key);
            if (key.Store is { } store && store.DeclaredOn == key)
                Add(store, key);
        }
    }

    public SortedDictionary<string, Key> Inputs { get; } = new(StringComparer.Ordinal);

    public SortedDictionary<string, Key> Memory { get; } = new(StringComparer.Ordinal);

    public SortedDictionary<string, Key> Variables { get; } = new(StringComparer.Ordinal);

    public SortedDictionary<string, Key> Connections { get; } = new(StringComparer.Ordinal);

    /// <summary>The store names in the context dialect that do not match a built-in client.</summary>
    public SortedDictionary<string, Key> Stores { get; } = new(StringComparer.Ordinal);

    public HashSet<ClientKind> Clients { get; } = [];

    private void Add(Block block, Key key)
    {
        Clients.Add(block.Client);
        if (
            key.Manifest.Dialect is { AllowsCustomNames: true } open
            && block.ClientName is { } store
            && open.ClientNamed(store, null) == ClientKind.Unknown
        )
            Stores.TryAdd(store, key);
        if (block.Kind != BlockKind.Load)
            return;
        if (block.Client == ClientKind.InMemory && Constant(block[PropertyKind.Key]) is { } name)
            Memory.TryAdd(name, key);
        if (Constant(block[PropertyKind.Connection]) is { } connection && !connection.AsSpan().ContainsAny(':', '='))
            Connections.TryAdd(connection, key);
        foreach (var variable in block.Client == ClientKind.Env ? block.RowMap?.Sources ?? [] : [])
        {
            if (variable.Length > 0)
                Variables.TryAdd(variable, key);
        }
    }

    private static string? Constant(Property? property) => property?.Value is Template { Placeholders: [] } ? property.Text : null;
}
