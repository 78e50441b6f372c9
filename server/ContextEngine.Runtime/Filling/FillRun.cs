using System.Diagnostics;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Engine;
using ContextEngine.Runtime.Validation;

namespace ContextEngine.Runtime.Filling;

/// <summary>Runs one fill: takes the lease, runs the load and writes its result to the record. It may outlive the request that started it.</summary>
internal sealed class FillRun(Request request, Context starter, CachedRecord record, SharedFills fills, SharedFill fill)
{
    private readonly Context _context = fill.Cancellation is { } cancellation
        ? starter with
        {
            Cancellation = cancellation.Token,
        }
        : starter;
    private readonly Endpoint _store = fill.Identity.Store;
    private readonly Block _load = fill.Identity.Load;
    private readonly Key _owner = fill.Identity.Owner;
    private Lease? _lease;

    // When the fill or its load started, whichever was first. Nothing newer is known of a result without a valid lease.
    private long _startedAt = fill.StartedAt;

    // If the store failed, there is no telling what the record contains or whether it changes during the load.
    private bool _canWrite = record.Result?.Error is null;

    /// <summary>The highest key that both the record and the load contain.</summary>
    private Key Top => _owner.Contains(_load.Owner) ? _load.Owner : _owner;

    /// <summary>Returns null if the fill was cancelled.</summary>
    public async Task<FillResult?> RunAsync()
    {
        FillResult? result = null;
        try
        {
            result = await FillAsync().ConfigureAwait(false);
            return result = fill.IsVoid || !_canWrite ? result with { CurrentAt = _startedAt } : result;
        }
        catch (OperationCanceledException)
        {
            _lease?.Abandon();
            return null;
        }
        finally
        {
            fills.Finish(fill, result);
        }
    }

    private async ValueTask<FillResult> FillAsync()
    {
        var earlierLoad = request.Loads.Find(_context, _load, fill.Identity.Bindings);
        // This request may have finished the same fill since the caller looked.
        if (record.WriteThroughOf(_load) is not null)
            return new(await LoadAsync().ConfigureAwait(false), null, long.MaxValue);

        _lease = _canWrite ? Lease.For(request, _context, _store, _load) : null;
        var (current, readAt) = await ReadAgainAsync(isLoaded: earlierLoad is not null).ConfigureAwait(false);
        if (earlierLoad is null && IsHit(current))
        {
            await ReleaseAsync().ConfigureAwait(false);
            record.Update(_context, _load, null, current);
            return new(null, current, readAt);
        }

        if (_lease is not null && current is null)
            fills.NoteMiss(_load);
        var result = await LoadAsync().ConfigureAwait(false);
        VoidIfOlderThanLease(request.Loads.Find(_context, _load, fill.Identity.Bindings) ?? earlierLoad);
        if (result.Value is not { } loaded)
        {
            var releasedAt = await ReleaseAsync().ConfigureAwait(false);
            if (result.Error!.Cause != StateErrorCause.NotFound)
                return new(result, null, long.MaxValue);
            // A later outage must not bring back a row that no longer exists.
            if (_store.Stale is not null && _canWrite)
                await StaleCopies.DeleteAsync(request, _context, _store, _load).ConfigureAwait(false);
            return new(result, null, releasedAt);
        }
        var (stored, currentAt) = await WriteThroughAsync(loaded).ConfigureAwait(false);
        return new(result, stored, currentAt);
    }

    // A load that started for another key may be older than this lease, and may have missed a delete. Only this process's are known.
    private void VoidIfOlderThanLease(CachedCall? load)
    {
        if (load is null)
            return;
        _startedAt = Math.Min(_startedAt, load.StartedAt);
        var isUnprotected = load.StartedAt < _lease?.HeldSince && Lease.IsNeeded(request);
        if (isUnprotected || (load.StartedAt < fill.StartedAt && fills.WasDeletedSince(fill.Record, load.StartedAt)))
            fill.IsVoid = true;
    }

    private ValueTask<ClientResult> LoadAsync() => request.Loads.RunAsync(_context, _load, fill.Identity.Bindings);

    private bool IsHit(Value? current) => RecordRules.IsHit(_context.Key, _load, current.PartOf(_owner, _context.Key));

