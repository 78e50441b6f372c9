using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>A dependency in a diagram. Several placeholders between the same two keys make one edge.</summary>
internal sealed record DiagramEdge(Key From, Key To, DependencyKind Kind, bool IsOnCycle);

/// <summary>
/// A part of the dependency graph, prepared for drawing. It omits the collections that no placeholder names, because every branch
/// and every file would otherwise be a box with an arrow to each of its children.
/// </summary>
internal sealed class Diagram
{
    private const int MaxEdgesPerKey = 4;

    private readonly HashSet<Key> _drawn;

    private Diagram(DependencyGraph graph, IEnumerable<Key> keys)
    {
        Graph = graph;
        _drawn = [];
        Keys = [.. keys.Where(_drawn.Add)];
    }

    public DependencyGraph Graph { get; }

    public Key[] Keys { get; }

    public DiagramEdge[] Edges => field ??= [.. Keys.SelectMany(EdgesFrom)];

    /// <summary>A key with all its dependencies and dependents, direct and indirect.</summary>
    public static Diagram OfKey(DependencyGraph graph, Key key) =>
        new(
            graph,
            [
                .. BreadthFirst(key, at => graph.DependenciesOf(at).Select(dependency => dependency.To)),
                .. BreadthFirst(key, at =>
                    graph.DependentsOf(at).Select(dependency => dependency.From).Where(dependent => IsWorthDrawing(graph, dependent))
                ),
            ]
        );

    /// <summary>A file's keys, and their direct dependencies in other files.</summary>
    public static Diagram OfFile(DependencyGraph graph, Manifest manifest)
    {
        Key[] own = [.. manifest.Keys.Where(key => key.IsReachable && IsWorthDrawing(graph, key))];
        return new(graph, own.Concat(own.SelectMany(graph.DependenciesOf).Select(dependency => dependency.To)));
    }

    public static Diagram OfSet(DependencyGraph graph) => new(graph, graph.Set.Keys.Where(key => IsWorthDrawing(graph, key)));

    /// <summary>
    /// Returns this diagram if it is small enough to read. Otherwise returns the keys nearest to <paramref name="center"/>, or to the
    /// diagram's first key if there is no center. The key that was used as the center comes first.
    /// </summary>
    public Diagram Around(Key? center, int maxKeys)
    {
        if (IsWithinLimit(maxKeys))
            return this;
        var start =
            center is not null && _drawn.Contains(center) ? center : Array.Find(Keys, key => center?.Contains(key) == true) ?? Keys[0];
        var cut = new Diagram(Graph, BreadthFirst(start, NeighborsOf).Take(maxKeys));
        while (!cut.IsWithinLimit(maxKeys))
            cut = new(Graph, cut.Keys[..(cut.Keys.Length * 3 / 4)]);
        return cut;
    }

    private bool IsWithinLimit(int maxKeys) => Keys.Length <= maxKeys && Edges.Length <= maxKeys * MaxEdgesPerKey;

    private IEnumerable<Key> NeighborsOf(Key key) =>
        Graph
            .DependenciesOf(key)
            .Select(dependency => dependency.To)
            .Concat(Graph.DependentsOf(key).Select(dependency => dependency.From))
            .Where(_drawn.Contains);

    private IEnumerable<DiagramEdge> EdgesFrom(Key key) =>
        Graph
            .DependenciesOf(key)
            .Where(dependency => _drawn.Contains(dependency.To))
            .GroupBy(dependency => dependency.To)
            .Select(same => new DiagramEdge(key, same.Key, same.First().Kind, same.Any(one => Graph.CycleOf(one) != CycleKind.None)));

    private static bool IsWorthDrawing(DependencyGraph graph, Key key)
    {
        if (!key.IsCollection)
            return key.Parent is not null || key.CoveringLoad is not null;
        for (var at = key; at is { IsCollection: true }; at = at.Parent)
        {
            if (graph.UsesOf(at).Length > 0)
                return true;
        }
        return false;
    }

    /// <summary>The start key and every key reachable from it, in breadth-first order.</summary>
    private static IEnumerable<Key> BreadthFirst(Key start, Func<Key, IEnumerable<Key>> next)
    {
        HashSet<Key> seen = [start];
        Queue<Key> queue = new([start]);
        while (queue.TryDequeue(out var key))
        {
            yield return key;
            foreach (var found in next(key).Where(seen.Add))
                queue.Enqueue(found);
        }
    }
}
