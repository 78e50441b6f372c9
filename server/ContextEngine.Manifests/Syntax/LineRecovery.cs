using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>Recovers from a syntax error in an entry that cannot be split further: reports the cause and keeps what was typed so far.</summary>
internal sealed class LineRecovery(ParseState state, YamlReader reader)
{
    private readonly string _text = state.Text;

    /// <summary>Returns an entry with the line's key and no value.</summary>
    public YamlEntry? KeepKey(IndentedLine line) =>
        Lexical.KeyColon(_text, line.Content) is var colon and >= 0 ? Entry(Key(line.Content, colon), YamlScalar.Missing(colon + 1)) : null;

    /// <param name="range">From the entry's first character to the end of its last line.</param>
    /// <param name="depth">The number of collections around its mapping.</param>
    /// <param name="readError">The error that <see cref="YamlReader"/> gave for the entry.</param>
    public YamlEntry? ReadEntry(TextSpan range, int depth, SyntaxError readError)
    {
        var colon = Lexical.KeyColon(_text, range.Start);
        if (colon < 0)
            return ReadWithoutColon(range, readError);

        var key = Key(range.Start, colon);
        if (key.Style == ScalarStyle.Plain && key.Value is ['@' or '`' or '%' or ',' or '*', ..])
        {
            state.Report(ValueErrors.ReservedStart(key.Span, key.Value));
            return Entry(key, YamlScalar.Missing(colon + 1));
        }
        return Entry(key, ReadValue(new(colon + 1, range.End), depth + 1, readError));
    }

    public YamlNode ReadValue(TextSpan range, int depth, SyntaxError readError)
    {
        var text = _text.AsSpan(0, range.End);
        var start = Lexical.SkipProperties(text, Lexical.SkipTrivia(text, range.Start));
        if (readError.Kind == SyntaxErrorKind.LimitExceeded)
            return ReportReadError(range, readError);
        if (text[start..] is ['"' or '\'', ..])
            return ReadQuoted(new(start, range.End), readError);
        if (text[start..] is ['[' or '{', ..])
            return new FlowRecovery(state, reader, new(start, range.End)).Read(depth) ?? ReportReadError(range, readError);

        start = Lexical.SkipTrivia(text, range.Start);
        var value = Plain(start);
        var colon = Lexical.KeyColon(text, start);
        var error = value.Value switch
        {
            ['|' or '>', ..] when value.Value.AsSpan(1).TrimStart("+-123456789").IsEmpty => null,
            ['@' or '`' or '%' or ',' or '*' or '|' or '>' or ']' or '}', ..] or ['-' or '?', ' ', ..] or "-" or "?" or "&" =>
                ValueErrors.ReservedStart(value.Span, value.Value),
            _ when colon >= 0 => ValueErrors.ColonInValue(colon, value.Span, value.Value),
            _ => null,
        };
        if (error is null)
            return ReportReadError(range, readError);
        state.Report(error);
        state.FindComments(value.Span.End, Lexical.LineEnd(text, start));
        return value;
    }

    private YamlEntry? ReadWithoutColon(TextSpan range, SyntaxError readError)
    {
        var start = range.Start;
        var line = Plain(start);
        var nameEnd = Lexical.NameEnd(_text, start);
        var mark = Lexical.SkipSpaces(_text, nameEnd);
        state.FindComments(line.Span.End, Lexical.LineEnd(_text, start));

        if (Lexical.ColonAfterName(_text, start) >= 0 || (nameEnd > start && _text.AsSpan(mark) is ['=', ..]))
        {
            var value = mark + 1;
            while (value < line.Span.End && (Lexical.IsBlank(_text, value) || Lexical.IsNonAsciiSpace(_text[value])))
                value++;
            var separator = new TextSpan(nameEnd, value);
            state.Report(
                LineErrors.WrongSeparator(
                    separator,
                    _text[start..nameEnd],
                    _text[nameEnd..value],
                    _text[value..Math.Max(value, line.Span.End)]
                )
            );
            return Entry(Key(start, nameEnd), value < line.Span.End ? Plain(value) : YamlScalar.Missing(value));
        }

        // A stray URL with a password must not become a key, because names are shown everywhere.
        if (nameEnd > start && !Lexical.IsIndicator(_text, start) && Model.Secrets.InUrls(line.Value).Count == 0)
        {
            var key = Key(start, Lexical.IsBlank(_text, nameEnd) ? nameEnd : line.Span.End);
            state.Report(LineErrors.MissingColon(key.Span, key.Value));
            return Entry(key, key.Span.End < line.Span.End ? Plain(mark) : YamlScalar.Missing(key.Span.End));
        }

        state.Report(
            line.Value switch
            {
                _ when readError.Kind == SyntaxErrorKind.LimitExceeded => readError,
                ":" or [':', ' ', ..] => LineErrors.EmptyKey(line.Span),
                ['`', '`', '`', ..] => LineErrors.MarkdownFence(line.Span),
                ['-', ..] => LineErrors.ItemAmongKeys(line.Span),
                ['/', '/', ..] => LineErrors.SlashComment(new(start, start + 2)),
                ['"' or '\'', ..] when Lexical.QuoteEnd(line.Value, 0) < 0 => ValueErrors.UnclosedQuote(
                    line.Span,
                    line.Value[0],
                    canClose: false
                ),
                _ => LineErrors.KeyExpected(line.Span),
            }
        );
        return null;
    }

