namespace ContextEngine.Clients;

/// <summary>An in-process key-value store with TTLs. It replaces Redis in development and in tests.</summary>
/// <param name="encoding">With <see cref="KvsEncoding.Binary"/>, scalars come back as strings, as they would from Redis.</param>
/// <param name="timeProvider">The clock that is used to expire entries.</param>
public sealed class EmbeddedKvsClient(KvsEncoding encoding = KvsEncoding.Json, TimeProvider? timeProvider = null) : IKvsClient
{
    private const int MinSweepSize = 1024;

    private readonly TimeProvider _clock = timeProvider ?? TimeProvider.System;
    private readonly Dictionary<string, Entry> _entries = [];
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
            return new(FindUnexpired(key) is not null && _entries.Remove(key));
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
            var old = FindUnexpired(key);
            if (change(old?.Value) is not { } value)
                return default;
            var stored = KvsCodec.AsStored(value, encoding);
            _entries[key] = ttl is null && old is not null ? old with { Value = stored } : new(stored, _clock.GetTimestamp(), ttl);
            if (_entries.Count >= _sweepAt)
                Sweep();
        }
        return default;
    }

    private Entry? FindUnexpired(string key) => _entries.TryGetValue(key, out var entry) && !IsExpired(entry) ? entry : null;

    private bool IsExpired(Entry entry) => _clock.GetElapsedTime(entry.Since) >= entry.Ttl;

    /// <summary>Removes expired entries. It runs each time the store doubles in size, so that unread entries do not accumulate.</summary>
    private void Sweep()
    {
        foreach (var (key, entry) in _entries)
            if (IsExpired(entry))
                _entries.Remove(key);
        _sweepAt = Math.Max(MinSweepSize, _entries.Count * 2);
    }

    private sealed record Entry(Value Value, long Since, TimeSpan? Ttl);
}
