using System.Collections.ObjectModel;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace ContextEngine.Runtime;

/// <summary>The six kinds of JSON value.</summary>
public enum ValueKind
{
    /// <summary>An explicit JSON null, which is different from a miss.</summary>
    Null,

    /// <summary>True or false.</summary>
    Boolean,

    /// <summary>A number of any size, kept exactly.</summary>
    Number,

    /// <summary>A string.</summary>
    Text,

    /// <summary>A list of values.</summary>
    List,

    /// <summary>An object: named values, in order.</summary>
    Map,
}

/// <summary>An immutable JSON value. A null <c>Value?</c> reference means a miss.</summary>
[JsonConverter(typeof(ValueJsonConverter))]
public sealed class Value : IEquatable<Value>
{
    private readonly object? _content;

    private Value(ValueKind kind, object? content, long size, int depth = 0)
    {
        Kind = kind;
        _content = content;
        Size = size;
        Depth = depth;
    }

    /// <summary>JSON's <c>null</c>.</summary>
    public static Value Null { get; } = new(ValueKind.Null, null, 4);

    /// <summary>Which kind of value this is.</summary>
    public ValueKind Kind { get; }

    /// <summary>The string, or the culture-invariant text of a number or boolean. Null for the other kinds.</summary>
    public string? Text => _content as string;

    /// <summary>The items of a list. Empty for the other kinds.</summary>
    public IReadOnlyList<Value> Items => Kind == ValueKind.List ? (ReadOnlyCollection<Value>)_content! : ReadOnlyCollection<Value>.Empty;

    /// <summary>The fields of an object, in order. Empty for the other kinds.</summary>
    public IReadOnlyDictionary<string, Value> Fields =>
        Kind == ValueKind.Map ? (ReadOnlyDictionary<string, Value>)_content! : ReadOnlyDictionary<string, Value>.Empty;

    /// <summary>The approximate serialized size in bytes. A part that occurs several times is counted each time.</summary>
    internal long Size { get; }

    internal int Depth { get; }

    /// <summary>The text to display instead of a value that is or contains a secret. Every copy of the value keeps it.</summary>
    internal string? MaskedText { get; private init; }

    /// <summary>A sentinel for <see cref="MaskedText"/>, compared by reference: the manifest declares <c>secret: false</c>.</summary>
    internal static string Unmasked { get; } = new('-', 1);

    /// <summary>The text to display when the value is inserted into a string, or null if it needs no masking.</summary>
    internal string? InlineMask => ReferenceEquals(MaskedText, Unmasked) ? null : MaskedText;

    /// <summary>An object's field, or null if it does not exist.</summary>
    public Value? this[string name] => Fields.GetValueOrDefault(name);

    /// <summary>A string, or <see cref="Null"/>.</summary>
    public static implicit operator Value(string? text) =>
        text is null ? Null : new(ValueKind.Text, text, Encoding.UTF8.GetByteCount(text));

    /// <summary>A boolean.</summary>
    public static implicit operator Value(bool value) => new(ValueKind.Boolean, value ? "true" : "false", 5);

    /// <summary>A whole number.</summary>
    public static implicit operator Value(long number) => OfNumber(number.ToString(CultureInfo.InvariantCulture));

    /// <summary>Converts any object by serializing it with System.Text.Json.</summary>
    public static Value From<T>(T value, JsonSerializerOptions? options = null) =>
        value as Value ?? ValueJson.Parse(JsonSerializer.SerializeToUtf8Bytes(value, options ?? ValueJson.Options));

    /// <summary>A list.</summary>
    public static Value List(IEnumerable<Value> items)
    {
        Value[] copy = [.. items];
        var size = 2L;
        var depth = 0;
        foreach (var item in copy)
        {
            size += item.Size + 1;
            depth = Math.Max(depth, item.Depth);
        }
        return new(ValueKind.List, copy.AsReadOnly(), size, depth + 1);
    }

    /// <summary>An object. If two fields have the same name, the last one wins.</summary>
    public static Value Map(IEnumerable<KeyValuePair<string, Value>> fields)
    {
        var copy = new OrderedDictionary<string, Value>();
        foreach (var (name, field) in fields)
            copy[name] = field;
        return WrapFields(copy);
    }

    /// <summary>Reads JSON.</summary>
    /// <exception cref="JsonException">The text is not JSON.</exception>
    public static Value Parse(string json) => ValueJson.Parse(Encoding.UTF8.GetBytes(json));

    /// <summary>Reads JSON in UTF-8.</summary>
    /// <exception cref="JsonException">The bytes are not JSON.</exception>
    public static Value Parse(ReadOnlySpan<byte> utf8Json) => ValueJson.Parse(utf8Json);

    /// <summary>
    /// Converts the value to <typeparamref name="T"/>. Unless <paramref name="options"/> says otherwise, <c>team_id</c> and
    /// <c>teamId</c> both map to <c>TeamId</c>, and numbers and booleans are also parsed from strings.
    /// </summary>
    /// <exception cref="JsonException">The value cannot be converted to the type.</exception>
    public T? As<T>(JsonSerializerOptions? options = null) => ValueConversion.To<T>(this, options);

    /// <summary>The value as compact JSON in UTF-8.</summary>
    public byte[] ToUtf8Json() => ValueJson.ToUtf8(this, indented: false);

    /// <summary>The value as compact JSON. Secrets are not masked.</summary>
    public override string ToString() => Encoding.UTF8.GetString(ToUtf8Json());

    /// <summary>Whether both are the same JSON, whatever the order of their fields.</summary>
    public bool Equals(Value? other) =>
        ReferenceEquals(this, other)
        || (
            other is not null
            && Kind == other.Kind
            && Text == other.Text
            && Items.SequenceEqual(other.Items)
            && Fields.Count == other.Fields.Count
            && Fields.All(field => field.Value.Equals(other[field.Key]))
        );

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Value);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Kind, Text, Size);

    /// <summary>Creates a number from its JSON text, which is not validated.</summary>
    internal static Value OfNumber(string text) => new(ValueKind.Number, text, text.Length);

    /// <summary>Creates an object without copying <paramref name="fields"/>. The caller must not modify them afterwards.</summary>
    internal static Value WrapFields(OrderedDictionary<string, Value> fields)
    {
        var size = 2L;
        var depth = 0;
        foreach (var (name, field) in fields)
        {
            size += name.Length + field.Size + 4;
            depth = Math.Max(depth, field.Depth);
        }
        return new(ValueKind.Map, new ReadOnlyDictionary<string, Value>(fields), size, depth + 1);
    }

    internal Value WithMask(string? maskedText) =>
        ReferenceEquals(maskedText, MaskedText) ? this : new(Kind, _content, Size, Depth) { MaskedText = maskedText };
}
