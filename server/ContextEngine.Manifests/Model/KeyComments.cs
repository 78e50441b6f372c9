using System.Buffers;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Model;

/// <summary>The comments that belong to a key.</summary>
internal static class KeyComments
{
    private static readonly string[] Directives = ["context-engine:", "effect:", "yaml-language-server:"];
    private static readonly SearchValues<char> RulerCharacters = SearchValues.Create("-=*#~_─━═ ");

    /// <summary>
    /// The comment lines directly above a key. For the root, these are the comments at the top of the file, except those directly
    /// above the first key.
    /// </summary>
    public static List<TextSpan> Above(Key key)
    {
        var tree = key.Manifest.Syntax;
        if (key.Parent is not null)
            return LinesAbove(tree, key.NameSpan.Start);
        var first = tree.Root.Entries is [var entry, ..] ? entry.Key : null;
        var end = first?.Span.Start ?? tree.Text.Length;
        if (first is { Value: not ['_', ..] } && LinesAbove(tree, end) is [var taken, ..])
            end = taken.Start;
        return [.. tree.Comments.TakeWhile(comment => comment.Start < end)];
    }

    public static string? Description(Key key)
    {
        var lines = new List<string>();
        foreach (var comment in Above(key))
        {
            var line = key.Manifest.Text[comment].TrimStart('#').Trim().ToString();
            if (!IsDirective(line))
                lines.Add(IsRuler(line) ? "" : line);
        }
        return string.Join('\n', lines).Trim() is { Length: > 0 } description ? Secrets.MaskComment(description) : null;
    }

    /// <summary>Whether a comment line is a directive for a tool, such as <c>context-engine: ignore</c>.</summary>
    public static bool IsDirective(string line) =>
        Array.Exists(Directives, directive => line.StartsWith(directive, StringComparison.Ordinal));

    private static bool IsRuler(string line) => line.Length >= 3 && !line.AsSpan().ContainsAnyExcept(RulerCharacters);

    private static List<TextSpan> LinesAbove(SyntaxTree tree, int offset)
    {
        var lines = new List<TextSpan>();
        if (tree.Comments.Count == 0 || !StartsLine(tree.Text, offset))
            return lines;
        var line = tree.Text.LineOf(offset);
        for (var i = CountBefore(tree.Comments, offset) - 1; i >= 0; i--)
        {
            var comment = tree.Comments[i];
            if (tree.Text.LineOf(comment.Start) != --line || !StartsLine(tree.Text, comment.Start))
                break;
            lines.Add(comment);
        }
        lines.Reverse();
        return lines;
    }

    private static bool StartsLine(SourceText text, int offset) =>
        text[new TextSpan(text.LineSpan(text.LineOf(offset)).Start, offset)].IsWhiteSpace();

    private static int CountBefore(IReadOnlyList<TextSpan> comments, int offset)
    {
        var low = 0;
        var high = comments.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (comments[middle].Start < offset)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }
}
