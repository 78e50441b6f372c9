namespace ContextEngine.Clients;

/// <summary>
/// Redis 6 or later, a cluster of it, or a compatible server. Share one: it connects on first use, and again after an outage.
/// </summary>
public sealed class RedisClient : IKvsClient, IDisposable
{
    private const int AttemptsBeforePausing = 3;

    private readonly RedisTarget _target;
    private readonly Lock _gate = new();
    private RedisSession? _session;
    private Task<RedisSession>? _connecting;
    private bool _disposed;

    /// <summary>Makes the client, without connecting.</summary>
    /// <param name="url"><c>redis://user:password@host:port/database</c>, or <c>rediss://</c> for TLS. Of a cluster, name any node.</param>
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
        var session = await SessionAsync(key, cancellationToken).ConfigureAwait(false);
        return Decode(await session.GetAsync(key, cancellationToken).ConfigureAwait(false));
    }

    /// <inheritdoc/>
    public async ValueTask SetAsync(string key, Value value, TimeSpan? ttl = null, CancellationToken cancellationToken = default)
    {
        KvsCodec.CheckTtl(ttl);
        var bytes = KvsCodec.Encode(value, Encoding);
        var session = await SessionAsync(key, cancellationToken).ConfigureAwait(false);
        await session.SetAsync(key, bytes, ttl, cancellationToken).ConfigureAwait(false);
    }

    /// <inheritdoc/>
    public async ValueTask<bool> DeleteAsync(string key, CancellationToken cancellationToken = default)
    {
        var session = await SessionAsync(key, cancellationToken).ConfigureAwait(false);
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
        var session = await SessionAsync(key, cancellationToken).ConfigureAwait(false);

        // Guess that there is no entry. That saves a write-through, the commonest update, its read.
        byte[]? present = null;
        for (var attempt = 0; ; attempt++)
        {
            if (change(Decode(present)) is { } value)
            {
                var bytes = KvsCodec.Encode(value, Encoding);
                (var swapped, present) = await session.SwapAsync(key, present, bytes, ttl, cancellationToken).ConfigureAwait(false);
                if (swapped)
                    return;
            }
            else
            {
                // Nothing is to be written, which is final unless it rested on the guess.
                if (attempt > 0)
                    return;
                present = await session.GetAsync(key, cancellationToken).ConfigureAwait(false);
                if (present is null)
                    return;
            }

            if (attempt < AttemptsBeforePausing)
                continue;
            await Task.Delay(Random.Shared.Next(Math.Min(attempt * 2, 50)), cancellationToken).ConfigureAwait(false);
            present = await session.GetAsync(key, cancellationToken).ConfigureAwait(false);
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

    /// <summary>The driver reconnects by itself, but at its own pace. Connecting anew makes the very next call work.</summary>
    private async ValueTask<RedisSession> SessionAsync(string key, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        ObjectDisposedException.ThrowIf(_disposed, this);
        var session = _session;
        if (session is not null)
        {
            await session.Probe.WaitAsync(cancellationToken).ConfigureAwait(false);
            if (session.Reaches(key))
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
            // The attempt may be stuck, so the next call makes its own.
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
            // While one node of a cluster is down, a new connection is no better than the old.
            if (!_disposed && (fresh.Reaches(key) || _session?.IsUsable != true))
            {
                _session?.Retire();
                return _session = fresh;
            }
        }
        fresh.Dispose();
        return _session ?? fresh;
    }
}
