using ContextEngine.Analysis.Effects;
using ContextEngine.Analysis.Graph;

namespace ContextEngine.Analysis.Checking;

/// <summary>One run of the rules over some files of a set, and what those files' checks share.</summary>
internal sealed class SetCheck(SetGraph graph, AddressIndex addresses, AnalysisOptions options, CancellationToken cancellation)
{
    private readonly Dictionary<string, TargetFacts> _facts = [];

    public SetGraph Graph { get; } = graph;

    public Summaries Summaries { get; } = new(graph, options.Inputs);

    public AddressIndex Addresses { get; } = addresses;

    public AnalysisOptions Options { get; } = options;

    public CancellationToken Cancellation { get; } = cancellation;

    public DeepChains DeepChains => field ??= new(Summaries);

    public EffectTable Effects => field ??= new(Graph);

    /// <summary>For each <see cref="EffectBound"/> to share with the others.</summary>
    public Dictionary<string, EffectTable> EffectsBeyond => field ??= [];

    public TargetFacts FactsOf(string path) =>
        _facts.TryGetValue(path, out var facts) ? facts : _facts[path] = TargetFacts.Of(path, Summaries);

    /// <summary>Checks one file. Where nothing differs from <paramref name="before"/>, the result holds that very array.</summary>
    public CheckedFile Run(int file, Diagnostic[]? before, QuietSections quiet)
    {
        Cancellation.ThrowIfCancellationRequested();
        var due = quiet.DueIn(file, this);
        Summaries.Solve(file, due);
        var check = new FileCheck(this, file, due);
        var diagnostics = check.Run();
        if (before is not null && before.AsSpan().SequenceEqual(diagnostics))
            diagnostics = before;

        quiet = quiet.After(check);
        var paths = due.Length == Graph[file].Manifest.Sections.Length ? Graph[file].Imports : quiet.ImportsWith(check);
        var imports = new TargetFacts[paths.Count];
        var importedFiles = new HashSet<int>();
        for (var i = 0; i < imports.Length; i++)
        {
            imports[i] = FactsOf(paths[i]);
            if (imports[i].File >= 0)
                importedFiles.Add(imports[i].File);
        }
        return new(diagnostics, imports, [.. importedFiles], check.ReadFiles) { Quiet = quiet };
    }
}
