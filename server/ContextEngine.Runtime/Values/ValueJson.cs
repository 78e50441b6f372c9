using System.Buffers;
using System.Diagnostics;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace ContextEngine.Runtime;

/// <summary>Converts values to and from JSON, preserving the exact text of numbers.</summary>
internal static class ValueJson
{
    /// <summary>The nesting limit. Values are processed recursively, so it prevents a stack overflow.</summary>
    public const int MaxDepth = 256;

    /// <summary>Serializer options for application objects. Names use snake_case, like manifest keys.</summary>
    public static JsonSerializerOptions Options =>
        field ??= new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
        };

    public static Value Parse(ReadOnlySpan<byte> utf8)
    {
        var reader = new Utf8JsonReader(utf8, new JsonReaderOptions { MaxDepth = MaxDepth });
        reader.Read();
        var value = Read(ref reader);
        reader.Read(); // Throws if anything follows the value.
        return value;
    }

    /// <summary>Writer options that leave non-ASCII text unescaped and use the same line ending on every system.</summary>
    public static JsonWriterOptions WriterOptions(bool indented) =>
        new()
        {
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            Indented = indented,
            NewLine = "\n",
        };

    public static byte[] ToUtf8(Value value, bool indented)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer, WriterOptions(indented)))
            Write(writer, value);
        return buffer.WrittenSpan.ToArray();
    }

    /// <summary>A text as a JSON string.</summary>
    public static string Quote(string text) => ((Value)text).ToString();

    public static Value Read(ref Utf8JsonReader reader)
    {
        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject:
                var fields = new OrderedDictionary<string, Value>();
                while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
                {
                    var name = ReadString(ref reader);
                    reader.Read();
                    fields[name] = Read(ref reader);
                }
                return Value.WrapFields(fields);
            case JsonTokenType.StartArray:
                var items = new List<Value>();
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                    items.Add(Read(ref reader));
                return Value.List(items);
            case JsonTokenType.String:
                return ReadString(ref reader);
            case JsonTokenType.Number:
                return Value.OfNumber(Encoding.UTF8.GetString(reader.HasValueSequence ? reader.ValueSequence.ToArray() : reader.ValueSpan));
            case JsonTokenType.True or JsonTokenType.False:
                return reader.GetBoolean();
            case JsonTokenType.Null:
                return Value.Null;
            default:
                throw new JsonException($"Expected a JSON value, but found {reader.TokenType}.");
        }
    }

    public static void Write(Utf8JsonWriter writer, Value value)
    {
        switch (value.Kind)
        {
            case ValueKind.Map:
                writer.WriteStartObject();
                foreach (var (name, field) in value.Fields)
                {
                    writer.WritePropertyName(name);
                    Write(writer, field);
                }
                writer.WriteEndObject();
                break;
            case ValueKind.List:
                writer.WriteStartArray();
                foreach (var item in value.Items)
                    Write(writer, item);
                writer.WriteEndArray();
                break;
            case ValueKind.Text:
                writer.WriteStringValue(value.Text);
                break;
            case ValueKind.Number when writer.Options.Indented:
                JsonElement.Parse(value.Text!).WriteTo(writer); // A raw value would not be indented.
                break;
            case ValueKind.Number:
                writer.WriteRawValue(value.Text!, skipInputValidation: true);
                break;
            case ValueKind.Boolean:
                writer.WriteBooleanValue(value.Text == "true");
                break;
            case ValueKind.Null:
                writer.WriteNullValue();
                break;
            default:
                throw new UnreachableException($"Unknown value kind {value.Kind}.");
        }
    }

    private static string ReadString(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException invalid)
        {
            throw new JsonException("A string is not valid Unicode.", invalid);
        }
    }
}

internal sealed class ValueJsonConverter : JsonConverter<Value>
{
    public override Value Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => ValueJson.Read(ref reader);

    public override void Write(Utf8JsonWriter writer, Value value, JsonSerializerOptions options) => ValueJson.Write(writer, value);
}
