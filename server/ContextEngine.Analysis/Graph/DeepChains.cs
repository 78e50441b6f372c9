using ContextEngine.Manifests;

namespace ContextEngine.Analysis.Graph;

/// <summary>The nodes that are too deep but start no chain, because a placeholder leads to them or to a key that shares them.</summary>
internal sealed class DeepChains
{
    private readonly Summaries _summaries;
    private readonly HashSet<Node> _continued = [];

    public DeepChains(Summaries summaries)
    {
        _summaries = summaries;
        var graph = summaries.Graph;
        for (var file = 0; file < graph.FileCount; file++)
        {
            for (var node = new Node(file, 0); node.Index < graph[file].NodeCount; node = node with { Index = node.Index + 1 })
            {
                if (summaries.DepthOf(node) <= Limits.ChainLength)
                    continue;
                foreach (var edge in graph.EdgesOf(node))
                {
                    var next = graph.Follow(file, edge.Target);
                    if (edge.Placeholder >= 0 && next.Exists && !summaries.Cycles.AreTangled(node, next))
                        Continue(next);
                }
            }
        }
    }

    public bool IsContinued(Node node) => _continued.Contains(node);

    // It recurses only into children and blocks, so no deeper than the file is nested.
    private void Continue(Node node)
    {
        if (_summaries.DepthOf(node) < Limits.ChainLength || !_continued.Add(node))
            return;
        foreach (var edge in _summaries.Graph.EdgesOf(node))
        {
            if (edge.Placeholder < 0)
                Continue(node with { Index = edge.Target });
        }
    }
}
