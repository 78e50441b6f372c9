using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>A line that contains more than white space and a comment.</summary>
/// <param name="Start">Where the line starts.</param>
/// <param name="Content">Where its indentation ends.</param>
/// <param name="End">Where it ends, before the line break.</param>
/// <param name="Indent">Its indentation in spaces. This is a guess if the indentation is invalid.</param>
/// <param name="HasInvalidIndent">Whether a tab, a full-width space or a no-break space is in its indentation.</param>
internal readonly record struct IndentedLine(int Start, int Content, int End, int Indent, bool HasInvalidIndent);

/// <summary>The lines of a text range. Error recovery uses their indentation to infer the structure without parsing.</summary>
internal sealed class IndentedLines
{
    private readonly string _text;
    private readonly List<IndentedLine> _lines = [];
    private readonly int _end;

    public IndentedLines(string text, TextSpan range)
    {
        _text = text;
        _end = range.End;
        for (int start = range.Start, end; start < range.End; start = end + 1)
        {
            end = Lexical.LineEnd(text, start);
            var content = Lexical.SkipSpaces(text, start);
            if (content == end || text[content] == '#')
                continue;
            while (content < end && (Lexical.IsBlank(text, content) || Lexical.IsNonAsciiSpace(text[content])))
                content++;
            var isInvalid = text.AsSpan(start, content - start).ContainsAnyExcept(' ');
            _lines.Add(new(start, content, end, content - start, isInvalid));
            HasInvalidIndent |= isInvalid;
        }
        if (HasInvalidIndent)
            GuessIndents();
    }

    public int Count => _lines.Count;

    public bool HasInvalidIndent { get; }

    public IndentedLine this[int line] => _lines[line];

    /// <summary>The offset at which a line starts. For the index after the last line, the end of the range.</summary>
    public int StartOf(int line) => line < Count ? _lines[line].Start : _end;

    /// <summary>For a line <c>- name: value</c>, treats the dash as indentation so that the line starts with its key.</summary>
    public bool TryEnterItem(int line)
    {
        var key = Lexical.SkipSpaces(_text, _lines[line].Content + 1);
        if (_lines[line].HasInvalidIndent || _text.AsSpan(key) is ['#', ..] || Lexical.KeyColon(_text, key) < 0)
            return false;
        _lines[line] = _lines[line] with { Content = key, Indent = key - _lines[line].Start };
        return true;
    }

    public bool IsKey(int line) => Lexical.KeyColon(_text, _lines[line].Content) >= 0;

    public bool IsItem(int line) => Starts(line, '-') && Lexical.IsIndicator(_text, _lines[line].Content);

    public bool IsKeyWithoutInlineValue(int line) => Lexical.IsKeyWithoutInlineValue(_text, _lines[line].Content);

    /// <summary>Whether the line continues the entry above it even if it is not indented, as a closing bracket does.</summary>
    public bool IsContinuation(int line) =>
        Starts(line, ']') || Starts(line, '}') || (Starts(line, ':') && Lexical.IsIndicator(_text, _lines[line].Content));

    /// <summary>Whether the line has a tag or an anchor, and nothing else.</summary>
    public bool HasOnlyProperties(int line) =>
        (Starts(line, '!') || Starts(line, '&'))
        && Lexical.SkipProperties(_text.AsSpan(0, _lines[line].End), _lines[line].Content) == _lines[line].End;

    public bool Starts(int line, char character) => _text.AsSpan(_lines[line].Content).StartsWith(character);

    /// <summary>The first line from <paramref name="from"/> up to <paramref name="to"/> that passes the test, or -1.</summary>
    public static int Find(int from, int to, Func<int, bool> test)
    {
        while (from < to && !test(from))
            from++;
        return from < to ? from : -1;
    }

    /// <summary>Whether the lines look like the keys of a mapping, rather than a list or a multi-line value.</summary>
    public bool AreKeys(int from, int to) =>
        !Starts(from, '[')
        && !Starts(from, '{')
        && (
            Lexical.ColonAfterName(_text, _lines[from].Content) >= 0
            || _lines[from].HasInvalidIndent && !IsItem(from)
            || Find(from, to, line => _lines[line].Indent <= _lines[from].Indent && IsKey(line)) >= 0
        );

