using System.Diagnostics;
using StackExchange.Redis;

namespace ContextEngine.Clients;

/// <summary>Provides a client's session: connects on first use, replaces a session that broke, and fails at once while a circuit is open.</summary>
internal sealed class RedisSessions : IDisposable
{
    private readonly RedisTarget _target;
    private readonly CircuitBreaker _breaker;
    private readonly bool _isBorrowed;
    private readonly Lock _gate = new();
    private volatile RedisSession? _session;
    private Task<RedisSession>? _connecting;
    private volatile bool _wasDown;
    private bool _disposed;

    public RedisSessions(RedisTarget target)
    {
        _target = target;
        _breaker = new(async key => (await ConnectAsync(key, _session).ConfigureAwait(false)).IsFresh);
    }

    /// <summary>Uses the application's connection, which reconnects by itself and is never closed here.</summary>
    public RedisSessions(IConnectionMultiplexer connection)
    {
        _breaker = new(key => _session!.AnswersAsync(key));
        _session = RedisSession.Over(connection, _breaker);
        _target = _session.Target;
        _isBorrowed = true;
    }

    public RedisTarget Target => _target;

    public bool IsCircuitOpen => _breaker.IsAnyOpen;

    /// <summary>Returns a session that can reach the key. The driver reconnects only after a delay, so a broken session is replaced at once.</summary>
    public ValueTask<RedisSession> GetAsync(string key, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        ObjectDisposedException.ThrowIf(_disposed, typeof(RedisClient));
        var session = _session;
        var isSilent = IsSilent(key);
        // A caller that cannot be cancelled has no deadline to protect, so it may try the server.
        if (isSilent && cancellationToken.CanBeCanceled)
            throw ClientErrors.Failed(
                $"{_target} has stopped answering, so it is skipped until it answers again.",
                "Check that the server is running and that no firewall blocks it. The client reconnects by itself."
            );
        return _isBorrowed || (!isSilent && session?.CanReach(key) == true)
            ? new(session!)
            : ReconnectAsync(key, session, cancellationToken);
    }

    public bool IsSilent(string key) => _breaker.IsAnyOpen && _breaker.IsOpen(NodeOf(key));

    public void Dispose()
    {
        lock (_gate)
            _disposed = true;
        _breaker.Dispose();
        if (!_isBorrowed)
            _session?.Dispose();
    }

    private string NodeOf(string key) => _session?.NodeOf(key) ?? CircuitBreaker.WholeServer;

    private async ValueTask<RedisSession> ReconnectAsync(string key, RedisSession? old, CancellationToken cancellationToken)
    {
        var startedAt = Stopwatch.GetTimestamp();
        Task<RedisSession> connecting;
        lock (_gate)
        {
            if (_session != old)
                return _session!;
            if (_connecting is not { IsCompleted: false })
                _connecting = Task.Run(async () => (await ConnectAsync(key, old).ConfigureAwait(false)).Session, CancellationToken.None);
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
            _ = CheckSilenceAsync();
            throw;
        }
        catch (ClientException) when (Stopwatch.GetElapsedTime(startedAt) > CircuitBreaker.SilenceLimit * 2)
        {
            // The driver's own timeout came before the caller's.
            _breaker.Open(NodeOf(key), key);
            throw;
        }

        async Task CheckSilenceAsync()
        {
            if (await CircuitBreaker.StaysSilentAsync(connecting, startedAt).ConfigureAwait(false) && _session == old)
                _breaker.Open(NodeOf(key), key);
        }
    }

    /// <summary>Connects, and replaces <paramref name="old"/>. <c>IsFresh</c> is whether the new connection reaches the key.</summary>
    private async Task<(RedisSession Session, bool IsFresh)> ConnectAsync(string key, RedisSession? old)
    {
        RedisSession fresh;
        try
        {
            if (_wasDown)
                await RedisConnector.ThrowIfRefusedAsync(_target).ConfigureAwait(false);
            fresh = await RedisSession.ConnectAsync(_target, _breaker).ConfigureAwait(false);
            _wasDown = false;
        }
        catch (ClientException)
        {
            _wasDown = true;
            throw;
        }

        var reaches = fresh.CanReach(key);
        lock (_gate)
        {
            // While one cluster node is down, a new connection is no better than the old one.
            var isBetter = reaches && (_session == old || !_session!.CanReach(key));
            if (!_disposed && (isBetter || _session?.IsUsable != true))
            {
                _session?.CloseLater();
                return (_session = fresh, reaches);
            }
        }
        fresh.Dispose();
        return (_session ?? fresh, reaches);
    }
}
