using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor;

/// <summary>Inspects a file's indentation, so that inserted text can match it.</summary>
internal static class Layout
{
    public static int ColumnOf(SourceText text, int offset) =>
        text.PositionOf(offset).Column - (text.LineOf(offset) == 0 ? BomLength(text) : 0);

    /// <summary>The indentation of the line that contains the offset.</summary>
    public static int IndentAt(SourceText text, int offset) =>
        ColumnOf(text, Lexical.SkipSpaces(text.Content, Math.Max(Lexical.LineStart(text.Content, offset), BomLength(text))));

    /// <summary>Whether only indentation precedes the offset on its line.</summary>
    public static bool StartsLine(SourceText text, int offset)
    {
        while (offset > BomLength(text) && text.Content[offset - 1] is ' ' or '\t')
            offset--;
        return offset <= BomLength(text) || Lexical.IsBreak(text.Content[offset - 1]);
    }

    /// <summary>One level of the file's indentation, as spaces.</summary>
    public static string IndentStep(Manifest manifest)
    {
        foreach (var entry in manifest.Syntax.Root.Entries)
        {
            if (WrittenEntries.MappingOf(entry) is not { IsFlow: false, Entries: [_, ..] } inner)
                continue;
            var step = ColumnOf(manifest.Text, inner.Span.Start) - ColumnOf(manifest.Text, entry.Key.Span.Start);
            if (step is > 0 and <= 8)
                return new(' ', step);
        }
        return "  ";
    }

    /// <summary>The offset after an entry's colon, or after its name if the colon is missing.</summary>
    public static int AfterColon(SourceText text, YamlEntry entry)
    {
        var colon = Lexical.SkipSpaces(text.Content, entry.Key.Span.End);
        return colon < text.Length && text.Content[colon] == ':' ? colon + 1 : entry.Key.Span.End;
    }

    private static int BomLength(SourceText text) => text.Content is ['\uFEFF', ..] ? 1 : 0;
}
