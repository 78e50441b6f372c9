using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Completion;

/// <summary>Finds the keys that a placeholder at the cursor must not refer to, because that would create a cycle that always fails.</summary>
internal sealed class CycleGuard
{
    private readonly Predicate<Key> _createsCycle;

    public CycleGuard(ManifestSet set, CompletionSite site)
    {
        var property = Array.Find(site.Own?.OwnProperties ?? [], own => own.Name == site.InBlock[0]);
        _createsCycle =
            site.Key is { } key && (property is not null || site.BlockName is null)
                ? DependencyGraph.Of(set).WouldCloseHardCycle(key, property)
                : _ => false;
    }

    public bool WouldCreateCycle(Key key) => _createsCycle(key);

    /// <summary>Whether some descendant of the key can be used without a cycle. Assumed true for very large branches.</summary>
    public bool HasUsableDescendant(Key key) =>
        key.Descendants.Count > Suggestions.MaxItems || key.Descendants.Any(under => !_createsCycle(under));
}
