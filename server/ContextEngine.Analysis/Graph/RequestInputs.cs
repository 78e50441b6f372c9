using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>The keys whose values each request brings with it.</summary>
internal sealed class RequestInputs(IReadOnlySet<string> profileInputs)
{
    /// <summary>Whether it is a leaf with no default, no store and no load that covers it.</summary>
    public static bool HasNoSource(Key key) => key is { IsLeaf: true, Default: null, Store: null, CoveringLoad: null, Parent: not null };

    public bool Contains(Key key) =>
        key.CoveringLoad is { } load
            ? load.Client == ClientKind.InMemory
            : key is { IsLeaf: true, Default: null } && (key.Store is { } store ? store.Client == ClientKind.InMemory : IsInProfile(key));

    /// <summary>Whether a profile's <c>inputs</c> give the key, or an object above it.</summary>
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
