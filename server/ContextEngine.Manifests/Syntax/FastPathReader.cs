using System.Runtime.InteropServices;

namespace ContextEngine.Manifests.Syntax;

/// <summary>
/// The fast path for valid files. Most lines are a simple <c>name: value</c>, for which YamlDotNet allocates forty times their size.
/// This class reads such lines itself and passes other entries to <see cref="YamlReader"/>. Both must produce the same tree.
/// </summary>
internal sealed class FastPathReader(ParseState state, YamlReader reader)
{
    private const int MaxNameLength = 200;

    private readonly string _text = state.Text;
    private readonly List<YamlEntry> _entries = [];

    // The next line that contains more than spaces and a comment. At the end of the text, its indentation is -1.
    private Line _next;

    /// <summary>Reads the whole file. If the fast path does not apply, it resets the parse state and returns null.</summary>
    public YamlMapping? Read()
    {
        _next = LineFrom(state.Start);
        state.FindComments(state.Start, _next.Start);
        if (_next.Indent == 0 && ReadMapping(depth: 0) is { } root && state.Errors.Count == 0 && state.Nodes <= Limits.MaxNodes)
            return root;
        state.Errors.Clear();
        state.Comments.Clear();
        state.Nodes = 0;
        return null;
    }

    private YamlMapping? ReadMapping(int depth)
    {
        var start = _next.Content;
        var indent = _next.Indent;
        var first = _entries.Count;
        if (depth >= Limits.MaxNestingLevels || ++state.Nodes > Limits.MaxNodes || NameEnd(start) < 0)
            return null;
        while (_next.Indent == indent)
        {
            if (!ReadEntry(depth) || state.Nodes > Limits.MaxNodes)
                return null;
        }
        if (_next.Indent > indent)
            return null;
        var entries = CollectionsMarshal.AsSpan(_entries)[first..].ToArray();
        CollectionsMarshal.SetCount(_entries, first);
        return new(new(start, entries[^1].End), entries, isFlow: false);
    }

    private bool ReadEntry(int depth)
    {
        var line = _next;
        var colon = NameEnd(_next.Content);
        var lineEnd = Lexical.LineEnd(_text, line.Content);
        var below = LineFrom(lineEnd);
        var start = colon < 0 ? -1 : SkipBlanks(colon + 1);
        var end = colon < 0 ? -1 : ValueEnd(start, lineEnd);
        var isNested = below.Indent > line.Indent;
        if (end < 0 || (isNested && (end > start || NameEnd(below.Content) < 0)) || Continues(line, below))
            return ReadOtherEntry(line, below, depth);

        state.FindComments(end, below.Start);
        state.Nodes += isNested ? 1 : 2;
        _next = below;
        YamlNode? value = isNested ? ReadMapping(depth + 1) : ReadScalar(colon, start, end);
        if (value is not null)
            _entries.Add(new(Plain(line.Content, colon), value, value.Span.End));
        return value is not null;
    }

    private bool ReadOtherEntry(Line line, Line below, int depth)
    {
        for (_next = below; _next.Indent > line.Indent || Continues(line, _next); )
            _next = LineFrom(Lexical.LineEnd(_text, _next.Content));
        if (_text[line.Content] is '?' or ':' or '&' or '!' or '*' or '%' or '\t' or '\uFEFF')
            return false;
        if (reader.ReadBlock<YamlMapping>(new(line.Start, _next.Start), depth, null) is not { Entries: [var entry] })
            return false;
        state.Nodes--;
        _entries.Add(entry);
        return true;
    }

    /// <summary>Whether the line continues the key's value. List items and closing brackets may have the same indentation as their key.</summary>
    private bool Continues(Line key, Line line) => line.Indent == key.Indent && _text[line.Content] is '-' or ']' or '}';

    private YamlScalar ReadScalar(int colon, int start, int end)
    {
        if (end == start)
            return YamlScalar.Missing(colon + 1);
        return _text[start] is '"' or '\'' ? Quoted(start, end) : Plain(start, end);
    }

    private YamlScalar Plain(int start, int end) => YamlScalar.Plain(start, state.Intern(_text.AsSpan(start..end)));

    private YamlScalar Quoted(int start, int end) =>
        new(
            new(start, end),
            state.Intern(_text.AsSpan((start + 1)..(end - 1))),
            ScalarKind.Text,
            _text[start] == '"' ? ScalarStyle.DoubleQuoted : ScalarStyle.SingleQuoted
        );

    /// <summary>Where the colon of a simple name is, or -1.</summary>
    private int NameEnd(int start)
    {
        var at = start;
        while (at < _text.Length && (char.IsLetterOrDigit(_text[at]) || _text[at] == '_' || (at > start && _text[at] is '-' or '.')))
            at++;
        return at > start && at - start <= MaxNameLength && _text.AsSpan(at) is [':'] or [':', ' ' or '\n' or '\r', ..] ? at : -1;
    }

    /// <summary>The end of a simple value, or -1. A simple value may be empty, has no escapes, and is followed by at most a comment.</summary>
    private int ValueEnd(int start, int lineEnd)
    {
        if (start == lineEnd || _text[start] == '#')
            return start;
        var first = _text[start];
        if (first is '"' or '\'')
        {
            var close = start + 1;
            while (close < lineEnd && _text[close] != first && _text[close] != '\\' && IsOrdinary(_text[close]))
                close++;
            var after = close < lineEnd && _text[close] == first ? SkipBlanks(close + 1) : -1;
            return after == lineEnd || (after > close + 1 && _text[after] == '#') ? close + 1 : -1;
        }
        if (!char.IsLetterOrDigit(first) && first is not ('_' or '$' or '/'))
            return -1;
        var end = start;
        for (; end < lineEnd && !(_text[end] == '#' && _text[end - 1] == ' '); end++)
        {
            if (!IsOrdinary(_text[end]) || (_text[end] == ':' && Lexical.IsBlank(_text, end + 1)))
                return -1;
        }
        return Lexical.TrimEnd(_text, start, end);
    }

    private static bool IsOrdinary(char character) => character is >= ' ' and <= '~' || char.IsLetter(character);

    private int SkipBlanks(int at)
    {
        while (at < _text.Length && _text[at] == ' ')
            at++;
        return at;
    }

    private Line LineFrom(int start)
    {
        while (true)
        {
            var at = SkipBlanks(start);
            if (at < _text.Length && _text[at] == '#')
                at = Lexical.LineEnd(_text, at);
            if (at == _text.Length)
                return new(at, -1);
            if (!Lexical.IsBreak(_text[at]))
                return new(start, at - start);
            start = at + 1;
        }
    }

    private readonly record struct Line(int Start, int Indent)
    {
        public int Content => Start + Indent;
    }
}
