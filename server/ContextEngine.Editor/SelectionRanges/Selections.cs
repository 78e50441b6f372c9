using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Compile;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.SelectionRanges;

/// <summary>Computes the steps of Expand Selection: segment, path, placeholder, string, entry, block, key, file.</summary>
internal static class Selections
{
    /// <summary>The nested spans around an offset, outermost first.</summary>
    public static List<TextSpan> At(Manifest manifest, int offset)
    {
        List<TextSpan> spans = [new(0, manifest.Text.Length)];
        foreach (var span in Inside(manifest.Syntax, manifest.Syntax.Root, offset))
        {
            if (span.Touches(offset) && span.Length > 0 && span != spans[^1] && spans[^1].Contains(span))
                spans.Add(span);
        }
        return spans;
    }

    private static IEnumerable<TextSpan> Inside(SyntaxTree tree, YamlNode node, int offset) =>
        node switch
        {
            YamlMapping mapping when WrittenEntries.LastAtOrBefore(tree, mapping, offset) is { } entry =>
            [
                node.Span,
                entry.Span,
                .. Inside(tree, entry.Key.Span.Touches(offset) ? entry.Key : entry.Value, offset),
            ],
            YamlSequence list when Array.Find(list.Items, item => item.Span.Touches(offset)) is { } item =>
            [
                node.Span,
                .. Inside(tree, item, offset),
            ],
            YamlScalar scalar => [node.Span, scalar.SourceSpan(0, scalar.Value.TrimEnd('\n').Length), .. InPlaceholder(scalar, offset)],
            _ => [node.Span],
        };

    private static TextSpan[] InPlaceholder(YamlScalar scalar, int offset)
    {
        for (var from = 0; PlaceholderScanner.Next(scalar.Value, from) is var (start, pathEnd, end, _); from = end)
        {
            var whole = scalar.SourceSpan(start, end);
            if (whole.Touches(offset))
                return
                [
                    whole,
                    scalar.SourceSpan(start + 2, pathEnd),
                    .. DottedName.SegmentSpans(scalar, start + 2, scalar.Value[(start + 2)..pathEnd]),
                ];
        }
        return [];
    }
}
