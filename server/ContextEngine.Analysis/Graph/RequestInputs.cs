using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>Identifies request inputs: the keys whose values the application supplies with each request.</summary>
internal sealed class RequestInputs(IReadOnlySet<string> profileInputs)
{
    /// <summary>Whether the key is a leaf with no default, no store and no load that covers it.</summary>
    public static bool HasNoSource(Key key) => key is { IsLeaf: true, Default: null, Store: null, CoveringLoad: null, Parent: not null };

    public bool Contains(Key key)
    {
        if (key.CoveringLoad?.Client == ClientKind.InMemory)
            return true;
        if (key is not { IsLeaf: true, IsAlias: false })
            return false;
        if (key.Store is not { } store)
            return key is { Default: null, CoveringLoad: null } && IsInProfile(key);
        return store.Client == ClientKind.InMemory && (key.CoveringLoad is null || HasFallbackLoad(key) || IsInProfile(key));
    }

    // Otherwise the `InMemory` store only caches a load: of several settings at once, or of something that other inputs select.
    private static bool HasFallbackLoad(Key key) =>
        key is { CoveringLoad.Placeholders: [], Record: { StoreKey: not null, Placeholders: [] } record } && record.Owner == key;

    /// <summary>Whether the <c>inputs</c> of any profile contain the key or one of its ancestors.</summary>
    public bool IsInProfile(Key key)
    {
        for (var at = key; profileInputs.Count > 0 && at is not null; at = at.Parent)
        {
            if (profileInputs.Contains(at.Path))
                return true;
        }
        return false;
    }
}
