using ContextEngine.Manifests;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>Finds the first key of each chain that is longer than the limit, so that the rest of the chain is not reported too.</summary>
internal sealed class DeepChains
{
    private readonly NodeSummaries _summaries;

    // The nodes in the middle of such a chain: a placeholder leads to them, or to a key that they are a child or block of.
    private readonly HashSet<Node> _midChain = [];

    public DeepChains(NodeSummaries summaries)
    {
        _summaries = summaries;
        var graph = summaries.Graph;
        for (var file = 0; file < graph.FileCount; file++)
        {
            for (var node = new Node(file, 0); node.Index < graph[file].NodeCount; node = node with { Index = node.Index + 1 })
            {
                if (summaries.DepthOf(node) <= Limits.MaxChainLength)
                    continue;
                foreach (var edge in graph.EdgesOf(node))
                {
                    var next = graph.Follow(file, edge.Target);
                    if (edge.Placeholder >= 0 && next.Exists && !summaries.Cycles.AreOnSameCycle(node, next))
                        MarkMidChain(next);
                }
            }
        }
    }

    /// <summary>
    /// Whether the key is the first of a chain that is too long. Of the keys that share a block only the first counts, which
    /// <paramref name="reportedBlocks"/> keeps track of. A collection never counts, because its children do.
    /// </summary>
    public bool StartsChain(Key key, HashSet<int> reportedBlocks)
    {
        var graph = _summaries.Graph;
        var node = graph.NodeOf(key);
        if (_midChain.Contains(node))
            return false;
        var starts = false;
        foreach (var edge in graph.EdgesOf(node))
        {
            var next = graph.Follow(node.File, edge.Target);
            if (edge.Kind == DependencyKind.Child || !next.Exists || _summaries.DepthOf(next) < Limits.MaxChainLength)
                continue;
            starts |= edge.LeadsToBlock
                ? !_midChain.Contains(next) && reportedBlocks.Add(next.Index)
                : key.IsLeaf && !_summaries.Cycles.AreOnSameCycle(node, next);
        }
        return starts;
    }

    // Recurses only into children and blocks, so the file's nesting limits the depth.
    private void MarkMidChain(Node node)
    {
        if (_summaries.DepthOf(node) < Limits.MaxChainLength || !_midChain.Add(node))
            return;
        foreach (var edge in _summaries.Graph.EdgesOf(node))
        {
            if (edge.Placeholder < 0)
                MarkMidChain(node with { Index = edge.Target });
        }
    }
}
