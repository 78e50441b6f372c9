using ContextEngine.Analysis;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Workspaces;

/// <summary>All diagnostics of one file, with the version of its buffer if it is open. A closed source file has no text here.</summary>
internal sealed record FileReport(string Path, SourceText Text, int? Version, Diagnostic[] Diagnostics);

/// <summary>Finds the files whose diagnostics differ between two snapshots. Sets that both snapshots share are skipped.</summary>
internal sealed class ReportComparison(Snapshot older, Snapshot newer, CancellationToken cancellationToken)
{
    private readonly Dictionary<string, FileReport> _reports = new(StringComparer.Ordinal);

    public List<FileReport> Run()
    {
        foreach (var (folder, sets) in newer.SetsByFolder)
        {
            var before = older.SetsByFolder.GetValueOrDefault(folder, []);
            if (before != sets)
                CompareFolder(before, sets);
        }
        foreach (var (folder, sets) in older.SetsByFolder)
        {
            if (!newer.SetsByFolder.ContainsKey(folder))
                CompareFolder(sets, []);
        }
        CompareOtherFiles();
        foreach (var (path, buffer) in newer.Buffers)
        {
            if (!ReferenceEquals(buffer, older.Buffers.GetValueOrDefault(path)))
                AddEdited(path);
        }
        return [.. _reports.Values];
    }

    private void CompareFolder(WorkspaceSet[] before, WorkspaceSet[] after)
    {
        if (before is [var was] && after is [var now] && TryCompareSameFiles(was, now))
            return;
        Dictionary<string, Diagnostic[]> shown = [];
        foreach (var set in before.Except(after))
        {
            var analysis = set.Analyze(cancellationToken);
            for (var i = 0; i < set.Manifests.Manifests.Length; i++)
                shown[set.Manifests.Manifests[i].Path] = analysis.DiagnosticsAt(i);
        }
        foreach (var set in after.Except(before))
        {
            var analysis = set.Analyze(cancellationToken);
            for (var i = 0; i < set.Manifests.Manifests.Length; i++)
            {
                var manifest = set.Manifests.Manifests[i];
                var diagnostics = analysis.DiagnosticsAt(i);
                var isNew = !shown.Remove(manifest.Path, out var old);
                if (isNew ? diagnostics.Length > 0 || newer.Buffers.ContainsKey(manifest.Path) : !diagnostics.AsSpan().SequenceEqual(old))
                    Add(manifest.Path, manifest.Text, diagnostics);
            }
        }
        foreach (var (path, diagnostics) in shown)
        {
            if (diagnostics.Length > 0)
                Clear(path);
        }
    }

    /// <summary>The fast path for two sets with the same files. The analysis reuses unchanged arrays, so most compare by reference.</summary>
    private bool TryCompareSameFiles(WorkspaceSet was, WorkspaceSet now)
    {
        var before = was.Manifests.Manifests;
        var after = now.Manifests.Manifests;
        if (before.Length != after.Length)
            return false;
        for (var i = 0; i < after.Length; i++)
        {
            if (before[i] != after[i] && before[i].Path != after[i].Path)
                return false;
        }
        var old = was.Analyze(cancellationToken);
        var current = now.Analyze(cancellationToken);
        for (var i = 0; i < after.Length; i++)
        {
            var diagnostics = current.DiagnosticsAt(i);
            if (diagnostics != old.DiagnosticsAt(i) && !diagnostics.AsSpan().SequenceEqual(old.DiagnosticsAt(i)))
                Add(after[i].Path, after[i].Text, diagnostics);
        }
        return true;
    }

    private void CompareOtherFiles()
    {
        var before = older.DiagnosticsOfOtherFiles(cancellationToken);
        var after = newer.DiagnosticsOfOtherFiles(cancellationToken);
        foreach (var path in before.Keys)
        {
            if (!after.ContainsKey(path))
                AddCurrent(path);
        }
        foreach (var (path, diagnostics) in after)
        {
            if (!diagnostics.AsSpan().SequenceEqual(before.GetValueOrDefault(path)))
                AddCurrent(path);
        }
    }

    private void AddEdited(string path)
    {
        if (
            newer.FileAt(path) is not null
            || newer.ConfigurationAt(path) is not null
            || newer.DiagnosticsOfOtherFiles(cancellationToken).ContainsKey(path)
        )
            AddCurrent(path);
    }

    private void AddCurrent(string path)
    {
        if (newer.FileAt(path) is var (manifest, set))
            Add(manifest.Path, manifest.Text, set.Analyze(cancellationToken).DiagnosticsOf(manifest));
        else
            Add(
                path,
                newer.ConfigurationAt(path)?.Text ?? BufferAt(path),
                newer.DiagnosticsOfOtherFiles(cancellationToken).GetValueOrDefault(path, [])
            );
    }

    private SourceText BufferAt(string path) => newer.Buffers.GetValueOrDefault(path)?.Text ?? new("");

    private void Clear(string path) => Add(path, BufferAt(path), []);

    private void Add(string path, SourceText text, Diagnostic[] diagnostics) =>
        _reports[path] = new(path, text, newer.VersionOf(path), diagnostics);
}
