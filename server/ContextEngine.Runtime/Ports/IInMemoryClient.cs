namespace ContextEngine.Runtime;

/// <summary>The request's own values. Each request needs a new one, or one user's values are served to the next.</summary>
public interface IInMemoryClient
{
    /// <summary>The value under a key, or null where there is none.</summary>
    ValueTask<Value?> GetAsync(string key, CancellationToken cancellationToken = default);

    /// <summary>Puts a value under a key.</summary>
    ValueTask SetAsync(string key, Value value, CancellationToken cancellationToken = default);

    /// <summary>Removes a key, and returns whether it was there.</summary>
    ValueTask<bool> DeleteAsync(string key, CancellationToken cancellationToken = default);
}
