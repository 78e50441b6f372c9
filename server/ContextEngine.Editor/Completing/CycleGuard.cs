using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Completing;

/// <summary>Knows the keys that a placeholder at the cursor must not name, as they would close a cycle that no value can break.</summary>
internal sealed class CycleGuard
{
    private readonly Predicate<Key> _closes;

    public CycleGuard(ManifestSet set, Site site)
    {
        var property = Array.Find(site.Own?.Own ?? [], own => own.Name == site.InBlock[0]);
        _closes =
            site.Key is { } key && (property is not null || site.BlockName is null)
                ? DependencyGraph.Of(set).WouldCloseHardCycle(key, property)
                : _ => false;
    }

    public bool Closes(Key key) => _closes(key);

    /// <summary>Whether a path through the key can end well. Where that takes a long search, it is assumed.</summary>
    public bool HasOpenKeyUnder(Key key) => key.Descendants.Count > Suggestions.Most || key.Descendants.Any(under => !_closes(under));
}
