using System.Diagnostics;
using System.Globalization;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Engine;
using ContextEngine.Runtime.Stores;

namespace ContextEngine.Runtime.Filling;

/// <summary>One fill's use of a lease, as in "Scaling Memcache at Facebook". Taking and releasing it are not steps of the trace.</summary>
internal sealed class Lease(Request request, Context context, Endpoint store, ILeasingKvsClient client, string name)
{
    private static readonly TimeSpan MinDuration = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan MaxDuration = TimeSpan.FromHours(1);
    private static readonly TimeSpan MinPause = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan MaxPause = TimeSpan.FromMilliseconds(50);

    private KvsLease _lease = new(store.StoreKey.Text!, name, NewToken());
    private bool _isShared;

    /// <summary>Why the lease could not be taken, if the store failed.</summary>
    public ErrorInfo? Error { get; private set; }

    /// <summary>A <see cref="Stopwatch"/> timestamp after which every <c>set</c> and <c>delete</c> is sure to void the lease.</summary>
    public long HeldSince { get; private set; }

    // The lease must outlast the load, or a slow source could never be cached. Nobody waits this long for it.
    private TimeSpan Duration =>
        request.Options.Timeout is var timeout && timeout > TimeSpan.Zero && timeout < MaxDuration ? timeout + MinDuration : MaxDuration;

    /// <summary>Whether other processes can change the request's KVS records, so that only a lease tells of their changes.</summary>
    public static bool IsNeeded(Request request) =>
        request.Calls.Clients.Kvs is ILeasingKvsClient and not IInProcessKvsClient && !request.Options.DryRun;

    /// <summary>Returns null if the store has no leases.</summary>
    public static Lease? For(Request request, Context context, Endpoint store, Block load) =>
        store.Client == ClientKind.Kvs && request.Calls.Clients.Kvs is ILeasingKvsClient client && !request.Options.DryRun
            ? new(request, context, store, client, load.DeclaredOn.Path)
            : null;

    /// <summary>
    /// Takes the lease. If it is held, waits briefly for the holder, and then shares its token, so that a holder that died or is slow
    /// stops nobody. Returns the record and when it was read, or null if there is no lease.
    /// </summary>
    /// <param name="isDone">Whether there is no more reason to wait, given the current record.</param>
    public async ValueTask<(Value? Record, long ReadAt)?> AcquireAsync(Func<Value?, bool> isDone)
    {
        var startedAt = Stopwatch.GetTimestamp();
        string? firstHolder = null;
        while (true)
        {
            var readAt = Stopwatch.GetTimestamp();
            string? holder = null;
            var (record, error) = await CallAsync(context, TraceActions.StoreRead, async token =>
                {
                    var status = await client.AcquireLeaseAsync(_lease, Duration, token).ConfigureAwait(false);
                    holder = status?.Token;
                    return status?.Entry;
                })
                .ConfigureAwait(false);
            Error = error;
            if (error is not null || holder is null)
                return null;
            if (holder != firstHolder)
                HeldSince = Stopwatch.GetTimestamp();
            PendingLeases.End(context);

            // A new holder means that the first one left no record, as when the row does not exist. Waiting again would form a queue.
            var waited = Stopwatch.GetElapsedTime(startedAt);
            if (holder == _lease.Token || isDone(record) || holder != (firstHolder ??= holder) || IsOverdue(holder, waited))
            {
                _isShared = holder != _lease.Token;
                _lease = new(_lease.Key, name, holder);
                return (record, readAt);
            }
            var pause = TimeSpan.FromTicks(Math.Clamp(waited.Ticks / 4, MinPause.Ticks, MaxPause.Ticks));
            await Task.Delay(pause, context.Cancellation).ConfigureAwait(false);
            _lease = new(_lease.Key, name, NewToken());
        }
    }

    /// <summary>Asks for the lease once. The status is null if the store refused, although it may still serve a plain read.</summary>
    public async ValueTask<(KvsLeaseStatus? Status, bool IsHeld)> TryTakeAsync(CancellationToken token)
    {
        try
        {
            var status = await client.AcquireLeaseAsync(_lease, Duration, token).ConfigureAwait(false);
            return (status, status?.Token == _lease.Token);
        }
        catch (ClientException)
        {
            return default;
        }
    }

    /// <summary>Continues a lease that a read of this process took.</summary>
    public void Adopt(string token) => (_lease, HeldSince) = (new(_lease.Key, name, token), Stopwatch.GetTimestamp());

    /// <summary>Writes the record if the lease is still valid. Returns whether it was, and the new record if it changed.</summary>
    public async ValueTask<(bool IsHeld, Value? Changed)> FillAsync(Func<Value?, Value?> change, CancellationToken token)
    {
        Value? changed = null;
        var isHeld = await client.FillAsync(_lease, Change, store.Ttl, token).ConfigureAwait(false);
        return (isHeld, isHeld ? changed : null);

        Value? Change(Value? current) => changed = change(current) is { } record ? RecordLimits.Check(record) : null;
    }

    /// <summary>Returns whether the lease was still valid.</summary>
    public async ValueTask<bool> ReleaseAsync() => (await ReleaseAsync(context).ConfigureAwait(false)).Value is not null;

    /// <summary>Releases the lease in the background, so that others need not wait for it.</summary>
    public void Abandon()
    {
        // A scoped client must not be called after its request, and a shared token is still in use.
        if (!_isShared && !request.Calls.Limiter.IsScoped(ClientKind.Kvs))
            _ = ReleaseAsync(context with { Cancellation = default }).AsTask();
    }

    /// <summary>A random number and the Unix time in milliseconds.</summary>
    private static string NewToken() =>
        string.Create(CultureInfo.InvariantCulture, $"{Random.Shared.NextInt64():x}@{DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()}");

    // The wait counts from when the holder took the lease. Otherwise requests that give up sooner would never get past a dead holder.
    // A wrong clock can only shorten the wait, which costs a second load.
    private bool IsOverdue(string holder, TimeSpan waited) =>
        waited >= request.Options.LeaseWait
        || (
            long.TryParse(holder.AsSpan(holder.IndexOf('@') + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var takenAt)
            && DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() - takenAt >= request.Options.LeaseWait.TotalMilliseconds
        );

    private ValueTask<ClientResult> ReleaseAsync(Context caller) =>
        CallAsync(caller, TraceActions.StoreWrite, async token =>
            await client.ReleaseLeaseAsync(_lease, token).ConfigureAwait(false) ? Value.Null : null
        );

    private ValueTask<ClientResult> CallAsync(Context caller, string action, ClientOperation operation) =>
        request.Calls.RunUntracedAsync(caller, new(action, context.Key, store), operation);
}
