using System.Diagnostics;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Engine;

/// <summary>A record as a request has read it, with the write-throughs since.</summary>
internal sealed class CachedRecord(Context reader, Endpoint endpoint) : CachedCall(reader)
{
    private readonly Lock _gate = new();

    // A null value is a write-through that has started and not ended.
    private volatile Dictionary<Block, (Value Loaded, TraceNode? Trace)?>? _writeThroughs;
    private volatile Value? _updated;
    private SemaphoreSlim? _writing;

    public Endpoint Endpoint => endpoint;

    public Value? Value => _updated ?? Result?.Value;

    /// <summary>The <see cref="Stopwatch"/> timestamp of the last write-through, or 0.</summary>
    public long UpdatedAt { get; private set; }

    /// <summary>Orders the write-throughs of a store that has no atomic update.</summary>
    public SemaphoreSlim Writing => LazyInitializer.EnsureInitialized(ref _writing, static () => new(1));

    /// <summary>The load's write-through, if it has been tried. Retrying would make every field wait for a failing store.</summary>
    public (Value Loaded, TraceNode? Trace)? WriteThroughOf(Block load)
    {
        lock (_gate)
            return _writeThroughs?.GetValueOrDefault(load);
    }

    /// <summary>Whether the load's write-through is under way. Another load's write-through may then already have read its fields back.</summary>
    public bool IsWritingThrough(Block load)
    {
        if (_writeThroughs is null)
            return false;
        lock (_gate)
            return _writeThroughs.TryGetValue(load, out var outcome) && outcome is null;
    }

    public void BeginWriteThrough(Block load)
    {
        lock (_gate)
            (_writeThroughs ??= []).TryAdd(load, null);
    }

    /// <summary>Notes the outcome of a load's write-through.</summary>
    /// <param name="context">The context that ran or joined the load.</param>
    /// <param name="load">The load.</param>
    /// <param name="loaded">Its result, or null if the record was filled elsewhere.</param>
    /// <param name="stored">The record that the store now has, or null if the write failed.</param>
    public void Update(Context context, Block load, Value? loaded, Value? stored)
    {
        lock (_gate)
        {
            if (loaded is not null && (_writeThroughs ??= []).GetValueOrDefault(load) is null)
                _writeThroughs[load] = (loaded, context.Trace);
            if (stored is null)
                return;
            // Another load of this request may have added its fields in the meantime.
            _updated = RecordRules.Merge(stored, _updated, context.Key.Record!.Owner, load.Map);
            UpdatedAt = Stopwatch.GetTimestamp();
        }
    }
}
