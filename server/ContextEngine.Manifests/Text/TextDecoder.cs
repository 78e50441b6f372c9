using System.Text;

namespace ContextEngine.Manifests.Text;

/// <summary>Why bytes are no text: the first place in the decoded text where it shows, what is wrong, and what to do.</summary>
internal sealed record DecodingFault(TextSpan Span, string Message, string Help);

/// <summary>The best reading of a file's bytes, without its byte-order mark.</summary>
internal sealed record DecodedText(SourceText Text, Encoding Encoding, DecodingFault? Fault);

/// <summary>The one place where bytes become text: manifests, configuration, <c>.env</c>, JSON and SQL files.</summary>
internal static class TextDecoder
{
    public static DecodedText Decode(ReadOnlySpan<byte> bytes) =>
        new(new SourceText(Encoding.UTF8.GetString(bytes).TrimStart('\uFEFF')), new UTF8Encoding(false), null);
}
