using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>The properties of a node that depend on everything it can reach: cycles, depth and request inputs. Each is computed once.</summary>
internal sealed class NodeSummaries
{
    /// <summary>A sentinel, compared by reference, for a node with too many inputs to list.</summary>
    public static readonly Key[] ManyInputs = new Key[MaxInputs + 1];

    private const int MaxInputs = 8;

    private readonly Summary[]?[] _summaries;

    public NodeSummaries(SetGraph graph, IReadOnlySet<string> profileInputs)
    {
        Graph = graph;
        Inputs = new(profileInputs);
        _summaries = new Summary[]?[graph.FileCount];
        Cycles = new(graph, hardOnly: false, Summarize);
    }

    public SetGraph Graph { get; }

    public RequestInputs Inputs { get; }

    public ComponentFinder Cycles { get; }

    public ComponentFinder HardCycles => field ??= new(Graph, hardOnly: true);

    /// <summary>The greatest depth of any node computed so far.</summary>
    public int GreatestDepth { get; private set; }

    /// <summary>The greatest number of nested keys that a <c>get</c> resolves when nothing is cached or stored. Cycles are not followed.</summary>
    public int DepthOf(Node node) => SummaryOf(node).Depth;

    /// <summary>The request inputs that the node is or depends on, or <see cref="ManyInputs"/>.</summary>
    public Key[] InputsOf(Node node) => SummaryOf(node).Inputs;

    public void Compute(int file, IEnumerable<Section> sections)
    {
        foreach (var node in Graph[file].NodesOf(sections))
            Cycles.Visit(new(file, node));
    }

    /// <summary>The worst kind of cycle that the edge between two nodes is on.</summary>
    public CycleKind CycleOf(Node from, Node to, bool isHard)
    {
        if (!Cycles.AreOnSameCycle(from, to))
            return CycleKind.None;
        return isHard && HardCycles.AreOnSameCycle(from, to) ? CycleKind.Hard : CycleKind.WhenCold;
    }

    public CycleKind CycleOf(Dependency dependency) =>
        CycleOf(Graph.NodeOf(dependency.From), Graph.NodeOf(dependency.To), dependency.IsHard);

    /// <summary>The placeholders of the sections that are on a cycle, each with its worst cycle and the node that uses it there.</summary>
    public Dictionary<Placeholder, (CycleKind Kind, Node From)> PlaceholdersOnCycles(int file, IEnumerable<Section> sections)
    {
        var found = new Dictionary<Placeholder, (CycleKind Kind, Node From)>();
        foreach (var index in Graph[file].NodesOf(sections))
        {
            var node = new Node(file, index);
            if (Cycles.ComponentOf(node) is null)
                continue;
            foreach (var edge in Graph.EdgesOf(node))
            {
                if (edge.Placeholder < 0)
                    continue;
                var placeholder = Graph[file].Manifest.PlaceholderAt(edge.Placeholder);
                var kind = CycleOf(node, Graph.Follow(file, edge.Target), edge.IsHard);
                if (kind > found.GetValueOrDefault(placeholder).Kind)
                    found[placeholder] = (kind, node);
            }
        }
        return found;
    }

    private static Key[] Union(Key[] a, Key[] b)
    {
        if (a == b || b.Length == 0 || a == ManyInputs)
            return a;
        if (a.Length == 0 || b == ManyInputs)
            return b;
        foreach (var key in b)
        {
            if (Array.IndexOf(a, key) < 0)
                a = [.. a, key];
        }
        return a.Length > MaxInputs ? ManyInputs : a;
    }

    private ref Summary SummaryOf(Node node)
    {
        Cycles.Visit(node);
        return ref At(node);
    }

    private ref Summary At(Node node) => ref (_summaries[node.File] ??= new Summary[Graph[node.File].NodeCount])[node.Index];

    private void Summarize(ReadOnlySpan<Node> component)
    {
        Key[] inputs = [];
        foreach (var node in component)
        {
            if (Graph.KeyAt(node) is null)
                inputs = Union(inputs, Summarize(node, ownDepth: 0));
        }
        foreach (var node in component)
        {
            if (Graph.KeyAt(node) is not { } key)
                continue;
            inputs = Union(inputs, Summarize(node, ownDepth: 1));
            if (Inputs.Contains(key))
                inputs = Union(inputs, [key]);
        }
        foreach (var node in component)
            At(node).Inputs = inputs;
    }

    // Sets the node's depth, and returns the inputs that it depends on outside its component.
    private Key[] Summarize(Node node, int ownDepth)
    {
        Key[] inputs = [];
        var depth = ownDepth;
        foreach (var edge in Graph.EdgesOf(node))
        {
            if (Graph.Follow(node.File, edge.Target) is not { Exists: true } next)
                continue;
            // Only nodes of the current component have no inputs yet. Among those, only the blocks already have their depth.
            var below = At(next);
            if (below.Inputs is not null)
                inputs = Union(inputs, below.Inputs);
            else if (!edge.LeadsToBlock)
                continue;
            depth = Math.Max(depth, edge.Kind == DependencyKind.Child ? below.Depth : below.Depth + ownDepth);
        }
        At(node).Depth = depth;
        GreatestDepth = Math.Max(GreatestDepth, depth);
        return inputs;
    }

    private struct Summary
    {
        public Key[] Inputs;
        public int Depth;
    }
}
