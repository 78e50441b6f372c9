using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Engine;

namespace ContextEngine.Runtime.Filling;

/// <summary>The fills that are running for the records of one store client, across all requests of the process.</summary>
internal sealed class SharedFills
{
    private const int HistorySize = 1024;
    private const int MissesBeforeEarlyLease = 8;
    private static readonly ConditionalWeakTable<object, SharedFills> ByClient = [];

    private readonly Dictionary<(ClientKind, string), List<SharedFill>> _running = [];

    private readonly Dictionary<((ClientKind, string), Block), EarlyLease> _offers = [];

    // The write-throughs without a lease that are on their way to the store.
    private readonly Dictionary<TaskCompletionSource, (ClientKind, string)> _writes = [];

    // The misses since the last hit, by the hash of the load. It is only a hint, so collisions and races do no harm.
    private readonly byte[] _misses = new byte[64];

    // When records were last filled or deleted, in a fixed space: a newer event replaces an older one in the same slot.
    private Dictionary<int, (int Hash, long At)>? _history;

    public static SharedFills Of(object storeClient) => ByClient.GetValue(storeClient, static _ => new());

    public bool IsMissLikely(Block load) => MissesOf(load) >= MissesBeforeEarlyLease;

    public void NoteHit(Block load)
    {
        if (MissesOf(load) > 0)
            MissesOf(load) = 0;
    }

    public void NoteMiss(Block load) => MissesOf(load) = (byte)Math.Min(MissesOf(load) + 1, MissesBeforeEarlyLease);

    /// <summary>Offers a lease to the record's next fill, unless one is running or has an offer already.</summary>
    public bool TryOffer((ClientKind, string) record, Block load, EarlyLease lease)
    {
        lock (_running)
            return !_running.ContainsKey(record) && _offers.TryAdd((record, load), lease);
    }

    /// <summary>Removes and returns the record's offer. With <paramref name="only"/>, any other offer is left alone.</summary>
    public EarlyLease? TakeOffer((ClientKind, string) record, Block load, EarlyLease? only = null)
    {
        lock (_running)
            return _offers.TryGetValue((record, load), out var offer) && offer == (only ?? offer) && _offers.Remove((record, load))
                ? offer
                : null;
    }

    /// <summary>Joins the running fill with this identity, or registers a new one, which the caller must then run.</summary>
    public (SharedFill Fill, bool IsNew) Join(FillIdentity identity, Request request, bool canLeave)
    {
        lock (_running)
        {
            var fills = CollectionsMarshal.GetValueRefOrAddDefault(_running, identity.Store.Identity, out _) ??= [];
            foreach (var running in fills)
            {
                if (running.Waiters > 0 && running.Identity.Matches(identity))
                {
                    running.Waiters++;
                    return (running, false);
                }
            }
            fills.Add(new(identity, request, canLeave ? new() : null));
            return (fills[^1], true);
        }
    }

    /// <summary>Stops waiting for a fill. The last waiter cancels it, so one caller's cancellation affects no other.</summary>
    public async ValueTask LeaveAsync(SharedFill fill)
    {
        lock (_running)
        {
            if (--fill.Waiters > 0)
                return;
        }
        await fill.Cancellation!.CancelAsync().ConfigureAwait(false);
        await fill.Task.ConfigureAwait(false);
    }

    public void Finish(SharedFill fill, FillResult? result)
    {
        lock (_running)
        {
            if (_running.TryGetValue(fill.Record, out var fills) && fills.Remove(fill) && fills.Count == 0)
                _running.Remove(fill.Record);
            if (result is { Load: not null, Record: not null })
                Remember(HashCode.Combine(fill.Record, fill.Identity.Load));
        }
        fill.SetResult(result);
    }

    /// <summary>Keeps a record's running fills from being joined or written. Call it before and after the record is set or deleted.</summary>
    public void Void((ClientKind, string) record, bool isDelete)
    {
        lock (_running)
        {
            if (_running.Remove(record, out var fills))
                fills.ForEach(fill => fill.IsVoid = true);
            if (isDelete)
                Remember(record.GetHashCode());
        }
    }

    /// <summary>Registers a write-through that has no lease. Returns null if the fill is void; otherwise <see cref="EndWrite"/> must follow.</summary>
    public TaskCompletionSource? BeginWrite(SharedFill fill)
    {
        var write = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_running)
            return !fill.IsVoid && _writes.TryAdd(write, fill.Record) ? write : null;
    }

    public void EndWrite(TaskCompletionSource write)
    {
        lock (_running)
            _writes.Remove(write);
        write.SetResult();
    }

    /// <summary>Completes when the record's write-throughs that were too far along to be voided have ended.</summary>
    public Task WaitForWritesAsync((ClientKind, string) record)
    {
        lock (_running)
            return _writes.Count == 0
                ? Task.CompletedTask
                : Task.WhenAll(_writes.Where(write => write.Value == record).Select(write => write.Key.Task));
    }

    /// <summary>Whether the load is known to have filled the record after a <see cref="Stopwatch"/> timestamp.</summary>
    public bool WasFilledSince((ClientKind, string) record, Block load, long since) => HappenedSince(HashCode.Combine(record, load), since);

    /// <summary>Whether the record, or a field, is known to have been deleted after a <see cref="Stopwatch"/> timestamp.</summary>
    public bool WasDeletedSince((ClientKind, string) record, long since) => HappenedSince(record.GetHashCode(), since);

    private ref byte MissesOf(Block load) => ref _misses[RuntimeHelpers.GetHashCode(load) & (_misses.Length - 1)];

    private void Remember(int hash) => (_history ??= [])[hash & (HistorySize - 1)] = (hash, Stopwatch.GetTimestamp());

    private bool HappenedSince(int hash, long since)
    {
        lock (_running)
            return _history?.GetValueOrDefault(hash & (HistorySize - 1)) is var (known, at) && known == hash && at > since;
    }
}
