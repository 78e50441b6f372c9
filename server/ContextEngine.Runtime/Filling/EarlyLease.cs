using System.Diagnostics;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Engine;

namespace ContextEngine.Runtime.Filling;

/// <summary>
/// Saves a round trip where a miss is likely: the read itself takes the lease, and the next fill of the record in this process uses
/// it. Records that mostly hit keep their plain read, which costs the server less.
/// </summary>
internal sealed class EarlyLease(SharedFills fills, Lease lease, Endpoint store, Block load)
{
    private readonly TaskCompletionSource<string?> _token = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>A <see cref="Stopwatch"/> timestamp from before the read.</summary>
    public long ReadAt { get; } = Stopwatch.GetTimestamp();

    /// <summary>The token, if the read missed and got the lease.</summary>
    public Task<string?> Token => _token.Task;

    /// <summary>Returns null unless the key's last reads missed and the record has no lease or fill in this process yet.</summary>
    public static EarlyLease? For(Request request, Context context, Endpoint store)
    {
        if (!store.Traits.HasTtl || context.Key.CoveringLoad is not { } load || request.Calls.Clients.Kvs is not ILeasingKvsClient)
            return null;
        var fills = request.FillsOf(store.Client);
        if (!fills.IsMissLikely(load) || request.Records.IsRead(store) || Lease.For(request, context, store, load) is not { } lease)
            return null;
        var early = new EarlyLease(fills, lease, store, load);
        return fills.TryOffer(store.Identity, load, early) ? early : null;
    }

    public async ValueTask<Value?> ReadAsync(CancellationToken cancellation)
    {
        var (status, isHeld) = await lease.TryTakeAsync(cancellation).ConfigureAwait(false);
        if (status is not { Entry: null })
            fills.NoteHit(load);
        if (isHeld && status!.Entry is not null)
            lease.Abandon();
        _token.TrySetResult(isHeld && status!.Entry is null ? status.Token : null);
        return status is null ? await store.GetAsync(cancellation).ConfigureAwait(false) : status.Entry;
    }

    /// <summary>Ends the read. If it failed or never ran, a fill must not wait for it, and the server may have granted the lease.</summary>
    public void EndRead()
    {
        if (_token.TrySetResult(null))
            lease.Abandon();
    }

    /// <summary>Releases the lease unless a fill has used it.</summary>
    public void Withdraw()
    {
        if (fills.TakeOffer(store.Identity, load, this) is not null && Token is { IsCompleted: true, Result: not null })
            lease.Abandon();
    }
}
