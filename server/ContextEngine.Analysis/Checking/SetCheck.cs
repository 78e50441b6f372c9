using ContextEngine.Analysis.Effects;
using ContextEngine.Analysis.Graph;

namespace ContextEngine.Analysis.Checking;

/// <summary>One run of the rules over some files of a set, with the state that those files share. Rules never see it.</summary>
internal sealed class SetCheck(SetGraph graph, StoreKeyIndex storeKeys, AnalysisOptions options, CancellationToken cancellation)
{
    private readonly Dictionary<string, TargetFacts> _facts = [];

    public SetGraph Graph { get; } = graph;

    public NodeSummaries Summaries { get; } = new(graph, options.Inputs);

    public StoreKeyIndex StoreKeys { get; } = storeKeys;

    public AnalysisOptions Options { get; } = options;

    public CancellationToken Cancellation { get; } = cancellation;

    public StoreKeyExpansions Expansions => field ??= new(Graph.Set);

    public DeepChains DeepChains => field ??= new(Summaries);

    public EffectTable Effects => field ??= new(Graph);

    /// <summary>A cache of filtered effect tables that every <see cref="AllowedEffects"/> of this run shares.</summary>
    public Dictionary<string, EffectTable> UndeclaredEffectTables => field ??= [];

    public TargetFacts FactsOf(string path) =>
        _facts.TryGetValue(path, out var facts) ? facts : _facts[path] = TargetFacts.Of(path, Summaries);

    /// <summary>Checks one file. If the diagnostics equal <paramref name="before"/>, the result reuses that array.</summary>
    public CheckedFile Run(int file, Diagnostic[]? before, CleanSectionCache cleanSections)
    {
        Cancellation.ThrowIfCancellationRequested();
        var tracker = new DependencyTracker(Graph, Graph[file].Manifest);
        var dirty = cleanSections.DirtySectionsOf(file, this, tracker.LocalReports);
        Summaries.Compute(file, dirty);
        var diagnostics = new FileCheck(this, tracker, file, dirty).Run();
        if (before is not null && before.AsSpan().SequenceEqual(diagnostics))
            diagnostics = before;

        cleanSections = cleanSections.AfterCheck(this, file, dirty, tracker);
        var paths =
            dirty.Length == Graph[file].Manifest.Sections.Length
                ? Graph[file].Imports
                : cleanSections.ImportsWith(Graph[file], file, dirty);
        var imports = new TargetFacts[paths.Count];
        var importedFiles = new HashSet<int>();
        for (var i = 0; i < imports.Length; i++)
        {
            imports[i] = FactsOf(paths[i]);
            if (imports[i].File >= 0)
                importedFiles.Add(imports[i].File);
        }
        return new(diagnostics, imports, [.. importedFiles], tracker.Files)
        {
            CleanSections = cleanSections,
            SourceErrors = tracker.SourceErrors,
            HasSearchedSet = tracker.HasSearchedSet,
        };
    }
}
