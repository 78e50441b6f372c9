using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>Finds the keys that would create a hard cycle if a placeholder that is about to be written named them.</summary>
internal sealed class HardCycleDetector
{
    private readonly SetGraph _graph;
    private readonly Key _writtenOn;
    private readonly Property? _property;
    private readonly ComponentFinder _finder;
    private readonly HashSet<Node> _reachingPlaceholder = [];

    public HardCycleDetector(SetGraph graph, Key writtenOn, Property? property)
    {
        _graph = graph;
        _writtenOn = writtenOn;
        _property = property;
        _finder = new(graph, hardOnly: true, OnComponent);
    }

    public bool IsClosedBy(Key target)
    {
        _finder.Visit(_graph.NodeOf(target));
        return _reachingPlaceholder.Contains(_graph.NodeOf(target));
    }

    private void OnComponent(ReadOnlySpan<Node> component)
    {
        foreach (var node in component)
        {
            if (!ReachesPlaceholder(node))
                continue;
            foreach (var member in component)
                _reachingPlaceholder.Add(member);
            return;
        }
    }

    private bool ReachesPlaceholder(Node node)
    {
        foreach (var edge in _graph.EdgesOf(node))
        {
            if (edge.IsHard && _reachingPlaceholder.Contains(_graph.Follow(node.File, edge.Target)))
                return true;
        }
        return _graph.KeyAt(node) is { } key && AlwaysResolvesPlaceholder(key);
    }

    // Whether every get of the key would resolve the new placeholder. The block may be incomplete, because it is still being typed.
    private bool AlwaysResolvesPlaceholder(Key key)
    {
        if (_property is null or { Kind: PropertyKind.Default })
            return key.Contains(_writtenOn) && !key.IsCollection && FileGraph.AlwaysDefaults(key, _writtenOn);
        if (_property.Block.Kind == BlockKind.Store)
            return !key.IsAlias && ReadsProperty(key.Store);
        return _property.Block.Kind == BlockKind.Load
            && ReadsProperty(key.Load)
            && key.Load!.Covers(key)
            && FileGraph.AlwaysLoads(key)
            && (key.IsLeaf || !key.Manifest.Dialect.BranchesAreCollections);
    }

    private bool ReadsProperty(Block? block) =>
        block is not null && Array.IndexOf(block.Properties, _property) >= 0 && block.Reads(_property!.Kind);
}
