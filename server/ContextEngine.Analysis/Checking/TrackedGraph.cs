using ContextEngine.Analysis.Effects;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Checking;

/// <summary>
/// A rule's view of the dependency graph. It records the file of every key that it returns. That also covers the key's depth, cycles,
/// inputs and collection type, because those follow from its file and the <see cref="TargetFacts"/> that the file depends on.
/// </summary>
internal sealed class TrackedGraph(SetCheck check, DependencyTracker tracker, int file, Section[] sections)
{
    /// <summary>False if no key of the dirty sections is on a cycle, so that a rule can return early.</summary>
    public bool MayHaveCycles => Summaries.Cycles.FoundCycle;

    /// <summary>False if no key of the dirty sections is deeper than the limit, so that a rule can return early.</summary>
    public bool MayHaveDeepChains => Summaries.GreatestDepth > Limits.MaxChainLength;

    private SetGraph Graph => check.Graph;

    private NodeSummaries Summaries => check.Summaries;

    /// <summary>The direct dependencies of a key in any file.</summary>
    public IEnumerable<Dependency> DependenciesOf(Key key)
    {
        check.Cancellation.ThrowIfCancellationRequested();
        return Graph.DependenciesOf(tracker.Track(key)).Select(Track);
    }

    /// <inheritdoc cref="NodeSummaries.DepthOf"/>
    public int DepthOf(Key key) => Summaries.DepthOf(Graph.NodeOf(key));

    /// <summary>The request inputs that the key is or depends on. Null if there are too many to list.</summary>
    public Key[]? InputsOf(Key key)
    {
        var inputs = Summaries.InputsOf(Graph.NodeOf(key));
        return inputs == NodeSummaries.ManyInputs ? null : Array.ConvertAll(inputs, tracker.Track);
    }

    public bool IsRequestInput(Key key) => Summaries.Inputs.Contains(key);

    /// <inheritdoc cref="RequestInputs.IsInProfile"/>
    public bool IsProfileInput(Key key) => Summaries.Inputs.IsInProfile(key);

    /// <inheritdoc cref="KeyValues.CollectionTypeOf"/>
    public ValueTypes? CollectionTypeOf(Key key) => KeyValues.CollectionTypeOf(key, Graph.Set);

    public CycleKind CycleOf(Dependency dependency) => Summaries.CycleOf(dependency);

    /// <summary>Whether a block of the checked file is on a cycle that no stored or loaded value can break.</summary>
    public bool IsOnHardCycle(Block block) => Summaries.HardCycles.ComponentOf(new(file, Graph[file].NodeOf(block))) is not null;

    /// <summary>The placeholders of the dirty sections that are on a cycle, each with its worst cycle and the node that uses it there.</summary>
    public Dictionary<Placeholder, (CycleKind Kind, Node From)> PlaceholdersOnCycles() => Summaries.PlaceholdersOnCycles(file, sections);

    /// <summary>Whether a node from <see cref="PlaceholdersOnCycles"/> and a key lead to each other.</summary>
    public bool AreOnSameCycle(CycleKind kind, Node node, Key key) => FinderOf(kind).AreOnSameCycle(node, Graph.NodeOf(key));

    /// <summary>The number of keys in the strongly connected component of a node from <see cref="PlaceholdersOnCycles"/>.</summary>
    public int CountKeysOnCycle(CycleKind kind, Node node) => FinderOf(kind).ComponentOf(node)!.KeyCount;

    /// <inheritdoc cref="SetGraph.KeyAt"/>
    public Key? KeyAt(Node node) => Graph.KeyAt(node) is { } key ? tracker.Track(key) : null;

    /// <inheritdoc cref="SetGraph.StepThrough"/>
    public Dependency? StepThrough(Key key, Node source, Placeholder placeholder) =>
        Graph.StepThrough(key, source, placeholder) is { } step ? Track(step) : null;

    /// <inheritdoc cref="DeepChains.StartsChain"/>
    public bool StartsDeepChain(Key key, HashSet<int> reportedBlocks)
    {
        // Any file may contain a key that leads to this one, and so starts the chain earlier.
        tracker.TrackAllFiles();
        return check.DeepChains.StartsChain(key, reportedBlocks);
    }

    /// <summary>Compares allowed effects with those of the checked file's keys, and of the keys that they depend on.</summary>
    public AllowedEffects BoundOf(IEnumerable<Effect> allowed)
    {
        // Effects are not part of TargetFacts, or every set would compute them on every edit.
        tracker.TrackReachableFiles();
        return new(allowed, check.Effects, check.UndeclaredEffectTables);
    }

    /// <summary>The effects of the key's own blocks, without those of its dependencies.</summary>
    public IEnumerable<FoundEffect> OwnEffectsOf(Key key)
    {
        tracker.TrackReachableFiles();
        return check.Effects.BlocksOf(key).SelectMany(own => own.Effects, (own, effect) => new FoundEffect(effect, own.Block));
    }

    private ComponentFinder FinderOf(CycleKind kind) => kind == CycleKind.Hard ? Summaries.HardCycles : Summaries.Cycles;

    private Dependency Track(Dependency dependency)
    {
        tracker.Track(dependency.To);
        return dependency;
    }
}