    /// <summary>Takes the lease, and reads the record again in case it was filled since the miss.</summary>
    private async ValueTask<(Value? Record, long ReadAt)> ReadAgainAsync(bool isLoaded)
    {
        if (_lease is not null)
        {
            if (fills.TakeOffer(fill.Record, _load) is { } early && await early.Token.ConfigureAwait(false) is { } token)
            {
                _lease.Adopt(token);
                return (null, early.ReadAt);
            }
            var canWait = !isLoaded && RecordRules.CanBecomeHit(_context.Key, Top, _load, record.Value);
            if (await _lease.AcquireAsync(current => !canWait || IsHit(current)).ConfigureAwait(false) is { } leased)
                return leased;
            if (_lease.Error is { } error)
            {
                _canWrite = false;
                WarnNotStored(error);
            }
            _lease = null;
        }
        if (isLoaded || !_canWrite || !fills.WasFilledSince(fill.Record, _load, record.StartedAt))
            return default;
        var readAt = Stopwatch.GetTimestamp();
        var call = new ClientCall(TraceActions.StoreRead, _context.Key, _store);
        return ((await request.Calls.RunUntracedAsync(_context, call, _store.GetAsync).ConfigureAwait(false)).Value, readAt);
    }

    /// <summary>Releases the lease, and returns the last time at which it is known to have been valid.</summary>
    private async ValueTask<long> ReleaseAsync()
    {
        if (_lease is null)
            return long.MaxValue;
        var now = Stopwatch.GetTimestamp();
        return await _lease.ReleaseAsync().ConfigureAwait(false) ? now : _startedAt;
    }

    private async ValueTask<(Value? Stored, long CurrentAt)> WriteThroughAsync(Value loaded)
    {
        var turn = _store.Traits.HasAtomicUpdate ? null : record.Writing;
        if (turn is not null)
            await turn.WaitAsync(_context.Cancellation).ConfigureAwait(false);
        try
        {
            record.BeginWriteThrough(_load);
            var parts = ValidParts(loaded);
            var written =
                parts is null || !_canWrite || fill.IsVoid
                    ? (null, await ReleaseAsync().ConfigureAwait(false))
                    : await AddAsync(ValueParts.WithPart(null, _owner, Top, parts)).ConfigureAwait(false);
            record.Update(_context, _load, loaded, written.Item1);
            return written;
        }
        finally
        {
            turn?.Release();
        }
    }

    /// <summary>The converted parts of a result that belong in the record. Null if one is invalid: a record without it could pass for complete.</summary>
    private Value? ValidParts(Value loaded)
    {
        var target = _context.Key.Record!;
        if (ValueConverter.PartOf(loaded, _load.Owner, Top, out _) is not { } part)
            return null;
        var parts = RecordRules.LoadedParts(ValueConverter.Convert(Top, part), Top, target, _load);
        if (parts is null || !Top.HasValueRules || ValueCheck.OfLoaded(Top, parts, _load, target) is not { } violation)
            return parts;
        WarnNotStored(violation.ToError(request.Masker, help: ""));
        return null;
    }

    /// <summary>Writes the loaded fields that the record lacks.</summary>
    private async ValueTask<(Value? Stored, long CurrentAt)> AddAsync(Value additions)
    {
        var stored = record.Value;
        if (Add(stored) is not { } expected)
            return (null, await ReleaseAsync().ConfigureAwait(false));

        var sentAt = Stopwatch.GetTimestamp();
        var isNew = record.Value is null;
        var written = await request
            .Calls.RunAsync(_context, new(TraceActions.StoreWrite, _context.Key, _store) { Ttl = _store.Ttl }, WriteAsync)
            .ConfigureAwait(false);
        if (written.Error is { } error)
        {
            _lease?.Abandon();
            WarnNotStored(error);
            return (null, long.MaxValue);
        }
        if (fill.IsVoid)
            return (null, _startedAt);
        if (_store.Stale is not null)
            await StaleCopies.SaveAsync(request, _context, _store, _load, additions).ConfigureAwait(false);
        return (stored, _lease is null ? long.MaxValue : sentAt);

        Value? Add(Value? current)
        {
            stored = RecordRules.Merge(current, additions, _owner, _load.Map);
            return fill.IsVoid || ReferenceEquals(stored, current) ? null : stored;
        }

        async ValueTask<Value?> WriteAsync(CancellationToken token)
        {
            if (_lease is not null)
            {
                var (isHeld, changed) = await _lease.FillAsync(Add, token).ConfigureAwait(false);
                if (!isHeld)
                    fill.IsVoid = true;
                return changed;
            }
            if (fills.BeginWrite(fill) is not { } write)
                return null;
            try
            {
                if (_store.Traits.HasAtomicUpdate)
                    return await _store.UpdateKeepingTtlAsync(Add, isNew, token).ConfigureAwait(false);
                await _store.SetAsync(expected, _store.Ttl, token).ConfigureAwait(false);
                return expected;
            }
            finally
            {
                fills.EndWrite(write);
            }
        }
    }

    private void WarnNotStored(ErrorInfo error) =>
        request.Tracer.Warn(
            _context,
            _context.Key,
            $"{error.Reason} The loaded value could not be stored. {error.Help}".TrimEnd(),
            error.Location
        );
}
