using System.Collections.Concurrent;
using System.Diagnostics;
using ContextEngine.Analysis;
using ContextEngine.Lsp.Code;
using ContextEngine.Lsp.Documents;
using ContextEngine.Lsp.Hosting;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;
using Newtonsoft.Json.Linq;

namespace ContextEngine.Lsp.Diagnostics;

/// <summary>
/// Checks the workspace and publishes all diagnostics. There is no debounce: a new edit cancels the running check.
/// A file is published when its diagnostics change. An open document is also published for its latest version.
/// </summary>
internal sealed class DiagnosticPublisher
{
    private readonly Session _session;
    private readonly Worker _worker;
    private readonly SourceSync _sourceSync;
    private readonly PublishedFiles _publishedFiles;

    // Files published early in a check that has not finished. What the client shows for them may be newer than _published.
    private readonly HashSet<string> _publishedEarly = new(CanonicalPath.Comparer);

    // Previews are sent by whichever thread updates the workspace, and recorded by the next check.
    private readonly ConcurrentQueue<(string Path, PublishedFile File)> _previews = new();
    private Snapshot _published = Snapshot.Empty;

    public DiagnosticPublisher(Session session)
    {
        _session = session;
        _sourceSync = new(session);
        _publishedFiles = new(session);
        _worker = new("Checking", Check, session.Log);
        session.Workspace.OnPreview = PublishPreview;
    }

    public void Start() => _worker.Start();

    public void Wake(bool cancelCurrent = false) => _worker.Wake(cancelCurrent);

    public Task WaitAsync(CancellationToken cancellation) => _worker.WaitAsync(cancellation);

    private void Check(CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var snapshot = _session.Workspace.Update();
        if (snapshot == _published)
            return;

        while (_previews.TryDequeue(out var preview))
        {
            _publishedFiles.Add(preview.Path, preview.File);
            _publishedEarly.Add(preview.Path);
        }
        PublishEdited(snapshot, cancellation);
        foreach (var report in snapshot.ReportsChangedSince(_published, cancellation))
            Publish(snapshot, report.Path, report.Diagnostics);
        foreach (var path in _publishedEarly)
        {
            if (snapshot.FileAt(path) is null)
                Publish(snapshot, path, snapshot.DiagnosticsOfOtherFiles(cancellation).GetValueOrDefault(path, []));
        }
        var hasOnlyTyped =
            snapshot.Configurations == _published.Configurations && snapshot.Buffers.Count == 1 && _publishedEarly.Count == 1;
        _publishedEarly.Clear();
        _published = snapshot;
        _session.Code.Follow(snapshot);

        if (_session.Client.HasCommands)
            _session.Connection.Notify("contextEngine/changed", new JObject());
        if (snapshot.Buffers.Count > 0 && !hasOnlyTyped)
            _session.Views.Refresh();
        _session.Watcher.WatchOutsideRoots(snapshot);
        _sourceSync.RegisterNewFiles();
        var elapsed = (long)Stopwatch.GetElapsedTime(started).TotalMilliseconds;
        _session.Log.Checked(elapsed);
    }

    /// <summary>It records no buffer, so that the complete diagnostics are sent even if they are the same.</summary>
    private void PublishPreview(FileReport report)
    {
        var uri = _session.Documents.UriOf(report.Path);
        _publishedFiles.Send(uri, report.Version, report.Diagnostics);
        _previews.Enqueue((report.Path, new(uri, null, report.Diagnostics)));
    }

    /// <summary>Publishes the edited documents first, so that they do not wait for other sets to be checked.</summary>
    private void PublishEdited(Snapshot snapshot, CancellationToken cancellation)
    {
        foreach (var (path, buffer) in snapshot.Buffers)
        {
            if (
                !ReferenceEquals(_publishedFiles.Find(path)?.Buffer, buffer)
                && !Configuration.IsConfigurationFile(path)
                && !CodePublisher.IsCodeFile(path)
            )
                _publishedEarly.Add(path);
        }
        foreach (var path in _publishedEarly)
        {
            if (snapshot.FileAt(path) is { } file)
                Publish(snapshot, path, file.Set.Analyze(cancellation).DiagnosticsOf(file.Manifest));
        }
    }

    private void Publish(Snapshot snapshot, string path, IReadOnlyList<Diagnostic> diagnostics)
    {
        // Skip diff views and old revisions: they cannot be edited, and the rest of their set is missing.
        var isEditable = CanonicalPath.IsOnDisk(path) || path.StartsWith("untitled:", StringComparison.Ordinal);
        if (isEditable && !CodePublisher.IsCodeFile(path))
            _publishedFiles.Publish(path, snapshot.Buffers.GetValueOrDefault(path), diagnostics);
    }
}
