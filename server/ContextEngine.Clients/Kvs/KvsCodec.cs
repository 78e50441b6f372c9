using System.Text.Json;
using ContextEngine.Manifests;

namespace ContextEngine.Clients;

/// <summary>Values to and from the bytes of a key-value store.</summary>
internal static class KvsCodec
{
    public static byte[] Encode(Value value, KvsEncoding encoding)
    {
        CheckLimits(value);
        var bytes = encoding == KvsEncoding.Binary ? BinaryForm.Write(value) : value.ToUtf8Json();
        return bytes.Length <= Limits.Bytes ? bytes : throw Failures.TooLarge("The value");
    }

    public static Value Decode(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > Limits.Bytes)
            throw Failures.TooLarge("The entry");
        if (BinaryForm.Starts(bytes))
            return BinaryForm.Read(bytes);
        try
        {
            return Value.Parse(bytes);
        }
        catch (JsonException fault)
        {
            throw Failures.NotJson("The entry", fault, "Have its writer store JSON, with quotes around text, or delete the entry.");
        }
    }

    /// <summary>What a store would give back for a value.</summary>
    public static Value AsStored(Value value, KvsEncoding encoding)
    {
        CheckLimits(value);
        return encoding == KvsEncoding.Binary ? Decode(Encode(value, encoding)) : value;
    }

    public static void CheckTtl(TimeSpan? ttl)
    {
        if (ttl <= TimeSpan.Zero)
            throw Failures.Failed("The TTL is not above 0.", "Give a longer one, or none to keep the entry's own.");
    }

    /// <summary>Nothing is written that could not be read again.</summary>
    private static void CheckLimits(Value value)
    {
        if (value.Size > Limits.Bytes)
            throw Failures.TooLarge("The value");
        if (value.Depth > ValueJson.MaxDepth)
            throw new ClientException(ClientFailure.BadData, $"The value nests deeper than {ValueJson.MaxDepth} levels.", "Flatten it.");
    }
}
