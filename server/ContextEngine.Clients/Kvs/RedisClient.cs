using System.Diagnostics.CodeAnalysis;
using ContextEngine.Runtime.Calls;
using StackExchange.Redis;

namespace ContextEngine.Clients;

/// <summary>
/// A client for Redis 6 or later, Redis Cluster or a compatible server. Share one instance: it connects on first use, and
/// reconnects after an outage. While the server does not answer, calls that can be cancelled fail at once.
/// </summary>
public sealed partial class RedisClient : ILeasingKvsClient, ICancellableClient, IDisposable
{
    private const int AttemptsBeforeBackoff = 3;

    private readonly RedisSessions _sessions;

    /// <summary>Creates the client without connecting.</summary>
    /// <param name="url"><c>redis://user:password@host:port/database</c>, or <c>rediss://</c> for TLS. For a cluster, use any node.</param>
    /// <param name="encoding">How values are written.</param>
    /// <exception cref="ClientException">The URL is malformed.</exception>
    public RedisClient(string url, KvsEncoding encoding = KvsEncoding.Json)
        : this(new RedisTarget(url, baseFolder: ""), encoding) { }

    /// <summary>Creates a client on the application's own connection, in its default database. The client never closes it.</summary>
    /// <param name="connection">The connection.</param>
    /// <param name="encoding">How values are written.</param>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The first parameters have unrelated types, so no call is ambiguous.")]
    public RedisClient(IConnectionMultiplexer connection, KvsEncoding encoding = KvsEncoding.Json)
    {
        ArgumentNullException.ThrowIfNull(connection);
        _sessions = new(connection);
        Encoding = encoding;
    }

    internal RedisClient(RedisTarget target, KvsEncoding encoding)
    {
        _sessions = new(target);
        Encoding = encoding;
    }

    internal KvsEncoding Encoding { get; }

    /// <summary>Whether the server, or a node of the cluster, is being skipped because it stopped answering.</summary>
    internal bool IsCircuitOpen => _sessions.IsCircuitOpen;

    /// <inheritdoc/>
    public async ValueTask<Value?> GetAsync(string key, CancellationToken cancellationToken = default)
    {
        var session = await _sessions.GetAsync(key, cancellationToken).ConfigureAwait(false);
        var read = session.SilenceCheck.IsCompleted
            ? session.GetAsync(key, cancellationToken)
            : GetUnlessSilentAsync(session, key, cancellationToken);
        return Decode(await read.ConfigureAwait(false));
    }

    /// <inheritdoc/>
    public async ValueTask SetAsync(string key, Value value, TimeSpan? ttl = null, CancellationToken cancellationToken = default)
    {
        KvsCodec.CheckTtl(ttl);
        var bytes = KvsCodec.Encode(value, Encoding);
        var session = await _sessions.GetAsync(key, cancellationToken).ConfigureAwait(false);
        await session.SetAsync(key, bytes, ttl, cancellationToken).ConfigureAwait(false);
    }

    /// <inheritdoc/>
    public async ValueTask<bool> DeleteAsync(string key, CancellationToken cancellationToken = default)
    {
        var session = await _sessions.GetAsync(key, cancellationToken).ConfigureAwait(false);
        return await session.DeleteAsync(key, cancellationToken).ConfigureAwait(false);
    }

    /// <inheritdoc/>
    public async ValueTask UpdateAsync(
        string key,
        Func<Value?, Value?> change,
        TimeSpan? ttl = null,
        CancellationToken cancellationToken = default
    ) => await SwapUntilDoneAsync(key, null, change, ttl, cancellationToken).ConfigureAwait(false);

    /// <summary>Closes the connections that the client opened.</summary>
    public void Dispose() => _sessions.Dispose();

    async ValueTask<KvsLeaseStatus?> ILeasingKvsClient.AcquireLeaseAsync(
        KvsLease lease,
        TimeSpan duration,
        CancellationToken cancellationToken
    )
    {
        var session = await _sessions.GetAsync(lease.Key, cancellationToken).ConfigureAwait(false);
        return await session.AcquireLeaseAsync(lease, duration, cancellationToken).ConfigureAwait(false) is var (token, entry)
            ? new(token, Decode(entry))
            : null;
    }

    ValueTask<bool> ILeasingKvsClient.FillAsync(
        KvsLease lease,
        Func<Value?, Value?> change,
        TimeSpan? ttl,
        CancellationToken cancellationToken
    ) => SwapUntilDoneAsync(lease.Key, lease, change, ttl, cancellationToken);

    async ValueTask<bool> ILeasingKvsClient.ReleaseLeaseAsync(KvsLease lease, CancellationToken cancellationToken)
    {
        var session = await _sessions.GetAsync(lease.Key, cancellationToken).ConfigureAwait(false);
        return await session.ReleaseLeaseAsync(lease, cancellationToken).ConfigureAwait(false);
    }

    private static Value? Decode(byte[]? bytes) => bytes is null ? null : KvsCodec.Decode(bytes);

    /// <summary>Reads while an earlier call is unanswered. If the connection turns out to be dead, the read stops waiting for it.</summary>
    private async ValueTask<RedisValue> GetUnlessSilentAsync(RedisSession session, string key, CancellationToken cancellationToken)
    {
        var check = session.SilenceCheck;
        var read = session.GetAsync(key, cancellationToken).AsTask();
        read.IgnoreFailure();
        if (await Task.WhenAny(read, check).ConfigureAwait(false) != read && _sessions.IsSilent(key))
            read = (await _sessions.GetAsync(key, cancellationToken).ConfigureAwait(false)).GetAsync(key, cancellationToken).AsTask();
        return await read.ConfigureAwait(false);
    }

    /// <summary>Updates an entry by compare-and-swap, under a lease if there is one. Returns false if that was lost.</summary>
    private async ValueTask<bool> SwapUntilDoneAsync(
        string key,
        KvsLease? lease,
        Func<Value?, Value?> change,
        TimeSpan? ttl,
        CancellationToken cancellationToken
    )
    {
        KvsCodec.CheckTtl(ttl);
        var session = await _sessions.GetAsync(key, cancellationToken).ConfigureAwait(false);

        // Assume that there is no entry. This saves a read in the most common update, which caches a loaded value.
        byte[]? current = null;
        for (var attempt = 0; ; attempt++)
        {
            if (change(Decode(current)) is { } value)
            {
                var bytes = KvsCodec.Encode(value, Encoding);
                var swap = lease is null
                    ? session.SwapAsync(key, current, bytes, ttl, cancellationToken)
                    : session.FillAsync(lease, current, bytes, ttl, cancellationToken);
                (var outcome, current) = await swap.ConfigureAwait(false);
                if (outcome != SwapOutcome.Conflict)
                    return outcome == SwapOutcome.Written;
            }
            // There is nothing to write. On the first attempt that result relies on the assumption above, so verify it.
            else if (attempt > 0 || (current = await ReadAsync().ConfigureAwait(false)) is null)
            {
                return lease is null || await session.ReleaseLeaseAsync(lease, cancellationToken).ConfigureAwait(false);
            }

            if (attempt < AttemptsBeforeBackoff)
                continue;
            await Task.Delay(Random.Shared.Next(Math.Min(attempt * 2, 50)), cancellationToken).ConfigureAwait(false);
            current = await ReadAsync().ConfigureAwait(false);
        }

        ValueTask<RedisValue> ReadAsync() =>
            lease is null ? session.GetForUpdateAsync(key, cancellationToken) : session.GetAsync(key, cancellationToken);
    }
}
