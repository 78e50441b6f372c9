using ContextEngine.Manifests.Language;

namespace ContextEngine.Clients;

/// <summary>An LRU cache of connection pools, one per target. An evicted pool is closed when its last call finishes.</summary>
internal sealed class DatabasePools(DbClientOptions options, Func<DbTarget, Database> open) : IDisposable
{
    private readonly int _capacity = options.MaxPools;
    private readonly (int PerServer, int PerPool) _maxConnections = (options.MaxConnectionsPerServer, options.MaxConnectionsPerPool);
    private readonly Dictionary<string, ConnectionBudget> _budgets = new(StringComparer.OrdinalIgnoreCase);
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
                var database = open(target);
                pool = new(target, database, BudgetOf(target)?.Join(database.CloseIdleAsync));
                if (_pools.Count >= _capacity)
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

    /// <summary>The budget of the target's server. SQLite has no server.</summary>
    private ConnectionBudget? BudgetOf(DbTarget target)
    {
        if (target.Driver == DbDriver.Sqlite)
            return null;
        if (_budgets.TryGetValue(target.Servers, out var budget))
            return budget;
        foreach (var (server, _) in _budgets.Where(other => other.Value.IsUnused).ToList())
            _budgets.Remove(server);
        return _budgets[target.Servers] = new(_maxConnections.PerServer, _maxConnections.PerPool);
    }

    internal sealed class Pool(DbTarget target, Database database, ConnectionBudget.Share? share)
    {
        private int _referenceCount = 1; // The cache itself has the first reference.

        public DbTarget Target => target;

        public Database Database => database;

        public long LastUse { get; set; }

        public void AddReference() => Interlocked.Increment(ref _referenceCount);

        public void Release()
        {
            if (Interlocked.Decrement(ref _referenceCount) > 0)
                return;
            database.Dispose();
            share?.Leave();
        }

        /// <summary>Runs a call when the server's budget has a connection for it.</summary>
        public async Task<T> RunAsync<T>(DbClient.Call<T> call, CancellationToken cancellationToken)
        {
            if (share is not null)
                await share.AcquireAsync(cancellationToken).ConfigureAwait(false);
            try
            {
                return await call(database, cancellationToken).ConfigureAwait(false);
            }
            finally
            {
                share?.Release();
            }
        }
    }
}
