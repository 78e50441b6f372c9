using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Runtime.CompilerServices;
using StackExchange.Redis;

namespace ContextEngine.Clients;

/// <summary>A connection to Redis. Only this class and its helpers reference the driver, so it is not loaded until the first call.</summary>
internal sealed partial class RedisSession : IDisposable
{
    // Compare-and-swap. ARGV: the expected bytes, the new bytes, and the TTL in ms or 0. Returns 1, or the current value on a mismatch.
    private const string SwapScript = """
        local current = redis.call('GET', KEYS[1])
        if current ~= ARGV[1] then return current end
        if ARGV[3] == '0' then redis.call('SET', KEYS[1], ARGV[2], 'KEEPTTL') else redis.call('SET', KEYS[1], ARGV[2], 'PX', ARGV[3]) end
        return 1
        """;

    private static readonly TimeSpan CloseDelay = TimeSpan.FromSeconds(15);

    private readonly RedisTarget _target;
    private readonly IConnectionMultiplexer _connection;
    private readonly CircuitBreaker _breaker;
    private readonly RedisLeases _leases;
    private readonly IDatabase _database;

    // Null until the driver reconnects. Every call checks it, and IsEmpty takes all of an empty dictionary's locks.
    private ConcurrentDictionary<EndPoint, bool>? _unauthenticated;
    private volatile bool _broken;
    private volatile bool _isReplaced;
    private volatile bool _isDisposed;
    private volatile bool _scriptsDenied;

    private RedisSession(RedisTarget target, IConnectionMultiplexer connection, CircuitBreaker breaker)
    {
        _target = target;
        _connection = connection;
        _breaker = breaker;
        _database = connection.GetDatabase();
        _leases = new(_database);
        if (target.SentinelService is not null)
        {
            connection.ConnectionFailed += (_, _) => _broken = true; // The sentinels may have chosen another primary.
            // The loop belongs to no request, and must not keep its ambient state alive.
            using (ExecutionContext.SuppressFlow())
                _ = Task.Run(WatchSentinelsAsync);
        }
        else if (target.HasCredentials)
        {
            connection.ConnectionFailed += AuthenticateLater;
            connection.ConnectionRestored += AuthenticateLater;
        }
    }

    /// <summary>Completes when it is known whether a cancelled call was ever answered. Nobody waits for it before sending a command.</summary>
    public Task SilenceCheck { get; private set; } = Task.CompletedTask;

    public RedisTarget Target => _target;

    public static async Task<RedisSession> ConnectAsync(RedisTarget target, CircuitBreaker breaker) =>
        new(target, await RedisConnector.ConnectAsync(target).ConfigureAwait(false), breaker);

    /// <summary>Uses a connection that the application owns. Such a session must not be disposed.</summary>
    public static RedisSession Over(IConnectionMultiplexer connection, CircuitBreaker breaker) =>
        new(
            connection.GetEndPoints(configuredOnly: true).FirstOrDefault() switch
            {
                DnsEndPoint named => new(named.Host, named.Port),
                IPEndPoint numeric => new(numeric.Address.ToString(), numeric.Port),
                var other => new RedisTarget($"{other}", RedisTarget.DefaultPort),
            },
            connection,
            breaker
        );

    public bool IsUsable => !_broken && _connection.IsConnected;

    public bool CanReach(string key) => !_broken && _database.IsConnected(key);

    public ValueTask<RedisValue> GetAsync(string key, CancellationToken cancellationToken) =>
        RunAsync(key, () => _database.StringGetAsync(key), cancellationToken);

    /// <summary>The address of the cluster node that has the key, as far as this connection knows.</summary>
    public string NodeOf(string key) =>
        _connection
            .GetServers()
            .Select(server => server.ClusterConfiguration?.GetBySlot(key)?.EndPoint)
            .FirstOrDefault(node => node is not null)
            ?.ToString()
        ?? CircuitBreaker.WholeServer;

    /// <summary>Whether the key's node answers at all, be it with an error.</summary>
    public async Task<bool> AnswersAsync(string key)
    {
        Task answer = _database.KeyExistsAsync(key);
        await answer.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return answer.Exception?.InnerException is null or RedisServerException;
    }

