namespace ContextEngine.Manifests.Text;

/// <summary>An immutable text and its lines. As in editors, only LF, CRLF and CR end a line.</summary>
internal sealed class SourceText(string content)
{
    private int[]? _lineStarts;

    public string Content { get; } = content;

    public int Length => Content.Length;

    public int LineCount => LineStarts.Length;

    /// <summary>The line end that an edit to this text should use.</summary>
    public string NewLine => LineCount > 1 ? Content[LineSpan(0).End..LineStarts[1]] : "\n";

    private int[] LineStarts => _lineStarts ??= FindLineStarts(Content);

    public ReadOnlySpan<char> this[TextSpan span] => Content.AsSpan(span.Start, span.Length);

    /// <summary>The line without its line end.</summary>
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

    /// <summary>A position past the end of its line, or of the text, means that end.</summary>
    public int OffsetOf(LinePosition position)
    {
        if (position.Line >= LineCount)
            return Length;
        var line = LineSpan(Math.Max(position.Line, 0));
        return line.Start + Math.Clamp(position.Column, 0, line.Length);
    }

    public SourceText Replace(TextSpan span, string text) =>
        new(string.Concat(Content.AsSpan(0, span.Start), text, Content.AsSpan(span.End)));

    private static int[] FindLineStarts(string text)
    {
        var starts = new List<int>(text.AsSpan().Count('\n') + 1) { 0 };
        for (var at = 0; text.AsSpan(at).IndexOfAny('\r', '\n') is var next and >= 0; starts.Add(at))
        {
            at += next + 1;
            if (text[at - 1] == '\r' && at < text.Length && text[at] == '\n')
                at++;
        }
        return [.. starts];
    }
}
