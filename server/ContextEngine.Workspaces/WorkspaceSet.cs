using ContextEngine.Analysis;
using ContextEngine.Analysis.Graph;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces;

/// <summary>A manifest set with its configuration and analysis. Snapshots share the instance until the set changes.</summary>
internal sealed class WorkspaceSet(string path, ManifestSet manifests, Configuration? configuration)
{
    private readonly Lock _gate = new();
    private volatile SetAnalysis? _analysis;
    private volatile SetAnalysis? _earlier;

    /// <summary>The folder of the set, or its file for a single-file set. It identifies the set across snapshots.</summary>
    public string Path { get; } = path;

    public ManifestSet Manifests { get; } = manifests;

    public Configuration? Configuration { get; } = configuration;

    public string Folder => FolderTree.FolderOf(Manifests.Manifests[0].Path);

    public AnalysisOptions AnalysisOptions =>
        (Configuration?.AnalysisOptions ?? AnalysisOptions.Default) with
        {
            Sources = Sources,
            Today = Today ?? DateOnly.FromDateTime(DateTime.UtcNow),
        };

    public SetSources Sources { get; init; } = SetSources.None;

    /// <summary>The date that sunset dates are compared with, or null for the current date.</summary>
    public DateOnly? Today { get; init; }

    /// <summary>The dependency graph. It is taken from the analysis if that has finished, and never waits for the rules.</summary>
    public DependencyGraph Graph => _analysis?.Graph ?? (field ??= DependencyGraph.Of(Manifests, AnalysisOptions));

    /// <summary>Analyzes the set on first use, incrementally from its last completed analysis.</summary>
    public SetAnalysis Analyze(CancellationToken cancellationToken = default)
    {
        if (_analysis is { } done)
            return done;
        lock (_gate)
        {
            _analysis ??= SetAnalysis.Of(Manifests, AnalysisOptions, _earlier, cancellationToken);
            _earlier = null;
            return _analysis;
        }
    }

    /// <summary>Whether checking the set, or another with the same configuration, reads one of these source files.</summary>
    public bool ReadsAnyOf(IReadOnlySet<string> paths) =>
        Analyze().Options.Sources.Files is Workspaces.Sources.SourceCache cache && cache.Files.Any(paths.Contains);

    public Manifest? ManifestAt(string path)
    {
        if (Manifest.NameOf(System.IO.Path.GetFileName(path)) is { } name && Manifests.Named(name) is { } named && named.Path == path)
            return named;
        return Array.Find(Manifests.Manifests, manifest => CanonicalPath.Same(manifest.Path, path));
    }

    /// <summary>Returns the set after a change, or this instance if nothing changed.</summary>
    public WorkspaceSet Next(ManifestSet manifests, Configuration? configuration, SetSources? sources = null)
    {
        sources ??= Sources;
        var hasSameFiles = manifests.Manifests.AsSpan().SequenceEqual(Manifests.Manifests, ReferenceEqualityComparer.Instance);
        if (hasSameFiles && configuration == Configuration && sources == Sources)
            return this;
        // Read _earlier before _analysis: Analyze, on another thread, clears _earlier only after it has set _analysis.
        var earlier = _earlier;
        return new(Path, manifests, configuration) { Sources = sources, _earlier = _analysis ?? earlier };
    }
}
