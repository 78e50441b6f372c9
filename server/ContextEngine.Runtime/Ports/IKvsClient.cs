namespace ContextEngine.Runtime;

/// <summary>A key-value store, such as Redis. In every write, a null <c>ttl</c> keeps the one that the entry has.</summary>
public interface IKvsClient
{
    /// <summary>The value under a key, or null where there is none.</summary>
    ValueTask<Value?> GetAsync(string key, CancellationToken cancellationToken = default);

    /// <summary>Puts a value under a key.</summary>
    ValueTask SetAsync(string key, Value value, TimeSpan? ttl = null, CancellationToken cancellationToken = default);

    /// <summary>Removes a key, and returns whether it was there.</summary>
    ValueTask<bool> DeleteAsync(string key, CancellationToken cancellationToken = default);

    /// <summary>
    /// Changes an entry atomically, also against other processes. <paramref name="change"/> gets the present value, or null,
    /// and returns the new one, or null to leave the entry as it is. It may run more than once, and its exceptions pass through.
    /// </summary>
    ValueTask UpdateAsync(string key, Func<Value?, Value?> change, TimeSpan? ttl = null, CancellationToken cancellationToken = default);
}