    /// <summary>The indentation of a mapping's keys. The first key decides, unless the other keys show that it is the misaligned one.</summary>
    public int BlockIndent(int from, int to, int parentIndent)
    {
        var first = _lines[from].Indent;
        var second = Find(from + 1, to, line => _lines[line].Indent <= first && !IsContinuation(line) && !IsItem(line));
        if (second < 0)
        {
            var isOneShort =
                first % 2 == 1
                && parentIndent % 2 == 0
                && !(IsKeyWithoutInlineValue(from) && from + 1 < to && _lines[from + 1].Indent == first + 1);
            return isOneShort && Find(from + 1, to, line => _lines[line].Indent == first + 1 && IsKey(line)) >= 0 ? first + 1 : first;
        }
        if (_lines[second].Indent == first)
            return first;
        var other = _lines[second].Indent;
        var third = Find(second + 1, to, line =>
            _lines[line].Indent == other || (_lines[line].Indent == first && !IsKeyWithoutInlineValue(second))
        );
        var firstIsMisaligned = parentIndent < 0 || (third >= 0 ? _lines[third].Indent == other : (first - parentIndent) % 2 == 1);
        return firstIsMisaligned ? other : first;
    }

    /// <summary>The index of the line after the entry that starts at <paramref name="head"/>, in a mapping with the given indentation.</summary>
    public int EntryEnd(int head, int to, int blockIndent)
    {
        var takesItems = IsKeyWithoutInlineValue(head) || IsItem(head);
        var own = _lines[head].Indent;
        var indent = takesItems && head + 1 < to && _lines[head + 1].Indent <= blockIndent ? own : Math.Max(own, blockIndent);
        var isCutShort = head + 1 < to && _lines[head + 1].Indent <= indent && !IsContinuation(head + 1) && OpensValue(head);
        var end = head + 1;
        while (
            end < to && (_lines[end].Indent > indent || IsContinuation(end) || (takesItems && IsItem(end)) || (isCutShort && !IsKey(end)))
        )
            end++;
        return end;
    }

    /// <summary>Whether the line's value leaves a quote or a bracket open.</summary>
    private bool OpensValue(int line)
    {
        var text = _text.AsSpan(0, _lines[line].End);
        var colon = Lexical.KeyColon(text, _lines[line].Content);
        var value = Lexical.SkipSpaces(text, colon + 1);
        return colon >= 0
            && text[value..] switch
            {
                ['"' or '\'', ..] => Lexical.QuoteEnd(text, value) < 0,
                ['[' or '{', ..] => !text[value..].ContainsAny(']', '}'),
                _ => false,
            };
    }

    /// <summary>Guesses the width of invalid indentation. A tab or full-width space is one level, unless the surrounding lines rule that out.</summary>
    private void GuessIndents()
    {
        var step = _lines.Where(line => !line.HasInvalidIndent && line.Indent > 1).Select(line => line.Indent).DefaultIfEmpty(2).Min();
        for (var i = 0; i < Count; i++)
        {
            var line = _lines[i];
            if (!line.HasInvalidIndent)
                continue;
            var indentation = _text.AsSpan(line.Start, line.Content - line.Start);
            var guess = line.Indent + (indentation.Count('\t') * (step - 1)) + indentation.Count('\u3000');
            _lines[i] = line with { Indent = i == 0 ? 0 : Math.Max(AdjustIndent(i, guess, step), indentation.IndexOfAnyExcept(' ')) };
        }
    }

    private int AdjustIndent(int line, int guess, int step)
    {
        var above = _lines[line - 1];
        var below = line + 1 < Count && !_lines[line + 1].HasInvalidIndent ? _lines[line + 1].Indent : 0;
        if (!IsKey(line) && !IsItem(line) && !IsKeyWithoutInlineValue(line - 1))
            return Math.Max(guess, above.Indent);
        if (IsKeyWithoutInlineValue(line - 1))
        {
            if (below > above.Indent && !IsKeyWithoutInlineValue(line))
                return below;
            // `name:` may be a key without a value, but `_load:` always has lines under it.
            return guess > above.Indent || Starts(line - 1, '_') ? above.Indent + step : guess;
        }
        if (_text[Lexical.PlainEnd(_text, above.Content) - 1] is '[' or '{' or '|' or '>')
            return above.Indent + step;
        if (
            above.HasInvalidIndent
            && _text.AsSpan(above.Start..above.Content).SequenceEqual(_text.AsSpan(_lines[line].Start.._lines[line].Content))
        )
            return above.Indent;
        return !IsKeyWithoutInlineValue(line) && (!above.HasInvalidIndent || below >= above.Indent)
            ? above.Indent
            : Math.Min(guess, above.Indent);
    }
}
