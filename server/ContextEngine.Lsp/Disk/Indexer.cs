using System.Diagnostics;
using ContextEngine.Lsp.Hosting;

namespace ContextEngine.Lsp.Disk;

/// <summary>Indexes the workspace folders on a dedicated thread, so that open files do not wait for the rest.</summary>
internal sealed class Indexer
{
    /// <summary>Time for the editor to open its documents, which it does right after the handshake.</summary>
    private static readonly TimeSpan TimeToOpen = TimeSpan.FromMilliseconds(100);

    private readonly Session _session;
    private readonly Worker _worker;
    private Task? _started;

    public Indexer(Session session)
    {
        _session = session;
        _worker = new("Indexing", Index, session.Log);
    }

    public void Start() => _worker.Start();

    public void Wake() => _worker.Wake(cancelCurrent: true);

    public Task WaitAsync(CancellationToken cancellation) => _worker.WaitAsync(cancellation);

    private void Index(CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        using var progress = new IndexProgress(_session);

        // Start watching first, or a change during indexing could be missed.
        _session.Watcher.WatchRoots();
        var snapshot = _session.Workspace.Index(AfterFile, cancellation);
        _session.Publisher.Wake();
        _session.Log.Indexed(snapshot.Sets.Count, clock.ElapsedMilliseconds);

        void AfterFile(int done, int total)
        {
            progress.Report(done, total);
            if (total >= IndexProgress.MinFiles)
                WaitForOpenFiles(cancellation);
        }
    }

    /// <summary>Waits for the handshake and for open files to be checked. Indexing uses every core, and its GC pauses stop all threads.</summary>
    private void WaitForOpenFiles(CancellationToken cancellation)
    {
        (_started ??= WaitForStartAsync()).WaitAsync(cancellation).GetAwaiter().GetResult();
        _session.Publisher.WaitAsync(cancellation).GetAwaiter().GetResult();
    }

    private async Task WaitForStartAsync()
    {
        await _session.Connection.Opened;
        await Task.Delay(TimeToOpen);
    }
}
