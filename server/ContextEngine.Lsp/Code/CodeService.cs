using System.Diagnostics;
using ContextEngine.Analysis.Code;
using ContextEngine.Lsp.Hosting;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Code;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Lsp.Code;

/// <summary>
/// Scans and checks application code on two threads of its own, which give way to the checking of manifests.
/// They start only when a configuration lists code.
/// </summary>
internal sealed class CodeService
{
    /// <summary>Time for the editor to open its documents, which it does right after the handshake.</summary>
    private static readonly TimeSpan TimeToOpen = TimeSpan.FromMilliseconds(200);

    /// <summary>Keeps the check of closed files from competing with the delivery of a manifest's diagnostics.</summary>
    private static readonly TimeSpan TimeToDeliver = TimeSpan.FromMilliseconds(100);

    private readonly Session _session;
    private readonly CodeIndex _index = new();
    private readonly CodeOffer _offer;
    private readonly Worker _scanner;
    private readonly Worker _checker;
    private Configuration[]? _configurations;
    private CodeSettings[] _settings = [];
    private volatile Snapshot _snapshot = Snapshot.Empty;
    private volatile bool _isStarted;
    private int _isCheckScheduled;
    private Task? _opened;

    public CodeService(Session session)
    {
        _session = session;
        _offer = new(session);
        _scanner = new("Scanning code", Scan, session.Log);
        _checker = new("Checking code", new CodePublisher(session, () => KeyUses(_snapshot)).Publish, session.Log);
    }

    /// <summary>The key uses of a snapshot. Closed files are missing until the first scan has finished.</summary>
    public KeyUseIndex KeyUses(Snapshot snapshot) => _index.For(snapshot);

    /// <summary>Waits for the scan, and returns the key uses of a snapshot.</summary>
    public KeyUseIndex AllKeyUses(Snapshot snapshot, CancellationToken cancellation)
    {
        if (CodeIndex.SettingsOf(snapshot).Length > 0)
        {
            _session.Publisher.Wake();
            _session.Publisher.WaitAsync(cancellation).GetAwaiter().GetResult();
            _scanner.WaitAsync(cancellation).GetAwaiter().GetResult();
        }
        return KeyUses(snapshot);
    }

    /// <summary>Like <see cref="AllKeyUses"/>, but also finds the changes on disk that no watcher has reported.</summary>
    public KeyUseIndex Rescan(Snapshot snapshot, CancellationToken cancellation)
    {
        foreach (var folder in CodeIndex.SettingsOf(snapshot).SelectMany(settings => settings.Folders))
            DiskChanged(folder, createdOrDeleted: true);
        return AllKeyUses(snapshot, cancellation);
    }

    /// <summary>Called when the diagnostics of a snapshot's manifests have been published.</summary>
    public void Follow(Snapshot snapshot)
    {
        _snapshot = snapshot;
        if (snapshot.Configurations != _configurations)
        {
            _configurations = snapshot.Configurations;
            _offer.Consider(snapshot);
            Configure(CodeIndex.SettingsOf(snapshot));
        }
        if (!_isStarted)
            return;
        if (snapshot.Buffers.Keys.Any(CodePublisher.IsCodeFile))
            _checker.Wake(cancelCurrent: true);
        else if (Interlocked.Exchange(ref _isCheckScheduled, 1) == 0)
            _session.InBackground("Checking code", CheckSoonAsync);
    }

    public void DiskChanged(string path, bool createdOrDeleted)
    {
        _offer.DiskChanged(path);
        if (!_isStarted || !(createdOrDeleted || CodeLanguages.Of(path) is not null || GitIgnore.IsIgnoreFile(path)))
            return;
        if (!CanonicalPath.IsOnDisk(path) || Path.GetDirectoryName(path) is not { } folder)
            return;
        _index.DiskChanged(Path.Join(_session.Workspace.Paths.Canonical(folder), Path.GetFileName(path)));
        _scanner.Wake();
    }

    public async Task WaitAsync(CancellationToken cancellation)
    {
        if (!_isStarted)
            return;
        await _scanner.WaitAsync(cancellation);
        _checker.Wake(cancelCurrent: true);
        await _checker.WaitAsync(cancellation);
    }

    private async Task CheckSoonAsync()
    {
        await Task.Delay(TimeToDeliver);
        Volatile.Write(ref _isCheckScheduled, 0);
        _checker.Wake(cancelCurrent: true);
    }

    private void Configure(CodeSettings[] settings)
    {
        if (settings.SequenceEqual(_settings))
            return;
        _settings = settings;
        if (!_isStarted)
        {
            _scanner.Start();
            _checker.Start();
            _isStarted = true;
            CodeRegistration.Register(_session);
        }
        _scanner.Wake(cancelCurrent: true);
    }

    private void Scan(CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        (_opened ??= WaitForStartAsync()).WaitAsync(cancellation).GetAwaiter().GetResult();
        WaitForManifests();
        if (!_index.Update(_snapshot, WaitForManifests, cancellation))
            return;
        _session.Log.Scanned(clock.ElapsedMilliseconds);
        _checker.Wake(cancelCurrent: true);
        _session.Views.Refresh();

        void WaitForManifests() => _session.Publisher.WaitAsync(CancellationToken.None).GetAwaiter().GetResult();
    }

    private async Task WaitForStartAsync()
    {
        await _session.Connection.Opened;
        await Task.Delay(TimeToOpen);
    }
}
