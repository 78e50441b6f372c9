global using Range = OmniSharp.Extensions.LanguageServer.Protocol.Models.Range;
using ContextEngine.Manifests.Text;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp;

/// <summary>Converts between offsets and LSP positions. A position outside the text is clamped to it.</summary>
internal static class Ranges
{
    public static Position PositionAt(this SourceText text, int offset)
    {
        var (line, column) = text.PositionOf(offset);
        return new(line, column);
    }

    public static Range RangeOf(this SourceText text, TextSpan span) => new(text.PositionAt(span.Start), text.PositionAt(span.End));

    public static int OffsetOf(this SourceText text, Position position) =>
        text.OffsetOf(new LinePosition(position.Line, position.Character));

    public static TextSpan SpanOf(this SourceText text, Range range)
    {
        var start = text.OffsetOf(range.Start);
        var end = text.OffsetOf(range.End);
        return new(Math.Min(start, end), Math.Max(start, end));
    }
}
