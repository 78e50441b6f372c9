using System.Runtime.InteropServices;

namespace ContextEngine.Analysis.Graph;

/// <summary>A strongly connected component that contains a cycle: nodes that can all reach each other.</summary>
internal sealed class StronglyConnectedComponent(int keyCount, bool crossesFiles)
{
    public int KeyCount { get; } = keyCount;

    public bool CrossesFiles { get; } = crossesFiles;
}

/// <summary>
/// Tarjan's algorithm for strongly connected components. It uses an explicit stack, and visits only nodes reachable from those queried.
/// </summary>
/// <param name="graph">The graph.</param>
/// <param name="hardOnly">Whether to skip the edges that <c>get</c> does not follow when a value is stored or loaded.</param>
/// <param name="onComponent">Called for each component, after all the components that it can reach.</param>
internal sealed class ComponentFinder(SetGraph graph, bool hardOnly, Action<ReadOnlySpan<Node>>? onComponent = null)
{
    // A node's mark is 0 before it is visited, and its position on the component stack plus 1 while it is there. Afterwards the mark is
    // this value if the node is on no cycle, and otherwise a lower value that encodes the index of its component.
    private const int NotOnCycle = -1;

    private readonly int[]?[] _marks = new int[]?[graph.FileCount];
    private readonly List<StronglyConnectedComponent> _components = [];
    private readonly List<Node> _componentStack = [];
    private Frame[] _callStack = new Frame[32];
    private int _depth;

    /// <summary>Whether any node visited so far is on a cycle.</summary>
    public bool FoundCycle => _components.Count > 0;

    /// <summary>The node's component, or null if the node is on no cycle.</summary>
    public StronglyConnectedComponent? ComponentOf(Node node)
    {
        Visit(node);
        return Mark(node) is var mark and < NotOnCycle ? _components[NotOnCycle - 1 - mark] : null;
    }

    public bool AreOnSameCycle(Node a, Node b) => ComponentOf(a) is { } component && b.Exists && ComponentOf(b) == component;

    public void Visit(Node start)
    {
        if (Mark(start) != 0)
            return;
        Enter(start);
        while (_depth > 0)
        {
            if (NextUnvisited(ref _callStack[_depth - 1]) is { Exists: true } next)
                Enter(next);
            else
                Leave(_callStack[--_depth]);
        }
    }

    private ref int Mark(Node node) => ref (_marks[node.File] ??= new int[graph[node.File].NodeCount])[node.Index];

    private void Enter(Node node)
    {
        _componentStack.Add(node);
        if (_depth == _callStack.Length)
            Array.Resize(ref _callStack, 2 * _depth);
        _callStack[_depth++] = new() { Node = node, LowLink = Mark(node) = _componentStack.Count };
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
                frame.LowLink = Math.Min(frame.LowLink, mark);
                frame.HasBackEdge = true;
            }
        }
        return Node.None;
    }

    private void Leave(Frame frame)
    {
        if (frame.LowLink < Mark(frame.Node))
        {
            _callStack[_depth - 1].LowLink = Math.Min(_callStack[_depth - 1].LowLink, frame.LowLink);
            return;
        }
        var members = CollectionsMarshal.AsSpan(_componentStack)[(frame.LowLink - 1)..];
        var mark = members.Length > 1 || frame.HasBackEdge ? AddComponent(members) : NotOnCycle;
        foreach (var member in members)
            Mark(member) = mark;
        onComponent?.Invoke(members);
        CollectionsMarshal.SetCount(_componentStack, frame.LowLink - 1);
    }

    private int AddComponent(ReadOnlySpan<Node> members)
    {
        var keys = 0;
        var crossesFiles = false;
        foreach (var member in members)
        {
            if (graph[member.File].IsKey(member.Index))
                keys++;
            crossesFiles |= member.File != members[0].File;
        }
        _components.Add(new(keys, crossesFiles));
        return NotOnCycle - _components.Count;
    }

    private struct Frame
    {
        public Node Node;
        public int NextEdge;
        public int LowLink;
        public bool HasBackEdge;
    }
}