    public ValueTask<bool> SetAsync(string key, byte[] bytes, TimeSpan? ttl, CancellationToken cancellationToken) =>
        RunAsync(key, () => _leases.VoidAndAsync(key, () => _database.StringSetAsync(key, bytes, Expiry(ttl))), cancellationToken);

    public ValueTask<bool> DeleteAsync(string key, CancellationToken cancellationToken) =>
        RunAsync(key, () => _leases.VoidAndAsync(key, () => _database.KeyDeleteAsync(key)), cancellationToken);

    /// <summary>Reads an entry in order to update it, which voids its leases even if nothing is then written.</summary>
    public ValueTask<RedisValue> GetForUpdateAsync(string key, CancellationToken cancellationToken) =>
        RunAsync(key, () => _leases.VoidAndAsync(key, () => _database.StringGetAsync(key)), cancellationToken);

    /// <summary>Writes the entry only if it still equals <paramref name="expected"/>. Otherwise returns its current value.</summary>
    public async ValueTask<(SwapOutcome Outcome, byte[]? Current)> SwapAsync(
        string key,
        byte[]? expected,
        byte[] bytes,
        TimeSpan? ttl,
        CancellationToken cancellationToken
    )
    {
        var (swapped, current) = await RunAsync(key, () => _leases.VoidAndAsync(key, Swap), cancellationToken).ConfigureAwait(false);
        return (swapped ? SwapOutcome.Written : SwapOutcome.Conflict, current);

        Task<(bool, byte[]?)> Swap()
        {
            if (expected is null)
                return AddAsync(key, bytes, ttl);
            return _scriptsDenied ? SwapByTransactionAsync(key, expected, bytes, ttl) : SwapByScriptAsync(key, expected, bytes, ttl);
        }
    }

    public ValueTask<(string Token, byte[]? Entry)?> AcquireLeaseAsync(
        KvsLease lease,
        TimeSpan duration,
        CancellationToken cancellationToken
    ) => RunAsync(lease.Key, () => _leases.AcquireAsync(lease, Milliseconds(duration)), cancellationToken);

    /// <summary>Like <see cref="SwapAsync"/>, but only while the lease is held, which it then releases.</summary>
    public ValueTask<(SwapOutcome Outcome, byte[]? Current)> FillAsync(
        KvsLease lease,
        byte[]? expected,
        byte[] bytes,
        TimeSpan? ttl,
        CancellationToken cancellationToken
    ) => RunAsync(lease.Key, () => _leases.FillAsync(lease, expected, bytes, Milliseconds(ttl)), cancellationToken);

    public ValueTask<bool> ReleaseLeaseAsync(KvsLease lease, CancellationToken cancellationToken) =>
        RunAsync(lease.Key, () => _leases.ReleaseAsync(lease), cancellationToken);

    /// <summary>Closes the connection after a delay, because calls to the healthy nodes of a cluster may still be running.</summary>
    public void CloseLater()
    {
        _isReplaced = true;
        _ = Task.Delay(_connection.IsConnected ? CloseDelay : TimeSpan.Zero).ContinueWith(_ => Dispose(), TaskScheduler.Default);
    }

    public void Dispose()
    {
        _isDisposed = true;
        _connection.Close(allowCommandsToComplete: false);
        _connection.Dispose();
    }

    private static long Milliseconds(TimeSpan? ttl) => (long)Math.Ceiling(ttl?.TotalMilliseconds ?? 0);

    private static Expiration Expiry(TimeSpan? ttl) =>
        ttl is not { } span ? Expiration.KeepTtl : new(span < TimeSpan.FromMilliseconds(1) ? TimeSpan.FromMilliseconds(1) : span);

    private async Task<(bool, byte[]?)> AddAsync(string key, byte[] bytes, TimeSpan? ttl) =>
        await _database
            .StringSetAsync(key, bytes, ttl is null ? Expiration.Default : Expiry(ttl), ValueCondition.NotExists)
            .ConfigureAwait(false)
            ? (true, null)
            : (false, (byte[]?)await _database.StringGetAsync(key).ConfigureAwait(false));

