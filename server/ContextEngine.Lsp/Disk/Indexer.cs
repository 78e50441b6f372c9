using System.Diagnostics;
using ContextEngine.Lsp.Hosting;

namespace ContextEngine.Lsp.Disk;

/// <summary>Reads the workspace's folders on a thread of its own, so that an open file never waits for the others.</summary>
internal sealed class Indexer
{
    private readonly Session _session;
    private readonly Worker _worker;

    public Indexer(Session session) => (_session, _worker) = (session, new("Indexing", Index, session.Log));

    public void Start() => _worker.Start();

    public void Wake() => _worker.Wake(overtakes: true);

    public Task WaitAsync(CancellationToken cancellation) => _worker.WaitAsync(cancellation);

    private void Index(CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        using var progress = new IndexProgress(_session);

        // Watching comes first, or a change during the search could be missed.
        _session.Watcher.WatchRoots();
        var snapshot = _session.Workspace.Index(progress.Report, cancellation);
        _session.Publisher.Wake();
        _session.Log.Indexed(snapshot.Sets.Count, clock.ElapsedMilliseconds);
    }
}
