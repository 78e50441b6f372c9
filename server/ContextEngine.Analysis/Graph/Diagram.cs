using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>One key needs another. However many placeholders say so, a diagram has one edge.</summary>
internal sealed record DiagramEdge(Key From, Key To, DependencyKind Kind, bool IsOnCycle);

/// <summary>
/// A part of the dependency graph, fit to draw. It leaves out the collections that no placeholder asks for, since every branch
/// and every file would otherwise be a box that points at all its children.
/// </summary>
internal sealed class Diagram
{
    private const int MostEdgesForEachKey = 4;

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

    /// <summary>A key, all that it depends on, and all that depends on it.</summary>
    public static Diagram OfKey(DependencyGraph graph, Key key) =>
        new(
            graph,
            [
                .. Reach(key, at => graph.DependenciesOf(at).Select(dependency => dependency.To)),
                .. Reach(key, at =>
                    graph.DependentsOf(at).Select(dependency => dependency.From).Where(user => IsWorthDrawing(graph, user))
                ),
            ]
        );

    /// <summary>A file's keys, and those of other files that they depend on directly.</summary>
    public static Diagram OfFile(DependencyGraph graph, Manifest manifest)
    {
        Key[] own = [.. manifest.Keys.Where(key => key.IsReachable && IsWorthDrawing(graph, key))];
        return new(graph, own.Concat(own.SelectMany(graph.DependenciesOf).Select(dependency => dependency.To)));
    }

    public static Diagram OfSet(DependencyGraph graph) => new(graph, graph.Set.Keys.Where(key => IsWorthDrawing(graph, key)));

    /// <summary>
    /// This diagram if it is small enough to read. If not, the keys that are the fewest edges away from <paramref name="center"/>, or
    /// from its first key, which then comes first.
    /// </summary>
    public Diagram Around(Key? center, int mostKeys)
    {
        if (Fits(mostKeys))
            return this;
        var start =
            center is not null && _drawn.Contains(center) ? center : Array.Find(Keys, key => center?.Contains(key) == true) ?? Keys[0];
        var cut = new Diagram(Graph, Reach(start, NeighboursOf).Take(mostKeys));
        while (!cut.Fits(mostKeys))
            cut = new(Graph, cut.Keys[..(cut.Keys.Length * 3 / 4)]);
        return cut;
    }

    private bool Fits(int mostKeys) => Keys.Length <= mostKeys && Edges.Length <= mostKeys * MostEdgesForEachKey;

    private IEnumerable<Key> NeighboursOf(Key key) =>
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

    /// <summary>The start and all that it leads to, the nearest first.</summary>
    private static IEnumerable<Key> Reach(Key start, Func<Key, IEnumerable<Key>> next)
    {
        HashSet<Key> seen = [start];
        Queue<Key> waiting = new([start]);
        while (waiting.TryDequeue(out var key))
        {
            yield return key;
            foreach (var found in next(key).Where(seen.Add))
                waiting.Enqueue(found);
        }
    }
}