    private YamlScalar ReadQuoted(TextSpan range, SyntaxError readError)
    {
        var text = _text.AsSpan(0, range.End);
        var start = range.Start;
        var quote = text[range.Start];
        var style = quote == '"' ? ScalarStyle.DoubleQuoted : ScalarStyle.SingleQuoted;
        var lineEnd = Lexical.LineEnd(text, start);
        var end = Lexical.QuoteEnd(text, start);
        var endsCleanly = end >= 0 && Lexical.SkipTrivia(text, end) == text.Length;

        if (end < 0 || (end > lineEnd && !endsCleanly))
        {
            var open = new TextSpan(start, Lexical.PlainEnd(text, start));
            state.Report(
                CurlyQuotes.IsCurlyFormOf(text[open.End - 1], quote)
                    ? ValueErrors.CurlyClosingQuote(new(open.End - 1, open.End), quote)
                    : ValueErrors.UnclosedQuote(open, quote, canClose: text[open.End - 1] is not ('\\' or '"' or '\'') || open.Length == 1)
            );
            state.FindComments(open.End, lineEnd);
            return new(open, Slice(start + 1, open.End), ScalarKind.Text, style);
        }
        if (!endsCleanly)
        {
            var rest = Lexical.SkipTrivia(text, end);
            state.Report(ValueErrors.TextAfterQuote(new(rest, Lexical.PlainEnd(text, rest))));
        }
        else if (quote == '"' && BadEscape(text[..end], start) is var escape and >= 0)
            state.Report(
                ValueErrors.InvalidEscape(new(escape, escape + 2), Slice(escape, escape + 2), new(start, end), Slice(start + 1, end - 1))
            );
        else if (end > lineEnd && reader.Read(new(start, end), depth: 0) is YamlScalar validAlone)
        {
            state.Report(ValueErrors.UnindentedContinuation(new(start, Lexical.TrimEnd(text, start, lineEnd))));
            return validAlone;
        }
        else
            ReportReadError(range, readError);
        return new(new(start, end), Slice(start + 1, end - 1), ScalarKind.Text, style);
    }

    private static int BadEscape(ReadOnlySpan<char> text, int at)
    {
        for (; text[at..].IndexOf('\\') is var next and >= 0; at += next + 2)
        {
            var escape = text[(at + next + 1)..];
            var digits = escape[0] switch
            {
                'x' => 2,
                'u' => 4,
                'U' => 8,
                _ => 0,
            };
            var isValid =
                digits == 0
                    ? "0abt\tnvfre \"/\\N_LP\r\n".Contains(escape[0])
                    : escape.Length > digits && escape.Slice(1, digits).TrimStart("0123456789abcdefABCDEF").IsEmpty;
            if (!isValid)
                return at + next;
        }
        return -1;
    }

    /// <summary>Reports the parser's own error, from its position to the end of that line, and returns a missing value.</summary>
    private YamlScalar ReportReadError(TextSpan range, SyntaxError readError)
    {
        var start = Math.Clamp(readError.Span.Start, range.Start, range.End);
        if (Lexical.IsBlank(_text, start) || start == range.End)
            start = Lexical.SkipTrivia(_text.AsSpan(0, range.End), start);
        if (start == range.End)
            start = Math.Max(range.Start, Lexical.SkipSpaces(_text, Lexical.LineStart(_text, start)));
        var end = readError.Kind == SyntaxErrorKind.LimitExceeded ? Math.Min(start + 1, range.End) : Lexical.PlainEnd(_text, start);
        state.Report(readError with { Span = new(start, end) });
        return YamlScalar.Missing(range.Start);
    }

    private YamlScalar Key(int start, int colon)
    {
        start = Lexical.SkipProperties(_text.AsSpan(0, colon), start);
        var end = Lexical.TrimEnd(_text, start, colon);
        var style = _text.AsSpan(start..end) switch
        {
            ['"', .., '"'] => ScalarStyle.DoubleQuoted,
            ['\'', .., '\''] => ScalarStyle.SingleQuoted,
            _ => ScalarStyle.Plain,
        };
        return new(new(start, end), style == ScalarStyle.Plain ? Slice(start, end) : Slice(start + 1, end - 1), ScalarKind.Text, style);
    }

    private YamlScalar Plain(int start) => YamlScalar.Plain(start, Slice(start, Lexical.PlainEnd(_text, start)));

    private string Slice(int start, int end) => SanitizedText.Restore(_text[start..end]);

    private static YamlEntry Entry(YamlScalar key, YamlNode value) => new(key, value, value.Span.End);
}
