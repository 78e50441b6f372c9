using System.Text;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Workspaces.Sources;

/// <summary>A source file is damaged or over a limit. It becomes the only diagnostic on that file, so the message must not quote a value.</summary>
internal sealed class InvalidSourceException(TextSpan span, string message, string help) : Exception(message)
{
    public TextSpan Span { get; } = span;

    public string Help { get; } = help;
}

/// <summary>The content of a source file, without its byte-order mark. It is converted only to the form that its reader asks for.</summary>
internal sealed class SourceInput
{
    private readonly byte[]? _utf8;

    public SourceInput(string path, SourceText buffer) => (Path, Text) = (path, buffer);

    public SourceInput(string path, byte[] bytes)
    {
        Path = path;
        if (System.Text.Unicode.Utf8.IsValid(bytes) && !bytes.AsSpan().Contains((byte)0))
            _utf8 = bytes;
        else
            (Text, _, DecodingError) = TextDecoder.Decode(bytes);
    }

    public string Path { get; }

    public DecodingError? DecodingError { get; }

    public SourceText Text
    {
        get => field ??= new(Encoding.UTF8.GetString(Utf8.Span));
        private init;
    }

    public ReadOnlyMemory<byte> Utf8 =>
        _utf8 is null ? Encoding.UTF8.GetBytes(Text.Content) : _utf8.AsMemory(_utf8 is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0);
}
