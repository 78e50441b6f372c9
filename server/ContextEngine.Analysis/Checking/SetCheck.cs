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

    public TargetFacts FactsOf(string path) =>
        _facts.TryGetValue(path, out var facts) ? facts : _facts[path] = TargetFacts.Of(path, Summaries);

    /// <summary>Checks one file. Where nothing differs from <paramref name="before"/>, the result holds that very array.</summary>
    public CheckedFile Run(int file, Diagnostic[]? before)
    {
        Cancellation.ThrowIfCancellationRequested();
        Summaries.Solve(file);
        var check = new FileCheck(this, file);
        var diagnostics = check.Run();
        if (before is not null && before.AsSpan().SequenceEqual(diagnostics))
            diagnostics = before;

        var imports = new TargetFacts[Graph[file].Imports.Count];
        var importedFiles = new HashSet<int>();
        for (var i = 0; i < imports.Length; i++)
        {
            imports[i] = FactsOf(Graph[file].Imports[i]);
            if (imports[i].File >= 0)
                importedFiles.Add(imports[i].File);
        }
        return new(diagnostics, imports, [.. importedFiles], check.ReadFiles);
    }
}
