namespace ContextEngine.Runtime;

/// <summary>A key-value store, such as Redis. In every write, a null <c>ttl</c> keeps the entry's current TTL.</summary>
public interface IKvsClient
{
    /// <summary>Returns a key's value, or null if the key does not exist.</summary>
    ValueTask<Value?> GetAsync(string key, CancellationToken cancellationToken = default);

    /// <summary>Sets a key's value.</summary>
    ValueTask SetAsync(string key, Value value, TimeSpan? ttl = null, CancellationToken cancellationToken = default);

    /// <summary>Deletes a key, and returns whether it existed.</summary>
    ValueTask<bool> DeleteAsync(string key, CancellationToken cancellationToken = default);

    /// <summary>
    /// Updates an entry atomically, even across processes. <paramref name="change"/> receives the current value, or null,
    /// and returns the new value, or null to leave the entry unchanged. It may run more than once, and its exceptions propagate.
    /// </summary>
    ValueTask UpdateAsync(string key, Func<Value?, Value?> change, TimeSpan? ttl = null, CancellationToken cancellationToken = default);
}
