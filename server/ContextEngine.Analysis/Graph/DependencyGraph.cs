using ContextEngine.Analysis.Effects;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>Answers what <c>get</c> depends on, for the keys of one set. It works out only what it is asked, on any thread.</summary>
internal sealed class DependencyGraph(Summaries summaries)
{
    private readonly Lock _lock = new();
    private readonly SetGraph _graph = summaries.Graph;
    private readonly ReverseIndex _reverse = new(summaries.Graph);
    private readonly Dictionary<Manifest, Dictionary<Placeholder, (CycleKind Kind, Node From)>> _placeholdersOnCycles = [];

    public ManifestSet Set => _graph.Set;

    /// <summary>The graph alone, without running any rule. It costs next to nothing until it is asked.</summary>
    public static DependencyGraph Of(ManifestSet set, AnalysisOptions? options = null) =>
        new(new(new(set), (options ?? AnalysisOptions.Default).Inputs));

    /// <summary>What the key needs directly, in the order in which <c>get</c> asks. A key comes once for each placeholder.</summary>
    public Dependency[] DependenciesOf(Key key)
    {
        lock (_lock)
            return [.. _graph.DependenciesOf(key)];
    }

    /// <summary>The keys that need this one directly: by a placeholder of their own, an inherited one, or as its collection.</summary>
    public Dependency[] DependentsOf(Key key)
    {
        lock (_lock)
            return _reverse.DependentsOf(key);
    }

    /// <summary>The placeholders that name this very key, file by file, whether or not any <c>get</c> reads them.</summary>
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
        var manifest = placeholder.WrittenOn.Manifest;
        lock (_lock)
        {
            if (!_placeholdersOnCycles.TryGetValue(manifest, out var found))
                _placeholdersOnCycles[manifest] = found = summaries.PlaceholdersOnCycles(_graph.FileOf(manifest), manifest.Sections);
            return found.GetValueOrDefault(placeholder).Kind;
        }
    }

    /// <summary>All that a cold <c>get</c> of any of the keys may touch, in order.</summary>
    public FoundEffect[] EffectsOf(params IEnumerable<Key> keys)
    {
        lock (_lock)
            return EffectSearch.From(_graph, keys);
    }

    public bool IsRequestInput(Key key) => summaries.Inputs.Contains(key);

    /// <summary>
    /// What a request must bring for a cold <c>get</c> of the key, the nearest first: the request inputs that it is or leads to,
    /// and the leaves with no source, which only an input could fill.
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
    /// A test of which keys a new placeholder must not name, as it would close a cycle that no value can break. The test remembers
    /// what it has seen, so asking it about every key takes linear time.
    /// </summary>
    /// <param name="writtenOn">The key that the placeholder is written on.</param>
    /// <param name="property">The property that holds it, or null in a default that is written on the key itself.</param>
    public Predicate<Key> WouldCloseHardCycle(Key writtenOn, Property? property)
    {
        var test = new HardCycleTest(_graph, writtenOn, property);
        return target =>
        {
            lock (_lock)
                return test.IsClosedBy(target);
        };
    }
}
