using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces;

internal sealed record OpenBuffer(SourceText Text, int? Version);

/// <summary>A manifest, and the set that it belongs to.</summary>
internal sealed record ManifestFile(Manifest Manifest, WorkspaceSet Set);

/// <summary>The workspace at one moment. It never changes, so a request reads it without locks.</summary>
internal sealed class Snapshot(
    Dictionary<string, WorkspaceSet[]> setsByFolder,
    Configuration[] configurations,
    Dictionary<string, OpenBuffer> buffers
)
{
    public static Snapshot Empty { get; } = new([], [], []);

    /// <summary>In the order of their paths.</summary>
    public IReadOnlyList<WorkspaceSet> Sets => field ??= Sorted(SetsByFolder);

    /// <summary>Those in the workspace's folders, and those above it that its sets use.</summary>
    public Configuration[] Configurations { get; } = configurations;

    public IReadOnlyDictionary<string, WorkspaceSet[]> SetsByFolder { get; } = setsByFolder;

    public IReadOnlyDictionary<string, OpenBuffer> Buffers { get; } = buffers;

    /// <summary>Null where the file is no manifest.</summary>
    public ManifestFile? FileAt(string path)
    {
        foreach (var set in SetsByFolder.GetValueOrDefault(FolderTree.FolderOf(path), []))
        {
            if (set.ManifestAt(path) is { } manifest)
                return new(manifest, set);
        }
        return null;
    }

    /// <summary>Null where the document is not open.</summary>
    public int? VersionOf(string path) => Buffers.GetValueOrDefault(path)?.Version;

    /// <summary>
    /// The manifests and configurations whose diagnostics may differ from those in an older snapshot, and the open ones whose
    /// buffer does. It analyzes the sets that changed. A file that is gone, or no manifest any more, has an empty report.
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
