using System.Text.Json;
using ContextEngine.Manifests;

namespace ContextEngine.Clients;

/// <summary>Converts values to and from the bytes in a key-value store.</summary>
internal static class KvsCodec
{
    public static byte[] Encode(Value value, KvsEncoding encoding)
    {
        CheckLimits(value);
        var bytes = encoding == KvsEncoding.Binary ? BinaryCodec.Write(value) : value.ToUtf8Json();
        return bytes.Length <= Limits.MaxBytes ? bytes : throw ClientErrors.TooLarge("The value");
    }

    public static Value Decode(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > Limits.MaxBytes)
            throw ClientErrors.TooLarge("The entry");
        if (BinaryCodec.IsBinary(bytes))
            return BinaryCodec.Read(bytes);
        try
        {
            return Value.Parse(bytes);
        }
        catch (JsonException error)
        {
            throw ClientErrors.NotJson(
                "The entry",
                error,
                "Make the program that writes it store JSON, with strings in quotes, or delete the entry."
            );
        }
    }

    /// <summary>Returns a value as it would be after a round trip through the store.</summary>
    public static Value AsStored(Value value, KvsEncoding encoding)
    {
        CheckLimits(value);
        return encoding == KvsEncoding.Binary ? Decode(Encode(value, encoding)) : value;
    }

    public static void CheckTtl(TimeSpan? ttl)
    {
        if (ttl <= TimeSpan.Zero)
            throw ClientErrors.Failed("The TTL must be greater than 0.", "Use a positive TTL, or omit it to keep the entry's current TTL.");
    }

    /// <summary>Rejects a value that is too large or too deep to be read back.</summary>
    private static void CheckLimits(Value value)
    {
        if (value.Size > Limits.MaxBytes)
            throw ClientErrors.TooLarge("The value");
        if (value.Depth > ValueJson.MaxDepth)
            throw new ClientException(ClientFailure.BadData, $"The value nests deeper than {ValueJson.MaxDepth} levels.", "Flatten it.");
    }
}
