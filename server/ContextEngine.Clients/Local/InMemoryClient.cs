namespace ContextEngine.Clients;

/// <summary>Stores the values of one request. Create one per request, or one user's values will be served to the next.</summary>
/// <param name="values">The initial values, which are copied.</param>
public sealed class InMemoryClient(IEnumerable<KeyValuePair<string, Value>>? values = null) : IInMemoryClient
{
    private readonly Dictionary<string, Value> _values = values is null ? [] : new(values);

    /// <summary>The value of a key, or null if there is none. Assigning null removes the key.</summary>
    public Value? this[string key]
    {
        get
        {
            lock (_values)
                return _values.GetValueOrDefault(key);
        }
        set
        {
            lock (_values)
            {
                if (value is null)
                    _values.Remove(key);
                else
                    _values[key] = value;
            }
        }
    }

    /// <inheritdoc/>
    public ValueTask<Value?> GetAsync(string key, CancellationToken cancellationToken = default) => new(this[key]);

    /// <inheritdoc/>
    public ValueTask SetAsync(string key, Value value, CancellationToken cancellationToken = default)
    {
        this[key] = value;
        return default;
    }

    /// <inheritdoc/>
    public ValueTask<bool> DeleteAsync(string key, CancellationToken cancellationToken = default)
    {
        lock (_values)
            return new(_values.Remove(key));
    }
}
