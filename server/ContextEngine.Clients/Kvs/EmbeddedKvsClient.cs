using System.Runtime.InteropServices;
using ContextEngine.Runtime.Stores;

namespace ContextEngine.Clients;

/// <summary>An in-process key-value store with TTLs. It replaces Redis in development and in tests.</summary>
/// <param name="encoding">With <see cref="KvsEncoding.Binary"/>, scalars come back as strings, as they would from Redis.</param>
/// <param name="timeProvider">The clock that is used to expire entries.</param>
public sealed class EmbeddedKvsClient(KvsEncoding encoding = KvsEncoding.Json, TimeProvider? timeProvider = null)
    : ILeasingKvsClient,
        IInProcessKvsClient
{
    private const int MinSweepSize = 1024;

    private readonly TimeProvider _clock = timeProvider ?? TimeProvider.System;
    private readonly Dictionary<string, Entry> _entries = [];
    private readonly Dictionary<string, Dictionary<string, Entry>> _leases = [];
    private int _sweepAt = MinSweepSize;

    internal KvsEncoding Encoding => encoding;

    /// <summary>The number of entries in memory, including expired ones.</summary>
    internal int Count => _entries.Count;

    /// <inheritdoc/>
    public ValueTask<Value?> GetAsync(string key, CancellationToken cancellationToken = default)
    {
        lock (_entries)
            return new(FindUnexpired(key)?.Value);
    }

    /// <inheritdoc/>
    public ValueTask SetAsync(string key, Value value, TimeSpan? ttl = null, CancellationToken cancellationToken = default) =>
        UpdateAsync(key, _ => value, ttl, cancellationToken);

    /// <inheritdoc/>
    public ValueTask<bool> DeleteAsync(string key, CancellationToken cancellationToken = default)
    {
        lock (_entries)
        {
            _leases.Remove(key);
            return new(FindUnexpired(key) is not null && _entries.Remove(key));
        }
    }

    /// <inheritdoc/>
    public ValueTask UpdateAsync(
        string key,
        Func<Value?, Value?> change,
        TimeSpan? ttl = null,
        CancellationToken cancellationToken = default
    )
    {
        KvsCodec.CheckTtl(ttl);
        lock (_entries)
        {
            _leases.Remove(key);
            Update(key, change, ttl, canLengthen: true);
        }
        return default;
    }

    ValueTask<KvsLeaseStatus?> ILeasingKvsClient.AcquireLeaseAsync(KvsLease lease, TimeSpan duration, CancellationToken cancellationToken)
    {
        lock (_entries)
        {
            var token = HolderOf(lease) ?? lease.Token;
            var leases = CollectionsMarshal.GetValueRefOrAddDefault(_leases, lease.Key, out _) ??= [];
            leases[lease.Name] = new(token, _clock.GetTimestamp(), duration);
            return new(new KvsLeaseStatus(token, FindUnexpired(lease.Key)?.Value));
        }
    }

    ValueTask<bool> ILeasingKvsClient.FillAsync(
        KvsLease lease,
        Func<Value?, Value?> change,
        TimeSpan? ttl,
        CancellationToken cancellationToken
    )
    {
        KvsCodec.CheckTtl(ttl);
        lock (_entries)
        {
            if (!Release(lease))
                return new(false);
            Update(lease.Key, change, ttl, canLengthen: false);
            return new(true);
        }
    }

    ValueTask<bool> ILeasingKvsClient.ReleaseLeaseAsync(KvsLease lease, CancellationToken cancellationToken)
    {
        lock (_entries)
            return new(Release(lease));
    }

    private void Update(string key, Func<Value?, Value?> change, TimeSpan? ttl, bool canLengthen)
    {
        var old = FindUnexpired(key);
        if (change(old?.Value) is not { } value)
            return;
        var stored = KvsCodec.AsStored(value, encoding);
        var keepsTtl = old is not null && (ttl is null || (!canLengthen && old.Ttl - _clock.GetElapsedTime(old.Since) <= ttl));
        _entries[key] = keepsTtl ? old! with { Value = stored } : new(stored, _clock.GetTimestamp(), ttl);
        if (_entries.Count >= _sweepAt)
            Sweep();
    }

    private string? HolderOf(KvsLease lease) =>
        _leases.GetValueOrDefault(lease.Key)?.GetValueOrDefault(lease.Name) is { } held && !IsExpired(held) ? held.Value.Text : null;

    private bool Release(KvsLease lease)
    {
        if (HolderOf(lease) != lease.Token)
            return false;
        _leases[lease.Key].Remove(lease.Name);
        if (_leases[lease.Key].Count == 0)
            _leases.Remove(lease.Key);
        return true;
    }

    private Entry? FindUnexpired(string key) => _entries.TryGetValue(key, out var entry) && !IsExpired(entry) ? entry : null;

    private bool IsExpired(Entry entry) => _clock.GetElapsedTime(entry.Since) >= entry.Ttl;

    /// <summary>Removes expired entries. It runs each time the store doubles in size, so that unread entries do not accumulate.</summary>
    private void Sweep()
    {
        foreach (var (key, entry) in _entries)
            if (IsExpired(entry))
                _entries.Remove(key);
        foreach (var (key, leases) in _leases)
            if (leases.Values.All(IsExpired))
                _leases.Remove(key);
        _sweepAt = Math.Max(MinSweepSize, _entries.Count * 2);
    }

    private sealed record Entry(Value Value, long Since, TimeSpan? Ttl);
}
