using ContextEngine.Analysis;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces;

/// <summary>A manifest set as one snapshot has it. Snapshots in which it is unchanged share this very object.</summary>
internal sealed class WorkspaceSet(string path, ManifestSet manifests, Configuration? configuration)
{
    private readonly Lock _gate = new();
    private volatile SetAnalysis? _analysis;
    private volatile SetAnalysis? _earlier;

    /// <summary>Its folder, or its file where a file is a set. It stays the same from snapshot to snapshot.</summary>
    public string Path { get; } = path;

    public ManifestSet Manifests { get; } = manifests;

    public Configuration? Configuration { get; } = configuration;

    public string Folder => FolderTree.FolderOf(Manifests.Manifests[0].Path);

    public AnalysisOptions AnalysisOptions =>
        (Configuration?.AnalysisOptions ?? AnalysisOptions.Default) with
        {
            Today = Today ?? DateOnly.FromDateTime(DateTime.UtcNow),
        };

    /// <summary>The day that sunsets are compared with, in place of the clock's.</summary>
    public DateOnly? Today { get; init; }

    /// <summary>That of the analysis if there is one already. Asking never waits for the rules.</summary>
    public DependencyGraph Graph => _analysis?.Graph ?? (field ??= DependencyGraph.Of(Manifests, AnalysisOptions));

    /// <summary>Worked out on first use, from the last analysis of this set that came to an end.</summary>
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

    public Manifest? ManifestAt(string path)
    {
        if (Manifest.NameOf(System.IO.Path.GetFileName(path)) is { } name && Manifests.Named(name) is { } named && named.Path == path)
            return named;
        return Array.Find(Manifests.Manifests, manifest => CanonicalPath.Same(manifest.Path, path));
    }

    /// <summary>The set after a change, or this one if there was none.</summary>
    public WorkspaceSet Next(ManifestSet manifests, Configuration? configuration)
    {
        var hasSameFiles = manifests.Manifests.AsSpan().SequenceEqual(Manifests.Manifests, ReferenceEqualityComparer.Instance);
        if (hasSameFiles && configuration == Configuration)
            return this;
        // Read first: another thread in Analyze clears it only after it has set _analysis.
        var earlier = _earlier;
        return new(Path, manifests, configuration) { _earlier = _analysis ?? earlier };
    }
}
