namespace ContextEngine.Manifests.Text;

/// <summary>An immutable text and its lines. As in editors, only LF, CRLF and CR end a line.</summary>
internal sealed class SourceText(string content)
{
    private int[]? _lineStarts;

    public string Content { get; } = content;

    public int Length => Content.Length;

    public int LineCount => LineStarts.Length;

    /// <summary>The line ending that edits to this text should use.</summary>
    public string NewLine => LineCount > 1 ? Content[LineSpan(0).End..LineStarts[1]] : "\n";

    private int[] LineStarts => _lineStarts ??= FindLineStarts(Content);

    public ReadOnlySpan<char> this[TextSpan span] => Content.AsSpan(span.Start, span.Length);

    /// <summary>The span of a line, without its line ending.</summary>
    public TextSpan LineSpan(int line)
    {
        var start = LineStarts[line];
        var end = line + 1 < LineCount ? LineStarts[line + 1] : Length;
        return new(start, start + Content.AsSpan(start, end - start).TrimEnd("\r\n").Length);
    }

    public int LineOf(int offset)
    {
        var found = Array.BinarySearch(LineStarts, Math.Max(offset, 0));
        return found >= 0 ? found : ~found - 1;
    }

    public LinePosition PositionOf(int offset)
    {
        offset = Math.Clamp(offset, 0, Length);
        var line = LineOf(offset);
        return new(line, offset - LineStarts[line]);
    }

    /// <summary>Converts a position to an offset. A position past the end of its line, or of the text, is clamped to that end.</summary>
    public int OffsetOf(LinePosition position)
    {
        if (position.Line >= LineCount)
            return Length;
        var line = LineSpan(Math.Max(position.Line, 0));
        return line.Start + Math.Clamp(position.Column, 0, line.Length);
    }

    public SourceText Replace(TextSpan span, string text)
    {
        var edited = new SourceText(string.Concat(Content.AsSpan(0, span.Start), text, Content.AsSpan(span.End)));
        if (_lineStarts is { } starts)
            edited._lineStarts = StartsAfter(starts, span, edited);
        return edited;
    }

    // Rescans one extra line on each side, since the edit may join or split a CRLF.
    private int[] StartsAfter(int[] starts, TextSpan span, SourceText edited)
    {
        var first = LineOf(span.Start - 1);
        var next = LineOf(span.End + 1) + 1;
        var growth = edited.Length - Length;
        var read = FindLineStarts(edited.Content.AsSpan(starts[first]..(next < starts.Length ? starts[next] + growth : edited.Length)));
        var kept = starts.AsSpan(Math.Min(next + 1, starts.Length));
        int[] result = [.. starts.AsSpan(0, first), .. read, .. kept];
        foreach (ref var start in result.AsSpan(first, read.Length))
            start += starts[first];
        foreach (ref var start in result.AsSpan(first + read.Length))
            start += growth;
        return result;
    }

    private static int[] FindLineStarts(ReadOnlySpan<char> text)
    {
        var starts = new List<int>(text.Count('\n') + 1) { 0 };
        for (var at = 0; text[at..].IndexOfAny('\r', '\n') is var next and >= 0; starts.Add(at))
        {
            at += next + 1;
            if (text[at - 1] == '\r' && at < text.Length && text[at] == '\n')
                at++;
        }
        return [.. starts];
    }
}