    private async Task<(bool, byte[]?)> SwapByScriptAsync(string key, byte[] expected, byte[] bytes, TimeSpan? ttl)
    {
        try
        {
            RedisValue[] arguments = [expected, bytes, Milliseconds(ttl)];
            var response = await _database
                .ScriptEvaluateAsync(SwapScript, [key], arguments, CommandFlags.NoScriptCache)
                .ConfigureAwait(false);
            return response.Resp2Type == ResultType.Integer ? (true, null) : (false, (byte[]?)response);
        }
        catch (RedisServerException error)
            when (error.Message.Contains("'eval'", StringComparison.OrdinalIgnoreCase)
                || error.Message.StartsWith("ERR unknown command", StringComparison.Ordinal)
            )
        {
            _scriptsDenied = true;
            return await SwapByTransactionAsync(key, expected, bytes, ttl).ConfigureAwait(false);
        }
    }

    /// <summary>Compare-and-swap for servers or users that cannot run scripts. It needs more round trips.</summary>
    [SuppressMessage("Usage", "SER301", Justification = "The single command that it suggests needs Redis 8.4.")]
    private async Task<(bool, byte[]?)> SwapByTransactionAsync(string key, byte[] expected, byte[] bytes, TimeSpan? ttl)
    {
        var transaction = _database.CreateTransaction();
        transaction.AddCondition(Condition.StringEqual(key, expected));
        var write = transaction.StringSetAsync(key, bytes, Expiry(ttl));
        return await transaction.ExecuteAsync().ConfigureAwait(false)
            ? (await write.ConfigureAwait(false), null)
            : (false, (byte[]?)await _database.StringGetAsync(key).ConfigureAwait(false));
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<T> RunAsync<T>(string key, Func<Task<T>> call, CancellationToken cancellationToken)
    {
        var startedAt = Stopwatch.GetTimestamp();
        Task? pending = null;
        try
        {
            if (_unauthenticated is { IsEmpty: false })
                await (pending = AuthenticateAsync()).WaitAsync(cancellationToken).ConfigureAwait(false);
            var command = call();
            pending = command;
            return await command.WaitAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            SilenceCheck = CheckSilenceAsync(key, pending!, startedAt);
            throw;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // After a failover the old primary still responds, but as a replica. Reconnecting finds the new primary.
            var isReplica = error is RedisConnectionException or RedisCommandException && ReachesOnlyReplicas();
            if (isReplica || error is RedisTimeoutException || error.Message.Contains("READONLY", StringComparison.Ordinal))
                _broken = true;
            if (error is RedisTimeoutException && !_isReplaced)
                _breaker.Open(NodeOf(key), key);
            if (isReplica)
                throw RedisErrors.Replica(_target);
            throw RedisErrors.Translate(_target, error) ?? ClientErrors.ConnectionLost(_target.ToString());
        }
    }

    /// <summary>Whether the driver refused a write because it knows no primary, which it reports as having no connection.</summary>
    private bool ReachesOnlyReplicas() => Array.TrueForAll(_connection.GetServers(), server => server.IsConnected && server.IsReplica);

    private async Task WatchSentinelsAsync()
    {
        var primary = _connection.GetEndPoints(configuredOnly: true)[0];
        if (await RedisSentinels.WaitForFailoverAsync(_target, primary, () => _broken || _isDisposed).ConfigureAwait(false))
            _broken = true;
    }

    private void AuthenticateLater(object? sender, ConnectionFailedEventArgs change)
    {
        if (change.EndPoint is { } endpoint)
            LazyInitializer.EnsureInitialized(ref _unauthenticated, static () => new())[endpoint] = true;
    }

    /// <summary>Checks the credentials on each server that the driver has reconnected to, since the user may no longer exist there.</summary>
    private async Task AuthenticateAsync()
    {
        foreach (var server in _connection.GetServers())
        {
            if (!server.IsConnected || !_unauthenticated!.ContainsKey(server.EndPoint))
                continue;
            await RedisConnector.AuthenticateAsync(server, _target).ConfigureAwait(false);
            _unauthenticated.TryRemove(server.EndPoint, out _);
        }
    }

    // The cancelled command serves as the probe, since Redis answers a connection's commands in order.
    private async Task CheckSilenceAsync(string key, Task command, long startedAt)
    {
        if (await CircuitBreaker.StaysSilentAsync(command, startedAt).ConfigureAwait(false) && !_isReplaced)
            _breaker.Open(NodeOf(key), key);
    }
}
