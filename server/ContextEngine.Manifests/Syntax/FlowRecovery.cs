using System.Text;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>Recovers from a syntax error in a flow collection (<c>[ ]</c> or <c>{ }</c>): reports it, then parses a fixed copy of the text.</summary>
internal sealed class FlowRecovery(ParseState state, YamlReader reader, TextSpan range)
{
    private readonly StringBuilder _fixedText = new StringBuilder().Append(state.Text, range.Start, range.Length);
    private readonly Stack<int> _open = [];

    private ReadOnlySpan<char> Text => state.Text.AsSpan(0, range.End);

    /// <summary>Reads the collection. Returns null if the error is not one that this class recognizes.</summary>
    public YamlNode? Read(int depth)
    {
        var errorCount = state.Errors.Count;
        var (end, quote) = Scan();
        var rest = Lexical.SkipTrivia(Text, end);
        if (_open.Count > 0 && quote.Length == 0)
            state.Report(ValueErrors.UnclosedBracket(_open.Peek(), Text[_open.Peek()], canClose: rest == range.End, end));
        else if (_open.Count == 0 && rest < range.End)
        {
            state.Report(ValueErrors.TextAfterBracket(new(rest, Lexical.PlainEnd(Text, rest))));
        }

        _fixedText.Length = end - range.Start;
        _fixedText.Append(quote).AppendJoin("", _open.Select(at => state.Text[at] == '[' ? ']' : '}'));
        var isExplained = state.Errors.Count > errorCount;
        var node = reader.Read(new(range.Start, end), depth, _fixedText.ToString());
        if (isExplained)
            return node ?? YamlScalar.Missing(range.Start);

        // The value is valid on its own, so the error must be the indentation of its lines.
        if (node is not null)
            state.Report(ValueErrors.UnindentedContinuation(new(range.Start, range.Start + 1)));
        return node;
    }

    /// <summary>Returns the end of the value's last token, and the quote that is still open there, if any.</summary>
    private (int End, string Quote) Scan()
    {
        var end = range.Start;
        for (var at = end; at < range.End && !state.HasReachedLimit; at = Lexical.SkipTrivia(Text, end))
        {
            switch (Text[at])
            {
                case '[' or '{':
                    _open.Push(at);
                    end = at + 1;
                    break;
                case ']' or '}':
                    if (Text[_open.Peek()] != (Text[at] == ']' ? '[' : '{'))
                        return (end, "");
                    _open.Pop();
                    end = at + 1;
                    if (_open.Count == 0)
                        return (end, "");
                    break;
                case '"' or '\'':
                    end = Lexical.QuoteEnd(Text, at);
                    if (end >= 0)
                        break;
                    end = Lexical.PlainEnd(Text, at);
                    state.Report(ValueErrors.UnclosedQuote(new(at, end), Text[at], canClose: false));
                    return (end, Text[at].ToString());
                case ',' or ':':
                    end = at + 1;
                    break;
                default:
                    end = ScanPlain(at);
                    break;
            }
        }
        return (end, "");
    }

    private int ScanPlain(int start)
    {
        var text = Text;
        TextSpan? first = null;
        var at = start;
        while (
            at < text.Length
            && text[at..] is not ([',' or '[' or ']' or '{' or '}' or '\r' or '\n', ..] or [' ' or '\t', '#', ..])
            && !(text[at] == ':' && Lexical.IsBlank(text, at + 1))
        )
        {
            if (text[at..] is not ['$', '{', ..])
            {
                at++;
                continue;
            }
            var dollar = at;
            Substitute(at + 1);
            for (at += 2; !Lexical.IsBlank(text, at) && text[at] is not ('}' or '{' or ',' or '[' or ']' or '$'); )
                at++;
            if (text[at..] is ['}', ..])
                Substitute(at++);
            first ??= new(dollar, at);
        }
        var scalar = new TextSpan(start, Lexical.TrimEnd(text, start, at));
        if (first is { } placeholder)
            state.Report(ValueErrors.UnquotedPlaceholder(placeholder, scalar, SanitizedText.Restore(state.Text[scalar.Start..scalar.End])));
        return scalar.End;
    }

    private void Substitute(int at) => _fixedText[at - range.Start] = SanitizedText.SubstituteFor(Text[at]);
}
