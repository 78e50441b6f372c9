using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;

namespace ContextEngine.Runtime;

/// <summary>
/// Converts values to .NET types. The conversion is lenient because some clients lose types: environment variables and the
/// binary KVS encoding have only strings, and SQLite has no booleans.
/// </summary>
internal static partial class ValueConversion
{
    // Created on first use, so that a trimmed application that passes its own JsonTypeInfo never needs reflection.
    private static JsonSerializerOptions Lenient =>
        field ??= new(ValueJson.Options)
        {
            TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
            NumberHandling = JsonNumberHandling.AllowReadingFromString,
            MaxDepth = ValueJson.MaxDepth,
        };

    public static T? To<T>(Value value, JsonSerializerOptions? options)
    {
        if (typeof(T) == typeof(Value))
            return (T)(object)value;
        if (options is null && typeof(T) == typeof(string) && value.Text is { } text)
            return (T)(object)text;
        return JsonSerializer.Deserialize<T>(
            (options is null ? Coerce(value, typeof(T), Lenient) : value).ToUtf8Json(),
            options ?? Lenient
        );
    }

    public static T? To<T>(Value value, JsonTypeInfo<T> typeInfo) =>
        JsonSerializer.Deserialize(Coerce(value, typeof(T), typeInfo.Options).ToUtf8Json(), typeInfo);

    public static JsonException Error<T>(string key, JsonException cause) =>
        new($"The value of `{key}` cannot be converted to {typeof(T).Name}. {cause.Message}", cause);

    /// <summary>Converts scalars and field names to the form that the serializer expects for a type.</summary>
    private static Value Coerce(Value value, Type type, JsonSerializerOptions options)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (value.Text is { } text)
        {
            if (type == typeof(string))
                return text;
            if (type == typeof(bool) && text is "0" or "1")
                return text == "1";
            // The serializer would use the local time zone for a time without an offset, and would reject a space after the date.
            if (
                type == typeof(DateTimeOffset)
                && text is [_, _, _, _, '-', ..]
                && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var instant)
            )
                return instant.ToString("O", CultureInfo.InvariantCulture);
            if (!options.NumberHandling.HasFlag(JsonNumberHandling.AllowReadingFromString) && IsNumber(type) && JsonNumber().IsMatch(text))
                return Value.OfNumber(text);
            return type == typeof(bool) && bool.TryParse(text, out var flag) ? flag : value;
        }

        if (!options.TryGetTypeInfo(type, out var info))
            return value;
        return (value.Kind, info.Kind) switch
        {
            (ValueKind.List, JsonTypeInfoKind.Enumerable) => Value.List(
                value.Items.Select(item => Coerce(item, info.ElementType!, options))
            ),
            (ValueKind.Map, JsonTypeInfoKind.Dictionary) => Value.Map(
                value.Fields.Select(field => KeyValuePair.Create(field.Key, Coerce(field.Value, info.ElementType!, options)))
            ),
            (ValueKind.Map, JsonTypeInfoKind.Object) => Value.Map(value.Fields.Select(field => CoerceField(field, value, info))),
            _ => value,
        };
    }

    private static KeyValuePair<string, Value> CoerceField(KeyValuePair<string, Value> field, Value whole, JsonTypeInfo info)
    {
        var property = info.Properties.FirstOrDefault(candidate => candidate.Name == field.Key)
            ?? info.Properties.FirstOrDefault(candidate =>
                whole[candidate.Name] is null && NormalizeName(candidate.Name) == NormalizeName(field.Key)
            );
        return property is null ? field : new(property.Name, Coerce(field.Value, property.PropertyType, info.Options));
    }

    private static bool IsNumber(Type type) => !type.IsEnum && Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.Decimal;

    [GeneratedRegex(@"\A-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?\z")]
    private static partial Regex JsonNumber();

    private static string NormalizeName(string name) => name.Replace("_", "").Replace("-", "").ToUpperInvariant();
}
