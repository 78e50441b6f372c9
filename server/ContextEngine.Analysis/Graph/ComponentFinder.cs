using System.Runtime.InteropServices;

namespace ContextEngine.Analysis.Graph;

/// <summary>A strongly connected component that contains a cycle: nodes that can all reach each other.</summary>
internal sealed class Tangle(int keyCount, bool crossesFiles)
{
    public int KeyCount { get; } = keyCount;

    public bool CrossesFiles { get; } = crossesFiles;
}

/// <summary>
/// Tarjan's algorithm for strongly connected components. It uses an explicit stack, and visits only nodes reachable from those queried.
/// </summary>
/// <param name="graph">The graph.</param>
/// <param name="hardOnly">Whether to skip the edges that <c>get</c> does not follow when a value is stored or loaded.</param>
/// <param name="closed">Called for each component, after all the components that it can reach.</param>
internal sealed class ComponentFinder(SetGraph graph, bool hardOnly, Action<ReadOnlySpan<Node>>? closed = null)
{
    // A node's mark is 0 before it is visited, and its position on the component stack plus 1 while it is there. Afterwards the mark is
    // this value if the node is on no cycle, and otherwise a lower value that encodes the index of its component.
    private const int Alone = -1;

    private readonly int[]?[] _marks = new int[]?[graph.FileCount];
    private readonly List<Tangle> _tangles = [];
    private readonly List<Node> _open = [];
    private Frame[] _path = new Frame[32];
    private int _depth;

    /// <summary>Whether any node visited so far is on a cycle.</summary>
    public bool FoundCycle => _tangles.Count > 0;

    /// <summary>The node's component, or null if the node is on no cycle.</summary>
    public Tangle? TangleOf(Node node)
    {
        Visit(node);
        return Mark(node) is var mark and < Alone ? _tangles[Alone - 1 - mark] : null;
    }

    public bool AreTangled(Node a, Node b) => TangleOf(a) is { } tangle && b.Exists && TangleOf(b) == tangle;

    public void Visit(Node start)
    {
        if (Mark(start) != 0)
            return;
        Enter(start);
        while (_depth > 0)
        {
            if (NextUnvisited(ref _path[_depth - 1]) is { Exists: true } next)
                Enter(next);
            else
                Leave(_path[--_depth]);
        }
    }

    private ref int Mark(Node node) => ref (_marks[node.File] ??= new int[graph[node.File].NodeCount])[node.Index];

    private void Enter(Node node)
    {
        _open.Add(node);
        if (_depth == _path.Length)
            Array.Resize(ref _path, 2 * _depth);
        _path[_depth++] = new() { Node = node, Low = Mark(node) = _open.Count };
    }

    private Node NextUnvisited(ref Frame frame)
    {
        var edges = graph.EdgesOf(frame.Node);
        while (frame.NextEdge < edges.Length)
        {
            var edge = edges[frame.NextEdge++];
            if ((hardOnly && !edge.IsHard) || graph.Follow(frame.Node.File, edge.Target) is not { Exists: true } next)
                continue;
            var mark = Mark(next);
            if (mark == 0)
                return next;
            if (mark > 0)
            {
                frame.Low = Math.Min(frame.Low, mark);
                frame.Loops = true;
            }
        }
        return Node.None;
    }

    private void Leave(Frame frame)
    {
        if (frame.Low < Mark(frame.Node))
        {
            _path[_depth - 1].Low = Math.Min(_path[_depth - 1].Low, frame.Low);
            return;
        }
        var members = CollectionsMarshal.AsSpan(_open)[(frame.Low - 1)..];
        var mark = members.Length > 1 || frame.Loops ? AddTangle(members) : Alone;
        foreach (var member in members)
            Mark(member) = mark;
        closed?.Invoke(members);
        CollectionsMarshal.SetCount(_open, frame.Low - 1);
    }

    private int AddTangle(ReadOnlySpan<Node> members)
    {
        var keys = 0;
        var crossesFiles = false;
        foreach (var member in members)
        {
            if (graph[member.File].IsKey(member.Index))
                keys++;
            crossesFiles |= member.File != members[0].File;
        }
        _tangles.Add(new(keys, crossesFiles));
        return Alone - _tangles.Count;
    }

    private struct Frame
    {
        public Node Node;
        public int NextEdge;
        public int Low;
        public bool Loops;
    }
}
