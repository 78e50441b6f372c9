using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor.FoldingRanges;

/// <summary>A range of lines that can be collapsed. Line numbers start at 0.</summary>
internal readonly record struct Fold(int FirstLine, int LastLine, bool IsComment = false);

/// <summary>Finds folding ranges: multi-line entries and list items, and consecutive comment lines.</summary>
internal static class Folding
{
    public static List<Fold> Of(Manifest manifest)
    {
        var folds = new List<Fold>();
        AddInside(manifest.Syntax, manifest.Syntax.Root, folds);
        AddComments(manifest.Syntax, folds);
        return [.. folds.DistinctBy(fold => fold.FirstLine).OrderBy(fold => fold.FirstLine)];
    }

    private static void AddInside(SyntaxTree tree, YamlNode node, List<Fold> folds)
    {
        foreach (var entry in node is YamlMapping mapping ? WrittenEntries.Of(tree, mapping) : [])
        {
            if (Add(tree, entry.Span.Start, entry.End, folds) && !WrittenEntries.IsAliased(entry))
                AddInside(tree, entry.Value, folds);
        }
        var end = node.Span.Start;
        foreach (var item in (node as YamlSequence)?.Items ?? [])
        {
            // An item that starts before the previous one ends is a YAML alias.
            if (item.Span.Start < end)
                continue;
            end = item.Span.End;
            if (Add(tree, item.Span.Start, end, folds))
                AddInside(tree, item, folds);
        }
    }

    private static bool Add(SyntaxTree tree, int start, int end, List<Fold> folds)
    {
        var fold = new Fold(tree.Text.LineOf(start), tree.Text.LineOf(end));
        if (fold.LastLine > fold.FirstLine)
            folds.Add(fold);
        return fold.LastLine > fold.FirstLine;
    }

    private static void AddComments(SyntaxTree tree, List<Fold> folds)
    {
        var first = -2;
        var last = -2;
        foreach (var comment in tree.Comments)
        {
            if (!Layout.StartsLine(tree.Text, comment.Start))
                continue;
            var line = tree.Text.LineOf(comment.Start);
            if (line != last + 1)
                first = line;
            else if (line > first + 1)
                folds[^1] = new(first, line, IsComment: true);
            else
                folds.Add(new(first, line, IsComment: true));
            last = line;
        }
    }
}
