using System.Buffers.Binary;
using System.Text;
using System.Text.Unicode;

namespace ContextEngine.Clients;

/// <summary>The binary encoding of the later Rust crates: a tag byte per value, with 32-bit little-endian lengths and counts.</summary>
internal static class BinaryCodec
{
    private const byte NullTag = 0;
    private const byte ScalarTag = 1;
    private const byte ListTag = 2;
    private const byte MapTag = 3;

    /// <summary>Whether the bytes start with a tag. JSON text never does.</summary>
    public static bool IsBinary(ReadOnlySpan<byte> bytes) => bytes is [<= MapTag, ..];

    public static Value Read(ReadOnlySpan<byte> bytes)
    {
        var value = ReadValue(ref bytes, depth: 0);
        return bytes.IsEmpty ? value : throw InvalidEntry("extra bytes follow the value");
    }

    public static byte[] Write(Value value)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        WriteValue(writer, value);
        return bytes.ToArray();
    }

    private static Value ReadValue(ref ReadOnlySpan<byte> rest, int depth)
    {
        var tag = Take(ref rest, 1)[0];
        if (tag is ListTag or MapTag && depth == ValueJson.MaxDepth)
            throw InvalidEntry($"it nests deeper than {ValueJson.MaxDepth} levels");
        switch (tag)
        {
            case NullTag:
                return Value.Null;
            case ScalarTag:
                return ReadText(ref rest);
            case ListTag:
                var items = new List<Value>();
                for (var left = ReadCount(ref rest); left > 0; left--)
                    items.Add(ReadValue(ref rest, depth + 1));
                return Value.List(items);
            case MapTag:
                var fields = new OrderedDictionary<string, Value>();
                for (var left = ReadCount(ref rest); left > 0; left--)
                    fields[ReadText(ref rest)] = ReadValue(ref rest, depth + 1);
                return Value.WrapFields(fields);
            default:
                throw InvalidEntry("it contains an unknown tag");
        }
    }

    private static string ReadText(ref ReadOnlySpan<byte> rest)
    {
        var bytes = Take(ref rest, ReadCount(ref rest));
        return Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : throw InvalidEntry("a string is not UTF-8");
    }

    private static uint ReadCount(ref ReadOnlySpan<byte> rest) => BinaryPrimitives.ReadUInt32LittleEndian(Take(ref rest, 4));

    private static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> rest, uint count)
    {
        if (count > rest.Length)
            throw InvalidEntry("it ends too early");
        var taken = rest[..(int)count];
        rest = rest[(int)count..];
        return taken;
    }

    private static void WriteValue(BinaryWriter writer, Value value)
    {
        switch (value.Kind)
        {
            case ValueKind.Null:
                writer.Write(NullTag);
                break;
            case ValueKind.List:
                writer.Write(ListTag);
                writer.Write(value.Items.Count);
                foreach (var item in value.Items)
                    WriteValue(writer, item);
                break;
            case ValueKind.Map:
                writer.Write(MapTag);
                writer.Write(value.Fields.Count);
                foreach (var (name, field) in value.Fields)
                {
                    WriteText(writer, name);
                    WriteValue(writer, field);
                }
                break;
            default:
                writer.Write(ScalarTag);
                WriteText(writer, value.Text!);
                break;
        }
    }

    private static void WriteText(BinaryWriter writer, string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        writer.Write(bytes.Length);
        writer.Write(bytes);
    }

    private static ClientException InvalidEntry(string reason) =>
        new(ClientFailure.BadData, $"The binary entry is invalid: {reason}.", "Check the program that writes it, or delete the entry.");
}
