using System.Buffers;
using System.Globalization;
using System.Text;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ContextEngine.Lsp.Transport;

/// <summary>
/// Reads the client's messages. OmniSharp's reader busy-loops at the end of the input, treats invalid input as a clean exit,
/// and rewrites every string that looks like a timestamp, even in a document's text.
/// </summary>
internal sealed class MessageReader(BufferedStream input)
{
    private const int MaxHeaderLength = 1024;

    /// <summary>Well above the maximum manifest size, so that an oversized file still gets its diagnostic.</summary>
    private const int MaxBodyLength = 128 * 1024 * 1024;

    private const int MaxPooledLength = 64 * 1024;

    /// <summary>The next message, or null at the end of the input.</summary>
    /// <exception cref="JsonException">This message is invalid. The next one can still be read.</exception>
    /// <exception cref="InvalidDataException">A header is invalid, so the start of the next message is unknown.</exception>
    public JToken? Read()
    {
        if (ReadHeaders() is not { } length)
            return null;
        var isPooled = length <= MaxPooledLength;
        var body = isPooled ? ArrayPool<byte>.Shared.Rent(length) : GC.AllocateUninitializedArray<byte>(length);
        try
        {
            if (input.ReadAtLeast(body.AsSpan(0, length), length, throwOnEndOfStream: false) < length)
                return null;
            using var json = new JsonTextReader(new StreamReader(new MemoryStream(body, 0, length)));
            json.DateParseHandling = DateParseHandling.None;
            return JToken.Load(json);
        }
        finally
        {
            if (isPooled)
                ArrayPool<byte>.Shared.Return(body);
        }
    }

    private int? ReadHeaders()
    {
        int? length = null;
        while (ReadLine() is { } line)
        {
            if (line.Length == 0)
            {
                if (length is not null)
                    return length;
                continue;
            }
            var colon = line.IndexOf(':');
            if (colon <= 0 || !line.StartsWith("Content-", StringComparison.OrdinalIgnoreCase))
                throw InvalidHeader(line);
            if (!line.AsSpan(0, colon).Equals("Content-Length", StringComparison.OrdinalIgnoreCase))
                continue;
            length =
                int.TryParse(line.AsSpan(colon + 1).Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var parsed)
                && parsed <= MaxBodyLength
                    ? parsed
                    : throw InvalidHeader(line);
        }
        return null;
    }

    private string? ReadLine()
    {
        Span<byte> line = stackalloc byte[MaxHeaderLength];
        for (var length = 0; length < line.Length; length++)
        {
            var next = input.ReadByte();
            if (next < 0)
                return null;
            if (next == '\n')
                return Encoding.ASCII.GetString(line[..length].TrimEnd((byte)'\r'));
            line[length] = (byte)next;
        }
        throw InvalidHeader(Encoding.ASCII.GetString(line));
    }

    private static InvalidDataException InvalidHeader(string line) =>
        new(
            $"Expected a Content-Length header of at most {MaxBodyLength} bytes, but got {JsonConvert.ToString(line[..Math.Min(line.Length, 60)])}."
        );
}
