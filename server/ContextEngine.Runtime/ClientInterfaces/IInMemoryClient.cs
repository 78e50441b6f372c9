namespace ContextEngine.Runtime;

/// <summary>The values of one request. Create a new instance for each request, or one user's values will leak to the next.</summary>
public interface IInMemoryClient
{
    /// <summary>Returns a key's value, or null if the key does not exist.</summary>
    ValueTask<Value?> GetAsync(string key, CancellationToken cancellationToken = default);

    /// <summary>Sets a key's value.</summary>
    ValueTask SetAsync(string key, Value value, CancellationToken cancellationToken = default);

    /// <summary>Deletes a key, and returns whether it existed.</summary>
    ValueTask<bool> DeleteAsync(string key, CancellationToken cancellationToken = default);
}
