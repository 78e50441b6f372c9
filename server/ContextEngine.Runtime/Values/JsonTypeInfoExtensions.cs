using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace ContextEngine.Runtime;

/// <summary>Typed reads and writes without reflection, for applications that are trimmed or compiled ahead of time.</summary>
public static class JsonTypeInfoExtensions
{
    /// <summary>A key's value, converted as by <see cref="As"/>. A miss gives the default of <typeparamref name="T"/>.</summary>
    /// <exception cref="StateException">The value could not be resolved.</exception>
    /// <exception cref="JsonException">The value cannot be converted to the type.</exception>
    public static async ValueTask<T?> GetAsync<T>(
        this State state,
        string key,
        JsonTypeInfo<T> typeInfo,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(typeInfo);
        if (await state.GetAsync(key, cancellationToken).ConfigureAwait(false) is not { } value)
            return default;
        try
        {
            return value.As(typeInfo);
        }
        catch (JsonException exception)
        {
            throw ValueConversion.Error<T>(key, exception);
        }
    }

    /// <summary>Serializes an object and sets the key to it. Returns false and changes nothing if the key has no store.</summary>
    /// <exception cref="StateException">The store could not be written.</exception>
    public static ValueTask<bool> SetAsync<T>(
        this State state,
        string key,
        T value,
        JsonTypeInfo<T> typeInfo,
        TimeSpan? ttl = null,
        CancellationToken cancellationToken = default
    ) => state.SetAsync(key, Value.Parse(JsonSerializer.SerializeToUtf8Bytes(value, typeInfo)), ttl, cancellationToken);

    /// <summary>Converts a value as leniently as <see cref="Value.As{T}"/> does without options.</summary>
    /// <exception cref="JsonException">The value cannot be converted to the type.</exception>
    public static T? As<T>(this Value value, JsonTypeInfo<T> typeInfo)
    {
        ArgumentNullException.ThrowIfNull(typeInfo);
        return ValueConversion.To(value, typeInfo);
    }
}
