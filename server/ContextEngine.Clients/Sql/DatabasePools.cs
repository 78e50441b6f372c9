namespace ContextEngine.Clients;

/// <summary>An LRU cache of connection pools, one per target. An evicted pool is closed when its last call finishes.</summary>
internal sealed class DatabasePools(int capacity, Func<DbTarget, Database> open) : IDisposable
{
    private readonly Dictionary<DbTarget, Pool> _pools = [];
    private long _clock;
    private bool _disposed;

    public Pool Rent(DbTarget target)
    {
        Pool? pool,
            oldest = null;
        lock (_pools)
        {
            ObjectDisposedException.ThrowIf(_disposed, typeof(DbClient));
            if (!_pools.TryGetValue(target, out pool))
            {
                pool = new(target, open(target));
                if (_pools.Count >= capacity)
                    _pools.Remove(_pools.Values.MinBy(other => other.LastUse)!.Target, out oldest);
                _pools[target] = pool;
            }
            pool.LastUse = ++_clock;
            pool.AddReference();
        }
        oldest?.Release();
        return pool;
    }

    /// <summary>Removes a pool, so that the next call opens new connections.</summary>
    public void Discard(Pool pool)
    {
        lock (_pools)
        {
            if (_pools.GetValueOrDefault(pool.Target) != pool)
                return;
            _pools.Remove(pool.Target);
        }
        pool.Release();
    }

    public void Dispose()
    {
        Pool[] all;
        lock (_pools)
        {
            _disposed = true;
            all = [.. _pools.Values];
        }
        foreach (var pool in all)
            Discard(pool);
    }

    internal sealed class Pool(DbTarget target, Database database)
    {
        private int _referenceCount = 1; // The cache itself has the first reference.

        public DbTarget Target => target;

        public Database Database => database;

        public long LastUse { get; set; }

        public void AddReference() => Interlocked.Increment(ref _referenceCount);

        public void Release()
        {
            if (Interlocked.Decrement(ref _referenceCount) == 0)
                database.Dispose();
        }
    }
}
