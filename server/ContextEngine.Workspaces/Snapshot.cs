using ContextEngine.Analysis;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;
using ContextEngine.Workspaces.ManifestTests;

namespace ContextEngine.Workspaces;

internal sealed record OpenBuffer(SourceText Text, int? Version);

/// <summary>A manifest, and the set that it belongs to.</summary>
internal sealed record ManifestFile(Manifest Manifest, WorkspaceSet Set);

/// <summary>An immutable view of the workspace at one moment, which requests read without locks.</summary>
internal sealed class Snapshot(
    Dictionary<string, WorkspaceSet[]> setsByFolder,
    Configuration[] configurations,
    Dictionary<string, OpenBuffer> buffers
)
{
    private Dictionary<string, Diagnostic[]>? _otherDiagnostics;

    public static Snapshot Empty { get; } = new([], [], []);

    /// <summary>All manifest sets, sorted by path.</summary>
    public IReadOnlyList<WorkspaceSet> Sets => field ??= Sorted(SetsByFolder);

    /// <summary>The configurations in the workspace, and those above it that its sets use.</summary>
    public Configuration[] Configurations { get; } = configurations;

    /// <summary>Each of <see cref="Configurations"/>, with its sources.</summary>
    public ConfigurationScope[] ConfigurationScopes { get; init; } = [];

    /// <summary>The test files, sorted by path.</summary>
    public WorkspaceTest[] Tests { get; init; } = [];

    public IReadOnlyDictionary<string, WorkspaceSet[]> SetsByFolder { get; } = setsByFolder;

    public IReadOnlyDictionary<string, OpenBuffer> Buffers { get; } = buffers;

    /// <summary>Returns the manifest at a path, or null if the file is not a manifest.</summary>
    public ManifestFile? FileAt(string path)
    {
        foreach (var set in SetsByFolder.GetValueOrDefault(FolderTree.FolderOf(path), []))
        {
            if (set.ManifestAt(path) is { } manifest)
                return new(manifest, set);
        }
        return null;
    }

    public Configuration? ConfigurationAt(string path) => Array.Find(Configurations, known => CanonicalPath.Same(known.Path, path));

    /// <summary>The diagnostics of configurations, source files and test files, by path. It analyzes every set.</summary>
    public IReadOnlyDictionary<string, Diagnostic[]> DiagnosticsOfOtherFiles(CancellationToken cancellationToken = default)
    {
        var sets = SetsByFolder.Values.SelectMany(inFolder => inFolder);
        if (_otherDiagnostics is { } known)
            return known;
        var byPath = OtherDiagnostics.Of(ConfigurationScopes, sets, sets, cancellationToken);
        foreach (var test in Tests)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (test.DiagnosticsIn(this).ToArray() is [_, ..] diagnostics)
                byPath[test.Path] = diagnostics;
        }
        return _otherDiagnostics = byPath;
    }

    /// <summary>Returns the version of a document, or null if it is not open.</summary>
    public int? VersionOf(string path) => Buffers.GetValueOrDefault(path)?.Version;

    /// <summary>
    /// Returns a report for each file whose diagnostics or open buffer may have changed since an older snapshot.
    /// It analyzes the changed sets. A file that was deleted, or is no longer a manifest, gets an empty report.
    /// </summary>
    public List<FileReport> ReportsChangedSince(Snapshot older, CancellationToken cancellationToken = default) =>
        new ReportComparison(older, this, cancellationToken).Run();

    private static List<WorkspaceSet> Sorted(IReadOnlyDictionary<string, WorkspaceSet[]> byFolder)
    {
        List<WorkspaceSet> sets = [];
        foreach (var inFolder in byFolder.Values)
            sets.AddRange(inFolder);
        sets.Sort((a, b) => string.CompareOrdinal(a.Path, b.Path));
        return sets;
    }
}
