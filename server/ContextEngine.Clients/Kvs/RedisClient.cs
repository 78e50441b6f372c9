namespace ContextEngine.Clients;

/// <summary>
/// A client for Redis 6 or later, Redis Cluster or a compatible server. Share one instance: it connects on first use, and
/// reconnects after an outage.
/// </summary>
public sealed partial class RedisClient : IKvsClient, IDisposable
{
    private const int AttemptsBeforeBackoff = 3;

    private readonly RedisTarget _target;
    private readonly Lock _gate = new();
    private RedisSession? _session;
    private Task<RedisSession>? _connecting;
    private bool _disposed;

    /// <summary>Creates the client without connecting.</summary>
    /// <param name="url"><c>redis://user:password@host:port/database</c>, or <c>rediss://</c> for TLS. For a cluster, use any node.</param>
    /// <param name="encoding">How values are written.</param>
    /// <exception cref="ClientException">The URL is malformed.</exception>
    public RedisClient(string url, KvsEncoding encoding = KvsEncoding.Json)
        : this(new RedisTarget(url, baseFolder: ""), encoding) { }

    internal RedisClient(RedisTarget target, KvsEncoding encoding)
    {
        _target = target;
        Encoding = encoding;
    }

    internal KvsEncoding Encoding { get; }

    /// <inheritdoc/>
    public async ValueTask<Value?> GetAsync(string key, CancellationToken cancellationToken = default)
    {
        var session = await GetSessionAsync(key, cancellationToken).ConfigureAwait(false);
        return Decode(await session.GetAsync(key, cancellationToken).ConfigureAwait(false));
    }

    /// <inheritdoc/>
    public async ValueTask SetAsync(string key, Value value, TimeSpan? ttl = null, CancellationToken cancellationToken = default)
    {
        KvsCodec.CheckTtl(ttl);
        var bytes = KvsCodec.Encode(value, Encoding);
        var session = await GetSessionAsync(key, cancellationToken).ConfigureAwait(false);
        await session.SetAsync(key, bytes, ttl, cancellationToken).ConfigureAwait(false);
    }

    /// <inheritdoc/>
    public async ValueTask<bool> DeleteAsync(string key, CancellationToken cancellationToken = default)
    {
        var session = await GetSessionAsync(key, cancellationToken).ConfigureAwait(false);
        return await session.DeleteAsync(key, cancellationToken).ConfigureAwait(false);
    }

    /// <inheritdoc/>
    public async ValueTask UpdateAsync(
        string key,
        Func<Value?, Value?> change,
        TimeSpan? ttl = null,
        CancellationToken cancellationToken = default
    )
    {
        KvsCodec.CheckTtl(ttl);
        var session = await GetSessionAsync(key, cancellationToken).ConfigureAwait(false);

        // Assume that there is no entry. This saves a read in the most common update, which caches a loaded value.
        byte[]? current = null;
        for (var attempt = 0; ; attempt++)
        {
            if (change(Decode(current)) is { } value)
            {
                var bytes = KvsCodec.Encode(value, Encoding);
                (var swapped, current) = await session.SwapAsync(key, current, bytes, ttl, cancellationToken).ConfigureAwait(false);
                if (swapped)
                    return;
            }
            else
            {
                // There is nothing to write. On the first attempt that result relies on the assumption above, so verify it.
                if (attempt > 0)
                    return;
                current = await session.GetAsync(key, cancellationToken).ConfigureAwait(false);
                if (current is null)
                    return;
            }

            if (attempt < AttemptsBeforeBackoff)
                continue;
            await Task.Delay(Random.Shared.Next(Math.Min(attempt * 2, 50)), cancellationToken).ConfigureAwait(false);
            current = await session.GetAsync(key, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Closes the connections.</summary>
    public void Dispose()
    {
        lock (_gate)
            _disposed = true;
        _session?.Dispose();
    }

    private static Value? Decode(byte[]? bytes) => bytes is null ? null : KvsCodec.Decode(bytes);

    /// <summary>
    /// Returns a session that can reach the key. The driver reconnects only after a delay, so a broken session is replaced at once.
    /// </summary>
    private async ValueTask<RedisSession> GetSessionAsync(string key, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        ObjectDisposedException.ThrowIf(_disposed, this);
        var session = _session;
        if (session is not null)
        {
            await session.Probe.WaitAsync(cancellationToken).ConfigureAwait(false);
            if (session.CanReach(key))
                return session;
        }

        Task<RedisSession> connecting;
        lock (_gate)
        {
            if (_session != session)
                return _session!;
            if (_connecting is not { IsCompleted: false })
                _connecting = StartConnecting(key);
            connecting = _connecting;
        }
        try
        {
            return await connecting.WaitAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            // The attempt may be stuck, so let the next call start a new one.
            lock (_gate)
                _connecting = _connecting == connecting ? null : _connecting;
            throw;
        }
    }

    private Task<RedisSession> StartConnecting(string key) => Task.Run(() => ConnectAsync(key));

    private async Task<RedisSession> ConnectAsync(string key)
    {
        var fresh = await RedisSession.ConnectAsync(_target).ConfigureAwait(false);
        lock (_gate)
        {
            // While one cluster node is down, a new connection is no better than the old one.
            if (!_disposed && (fresh.CanReach(key) || _session?.IsUsable != true))
            {
                _session?.CloseLater();
                return _session = fresh;
            }
        }
        fresh.Dispose();
        return _session ?? fresh;
    }
}
