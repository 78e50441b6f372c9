using ContextEngine.Analysis.Contracts;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>A key whose value may change when another key changes.</summary>
/// <param name="Key">The affected key.</param>
/// <param name="Through">The next key on a shortest chain to the changed key.</param>
/// <param name="Distance">The number of steps in that chain.</param>
internal sealed record AffectedKey(Key Key, Key Through, int Distance);

/// <summary>Finds what a change affects by following the dependency graph backwards, in linear time.</summary>
internal static class Impact
{
    /// <summary>The keys that depend on the changed keys or their descendants, load their records, or contain such a key. The nearest come first.</summary>
    public static List<AffectedKey> Of(ManifestSet set, IEnumerable<Key> changed)
    {
        var graph = new SetGraph(set);
        var sources = SourcesByTarget(graph);
        var loaders = new RecordReaders(new(set, new HashSet<string>())).ByWriter();
        List<(Key Key, int Distance)> reached = [.. changed.SelectMany(key => key.SelfAndDescendants).Distinct().Select(key => (key, 0))];
        HashSet<Node> seen = [.. reached.Select(each => graph.NodeOf(each.Key))];
        List<AffectedKey> affected = [];
        for (var i = 0; i < reached.Count; i++)
        {
            var (key, distance) = reached[i];
            // A branch that a load covers has no edge to its children, but its value still contains theirs.
            var next = sources[graph.NodeOf(key)]
                .Concat(key.Parent is { } parent ? [graph.NodeOf(parent)] : [])
                .Concat(loaders[key].Select(graph.NodeOf))
                .Where(seen.Add);
            foreach (var dependent in next.SelectMany(node => graph.KeyAt(node) is null ? sources[node].Where(seen.Add) : [node]))
            {
                reached.Add((graph.KeyAt(dependent)!, distance + 1));
                affected.Add(new(reached[^1].Key, key, distance + 1));
            }
        }
        return affected.FindAll(each => each.Key.Path.Length > 0);
    }

    /// <summary>The manifests with these names, and all that depend on them, directly or not. A name may belong to a deleted file.</summary>
    public static HashSet<Manifest> OnFiles(ManifestSet set, IEnumerable<string> names)
    {
        var graph = new SetGraph(set);
        var dependentsByName = Enumerable
            .Range(0, graph.FileCount)
            .SelectMany(file => graph[file].Imports.Select(path => path.Split('.', 2)[0]).Distinct(), (file, name) => (file, name))
            .ToLookup(pair => pair.name, pair => set.Manifests[pair.file].Name);
        List<string> reached = [.. names];
        HashSet<string> seen = [.. reached];
        for (var i = 0; i < reached.Count; i++)
            reached.AddRange(dependentsByName[reached[i]].Where(seen.Add));
        return [.. set.Manifests.Where(manifest => seen.Contains(manifest.Name))];
    }

    private static ILookup<Node, Node> SourcesByTarget(SetGraph graph)
    {
        List<(Node Source, Node Target)> edges = [];
        for (var file = 0; file < graph.FileCount; file++)
        {
            for (var index = 0; index < graph[file].NodeCount; index++)
            {
                foreach (var edge in graph[file].EdgesOf(index))
                    edges.Add((new(file, index), graph.Follow(file, edge.Target)));
            }
        }
        return edges.ToLookup(edge => edge.Target, edge => edge.Source);
    }
}
