namespace ContextEngine.Workspaces.Evaluation;

/// <summary>Reuses clients and their connections across evaluations. Beyond a limit, the least recently used idle client is closed.</summary>
internal sealed class ClientPool(int maxIdle) : IDisposable
{
    // Ordered from least to most recently used.
    private readonly List<Entry> _entries = [];
    private bool _isDisposed;

    /// <summary>Gets or creates the client for these settings. It stays open until the lease added to <paramref name="leases"/> is disposed.</summary>
    public T Take<T>(string settings, Func<T> create, List<IDisposable> leases)
        where T : class
    {
        lock (_entries)
        {
            var entry = _entries.Find(known => known.Client is T && known.Settings == settings) ?? new(this, settings, create());
            _entries.Remove(entry);
            _entries.Add(entry);
            entry.Users++;
            leases.Add(entry);
            return (T)entry.Client;
        }
    }

    /// <summary>Closes the idle clients. A client in use is closed when its last lease is disposed.</summary>
    public void Dispose()
    {
        _isDisposed = true;
        Release(null);
    }

    private void Release(Entry? released)
    {
        List<Entry> closing;
        lock (_entries)
        {
            if (released is not null)
                released.Users--;
            closing = [.. _entries.Where(entry => entry.Users == 0).SkipLast(_isDisposed ? 0 : maxIdle)];
            _entries.RemoveAll(closing.Contains);
        }
        foreach (var entry in closing)
            (entry.Client as IDisposable)?.Dispose();
    }

    private sealed class Entry(ClientPool pool, string settings, object client) : IDisposable
    {
        public string Settings { get; } = settings;

        public object Client { get; } = client;

        public int Users { get; set; }

        public void Dispose() => pool.Release(this);
    }
}
