using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>What follows for a node from all that it leads to: its cycles, its depth and its request inputs. Each is worked out once.</summary>
internal sealed class Summaries
{
    /// <summary>Stands for more inputs than are worth listing.</summary>
    public static readonly Key[] ManyInputs = new Key[MostInputs + 1];

    private const int MostInputs = 8;

    private readonly Summary[]?[] _summaries;

    public Summaries(SetGraph graph, IReadOnlySet<string> profileInputs)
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

    /// <summary>The greatest depth among the nodes that were asked about so far, and those that they lead to.</summary>
    public int GreatestDepth { get; private set; }

    /// <summary>The most keys that a cold <c>get</c> has under way at once, without going round a cycle.</summary>
    public int DepthOf(Node node) => Solved(node).Depth;

    /// <summary>The request inputs that it is or leads to, or <see cref="ManyInputs"/>.</summary>
    public Key[] InputsOf(Node node) => Solved(node).Inputs;

    public void Solve(int file, IEnumerable<Section> sections)
    {
        foreach (var node in Graph[file].NodesOf(sections))
            Cycles.Visit(new(file, node));
    }

    /// <summary>The worst cycle that the way from one node to the next lies on.</summary>
    public CycleKind CycleOf(Node from, Node to, bool isHard) =>
        !Cycles.AreTangled(from, to) ? CycleKind.None
        : isHard && HardCycles.AreTangled(from, to) ? CycleKind.Hard
        : CycleKind.WhenCold;

    public CycleKind CycleOf(Dependency dependency) =>
        CycleOf(Graph.NodeOf(dependency.From), Graph.NodeOf(dependency.To), dependency.IsHard);

    /// <summary>For each placeholder of some sections that lies on a cycle, the worst one, and a node that it leaves from there.</summary>
    public Dictionary<Placeholder, (CycleKind Kind, Node From)> PlaceholdersOnCycles(int file, IEnumerable<Section> sections)
    {
        var found = new Dictionary<Placeholder, (CycleKind Kind, Node From)>();
        foreach (var index in Graph[file].NodesOf(sections))
        {
            var node = new Node(file, index);
            if (Cycles.TangleOf(node) is null)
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
        return a.Length > MostInputs ? ManyInputs : a;
    }

    private ref Summary Solved(Node node)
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
                inputs = Union(inputs, Summarize(node, own: 0));
        }
        foreach (var node in component)
        {
            if (Graph.KeyAt(node) is not { } key)
                continue;
            inputs = Union(inputs, Summarize(node, own: 1));
            if (Inputs.Contains(key))
                inputs = Union(inputs, [key]);
        }
        foreach (var node in component)
            At(node).Inputs = inputs;
    }

    // Sets the node's depth, and returns the inputs that it leads to outside its component.
    private Key[] Summarize(Node node, int own)
    {
        Key[] inputs = [];
        var depth = own;
        foreach (var edge in Graph.EdgesOf(node))
        {
            if (Graph.Follow(node.File, edge.Target) is not { Exists: true } next)
                continue;
            // Only the nodes of this very component have no inputs yet. Of those, the blocks have their depth.
            var below = At(next);
            if (below.Inputs is not null)
                inputs = Union(inputs, below.Inputs);
            else if (!edge.LeadsToBlock)
                continue;
            depth = Math.Max(depth, edge.Kind == DependencyKind.Child ? below.Depth : below.Depth + own);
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
