using System.Collections.Concurrent;
using System.Diagnostics;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Clients;

/// <summary>
/// Keeps calls away from a server that has stopped answering, with one circuit for each node of a cluster. A server that refuses
/// connections opens no circuit, because its calls fail at once anyway. Recovery is tried in the background, so no caller waits for it.
/// </summary>
/// <param name="tryAgain">Contacts the node of a key, and returns whether it answered.</param>
internal sealed class CircuitBreaker(Func<string, Task<bool>> tryAgain) : IDisposable
{
    /// <summary>The name of the only node of a server that is not a cluster.</summary>
    public const string WholeServer = "";

    /// <summary>How long a call must go unanswered to open the circuit. It is below the default timeout of a store.</summary>
    public static readonly TimeSpan SilenceLimit = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);

    // An attempt on a cluster connects to every node.
    private static readonly TimeSpan ClusterRetryInterval = TimeSpan.FromSeconds(2);
    private static int _openInProcess;

    private readonly ConcurrentDictionary<string, TaskCompletionSource> _open = new();
    private int _openCount;
    private volatile bool _isDisposed;

    static CircuitBreaker() =>
        Metrics.Meter.CreateObservableGauge(
            "context_engine.redis.open_circuits",
            () => Volatile.Read(ref _openInProcess),
            "{circuit}",
            "The Redis servers and cluster nodes that are being skipped because they stopped answering."
        );

    public bool IsAnyOpen => Volatile.Read(ref _openCount) > 0;

    public bool IsOpen(string node) => _open.ContainsKey(node) || _open.ContainsKey(WholeServer);

    /// <summary>Whether a call that its caller gave up on stays unanswered until the limit. It completes at once if that has passed.</summary>
    /// <param name="call">The call.</param>
    /// <param name="startedAt">Its <see cref="Stopwatch"/> timestamp.</param>
    public static async Task<bool> StaysSilentAsync(Task call, long startedAt)
    {
        call.IgnoreFailure();
        var left = SilenceLimit - Stopwatch.GetElapsedTime(startedAt);
        if (left > TimeSpan.Zero)
            await call.WaitAsync(left).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return !call.IsCompleted;
    }

    /// <param name="node">The node that does not answer.</param>
    /// <param name="key">One of its keys.</param>
    public void Open(string node, string key)
    {
        var closed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        if (!_open.TryAdd(node, closed))
            return;
        Count(1);
        // The attempts belong to no request, and must not keep its ambient state alive.
        using (ExecutionContext.SuppressFlow())
            _ = Task.Run(() => RecoverAsync(node, key, closed));
    }

    public void Dispose() => _isDisposed = true;

    private async Task RecoverAsync(string node, string key, TaskCompletionSource closed)
    {
        // Attempts overlap, because one that began during the outage may never finish.
        while (!closed.Task.IsCompleted && !_isDisposed)
        {
            _ = AttemptAsync(key, closed);
            await closed
                .Task.WaitAsync(node == WholeServer ? RetryInterval : ClusterRetryInterval)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        _open.TryRemove(node, out _);
        Count(-1);
    }

    // A quick failure also ends the silence. Callers then get the real error, such as a wrong password.
    private async Task AttemptAsync(string key, TaskCompletionSource closed)
    {
        var startedAt = Stopwatch.GetTimestamp();
        var attempt = tryAgain(key);
        await ((Task)attempt).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (
            (attempt.IsCompletedSuccessfully && await attempt.ConfigureAwait(false))
            || Stopwatch.GetElapsedTime(startedAt) < SilenceLimit / 2
        )
            closed.TrySetResult();
    }

    private void Count(int change)
    {
        Interlocked.Add(ref _openCount, change);
        Interlocked.Add(ref _openInProcess, change);
    }
}
