using ContextEngine.Analysis.Effects;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>The dependencies between the keys of one set. It is computed on demand, and is thread-safe.</summary>
internal sealed class DependencyGraph(NodeSummaries summaries)
{
    private readonly Lock _lock = new();
    private readonly SetGraph _graph = summaries.Graph;
    private readonly ReverseIndex _reverse = new(summaries.Graph);
    private readonly Dictionary<Manifest, Dictionary<Placeholder, (CycleKind Kind, Node From)>> _placeholdersOnCycles = [];

    public ManifestSet Set => _graph.Set;

    /// <summary>Creates the graph without running any rule. Nothing is computed until the first query.</summary>
    public static DependencyGraph Of(ManifestSet set, AnalysisOptions? options = null) =>
        new(new(new(set), (options ?? AnalysisOptions.Default).Inputs));

    /// <summary>The key's direct dependencies, in the order in which <c>get</c> resolves them. There is one for each placeholder.</summary>
    public Dependency[] DependenciesOf(Key key)
    {
        lock (_lock)
            return [.. _graph.DependenciesOf(key)];
    }

    /// <summary>The keys that depend on this one directly: through their own or an inherited placeholder, or as its parent collection.</summary>
    public Dependency[] DependentsOf(Key key)
    {
        lock (_lock)
            return _reverse.DependentsOf(key);
    }

    /// <summary>The placeholders that name exactly this key, in file order, including those that no <c>get</c> resolves.</summary>
    public Placeholder[] UsesOf(Key key)
    {
        lock (_lock)
            return _reverse.UsesOf(key);
    }

    public CycleKind CycleOf(Key key)
    {
        lock (_lock)
            return summaries.CycleOf(_graph.NodeOf(key), _graph.NodeOf(key), isHard: true);
    }

    public CycleKind CycleOf(Dependency dependency)
    {
        lock (_lock)
            return summaries.CycleOf(dependency);
    }

    public CycleKind CycleOf(Placeholder placeholder)
    {
        var manifest = placeholder.DeclaredOn.Manifest;
        lock (_lock)
        {
            if (!_placeholdersOnCycles.TryGetValue(manifest, out var found))
                _placeholdersOnCycles[manifest] = found = summaries.PlaceholdersOnCycles(_graph.FileOf(manifest), manifest.Sections);
            return found.GetValueOrDefault(placeholder).Kind;
        }
    }

    /// <summary>The effects that a <c>get</c> of any of the keys may have when nothing is cached or stored, sorted.</summary>
    public FoundEffect[] EffectsOf(params IEnumerable<Key> keys)
    {
        lock (_lock)
            return EffectSearch.From(_graph, keys);
    }

    public bool IsRequestInput(Key key) => summaries.Inputs.Contains(key);

    /// <summary>
    /// The inputs that a <c>get</c> of the key needs when nothing is cached or stored, the nearest first. These are the request inputs
    /// among the key and its dependencies, and the leaves with no source, which only an input can fill.
    /// </summary>
    public Key[] InputsOf(Key key)
    {
        List<Key> reached = [key];
        HashSet<Key> seen = [key];
        for (var i = 0; i < reached.Count; i++)
            reached.AddRange(DependenciesOf(reached[i]).Select(next => next.To).Where(seen.Add));
        return [.. reached.Where(found => IsRequestInput(found) || RequestInputs.HasNoSource(found))];
    }

    /// <summary>
    /// Returns a predicate for the keys that a new placeholder must not name, because it would create a hard cycle. The predicate
    /// caches its results, so calling it for every key takes linear time in total.
    /// </summary>
    /// <param name="writtenOn">The key that the placeholder is written on.</param>
    /// <param name="property">The property that contains it, or null for a default that is written directly on the key.</param>
    public Predicate<Key> WouldCloseHardCycle(Key writtenOn, Property? property)
    {
        var detector = new HardCycleDetector(_graph, writtenOn, property);
        return target =>
        {
            lock (_lock)
                return detector.IsClosedBy(target);
        };
    }
}
