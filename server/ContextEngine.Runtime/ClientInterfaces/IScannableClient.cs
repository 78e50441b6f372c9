namespace ContextEngine.Runtime;

/// <summary>
/// Optional access to a store's records as bytes, for tools that migrate or audit them. The engine itself never calls it.
/// </summary>
public interface IScannableClient
{
    /// <summary>
    /// Lists the keys that consist of <paramref name="pieces"/> in order, with any text between each two. In a path, that text has no
    /// slash. Every key that exists throughout the scan is listed at least once. A batch is small, and may be empty.
    /// </summary>
    IAsyncEnumerable<IReadOnlyList<string>> ScanAsync(IReadOnlyList<string> pieces, CancellationToken cancellationToken = default);

    /// <summary>Returns a record as it is stored, or null if it does not exist.</summary>
    ValueTask<RawRecord?> ReadRawAsync(string key, CancellationToken cancellationToken = default);

    /// <summary>
    /// Atomically replaces a record if its bytes are still <paramref name="expected"/>, and returns whether it did. Null stands for no
    /// record, in both arguments. A new record gets <paramref name="ttl"/>, and an existing one keeps its TTL.
    /// </summary>
    ValueTask<bool> CompareAndSwapAsync(
        string key,
        byte[]? expected,
        byte[]? replacement,
        TimeSpan? ttl = null,
        CancellationToken cancellationToken = default
    );
}

/// <summary>A record as it is stored.</summary>
/// <param name="bytes">The encoded value.</param>
/// <param name="ttl">The time until the record expires, or null if it never does.</param>
public sealed class RawRecord(byte[] bytes, TimeSpan? ttl)
{
    /// <summary>The encoded value.</summary>
    public byte[] Bytes { get; } = bytes;

    /// <summary>The time until the record expires, or null if it never does.</summary>
    public TimeSpan? Ttl { get; } = ttl;
}
