using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Effects;

/// <summary>
/// The effects of a <c>get</c> of each key, when nothing is cached or stored. Querying every key takes linear time, because each
/// strongly connected component of the graph is computed once. Not thread-safe.
/// </summary>
internal sealed class EffectTable
{
    private readonly SetGraph _graph;
    private readonly OwnEffects _own;
    private readonly Func<Effect, bool> _filter;
    private readonly ComponentFinder _components;
    private readonly EffectSet?[]?[] _sets;
    private readonly Dictionary<BlockEffects, EffectSet> _ofBlocks = new(ReferenceEqualityComparer.Instance);

    public EffectTable(ManifestSet set)
        : this(new SetGraph(set)) { }

    public EffectTable(SetGraph graph)
        : this(graph, new(), _ => true) { }

    private EffectTable(SetGraph graph, OwnEffects own, Func<Effect, bool> filter)
    {
        _graph = graph;
        _own = own;
        _filter = filter;
        _sets = new EffectSet?[]?[graph.FileCount];
        _components = new(graph, hardOnly: false, Summarize);
    }

    /// <summary>A table of the same keys that includes only the effects that pass a filter.</summary>
    public EffectTable Only(Func<Effect, bool> filter) => new(_graph, _own, filter);

    public EffectSet Of(Key key)
    {
        var node = _graph.NodeOf(key);
        _components.Visit(node);
        return At(node)!;
    }

    /// <summary>The effects of the key's own store and load, without those of its dependencies.</summary>
    public EffectSet OwnOf(Key key)
    {
        var effects = EffectSet.Empty;
        foreach (var block in _own.Of(key))
        {
            if (!_ofBlocks.TryGetValue(block, out var ofBlock))
                _ofBlocks[block] = ofBlock = EffectSet.Of(block.Effects.Where(_filter));
            effects = effects.Union(ofBlock);
        }
        return effects;
    }

    /// <summary>The effects of the key's own store and load, per block and without widening.</summary>
    public BlockEffects[] BlocksOf(Key key) => _own.Of(key);

    private ref EffectSet? At(Node node) => ref (_sets[node.File] ??= new EffectSet?[_graph[node.File].NodeCount])[node.Index];

    private void Summarize(ReadOnlySpan<Node> component)
    {
        var effects = EffectSet.Empty;
        foreach (var node in component)
        {
            if (_graph.KeyAt(node) is { } key)
                effects = effects.Union(OwnOf(key));
            foreach (var edge in _graph.EdgesOf(node))
            {
                // Only the nodes of the current component have no set yet.
                if (_graph.Follow(node.File, edge.Target) is { Exists: true } next && At(next) is { } below)
                    effects = effects.Union(below);
            }
        }
        foreach (var node in component)
            At(node) = effects;
    }
}
