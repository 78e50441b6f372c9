using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.Tests.StoredData;

/// <summary>A key-value store that can be copied, and whose writes a test can interleave with.</summary>
internal sealed class MemoryStore(IDictionary<string, string> records = null) : IKvsClient, IScannableClient
{
    public SortedDictionary<string, string> Records { get; } = new(records ?? new Dictionary<string, string>(), StringComparer.Ordinal);

    /// <summary>Runs before each compare-and-swap, with its key.</summary>
    public Action<string> BeforeSwap { get; set; }

    public ValueTask<Value> GetAsync(string key, CancellationToken cancellationToken = default) =>
        new(Records.TryGetValue(key, out var json) ? Value.Parse(json) : null);

    public ValueTask SetAsync(string key, Value value, TimeSpan? ttl = null, CancellationToken cancellationToken = default) =>
        UpdateAsync(key, _ => value, ttl, cancellationToken);

    public ValueTask<bool> DeleteAsync(string key, CancellationToken cancellationToken = default) => new(Records.Remove(key));

    public async ValueTask UpdateAsync(
        string key,
        Func<Value, Value> change,
        TimeSpan? ttl = null,
        CancellationToken cancellationToken = default
    )
    {
        if (change(await GetAsync(key, cancellationToken)) is { } value)
            Records[key] = value.ToString();
    }

    public IAsyncEnumerable<IReadOnlyList<string>> ScanAsync(IReadOnlyList<string> pieces, CancellationToken cancellationToken = default) =>
        Records.Keys.Where(key => pieces.All(key.Contains)).ToList().Chunk(2).ToAsyncEnumerable<IReadOnlyList<string>>();

    public ValueTask<RawRecord> ReadRawAsync(string key, CancellationToken cancellationToken = default) =>
        new(Records.TryGetValue(key, out var json) ? new RawRecord(System.Text.Encoding.UTF8.GetBytes(json), null) : null);

    public ValueTask<bool> CompareAndSwapAsync(
        string key,
        byte[] expected,
        byte[] replacement,
        TimeSpan? ttl = null,
        CancellationToken cancellationToken = default
    )
    {
        BeforeSwap?.Invoke(key);
        if (Records.GetValueOrDefault(key) != TextOf(expected))
            return new(false);
        if (replacement is null)
            Records.Remove(key);
        else
            Records[key] = TextOf(replacement);
        return new(true);
    }

    public override string ToString() => string.Join(' ', Records.Select(record => $"{record.Key}={record.Value}")).Replace('"', '\'');

    private static string TextOf(byte[] bytes) => bytes is null ? null : System.Text.Encoding.UTF8.GetString(bytes);
}
