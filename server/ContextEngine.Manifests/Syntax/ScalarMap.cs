using System.Globalization;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>Maps offsets in the value of an escaped, folded or block scalar to source offsets, relative to the scalar's start.</summary>
internal sealed class ScalarMap
{
    // A verbatim piece maps character by character. Any other piece, such as an escape, maps as a whole.
    private readonly List<Piece> _pieces = [];
    private int _valueLength;

    /// <summary>Builds the map. Returns null if the value equals its source text, so that none is needed.</summary>
    public static ScalarMap? Of(ReadOnlySpan<char> source, string value, ScalarStyle style)
    {
        if (style is ScalarStyle.Literal or ScalarStyle.Folded)
            return new ScalarMap().AlignBlock(source, value);
        var quote = style == ScalarStyle.Plain ? 0 : 1;
        if (source.Length == value.Length + (2 * quote) || value.Length == 0)
            return null;
        return new ScalarMap().AlignFlow(source[..^quote], quote, style);
    }

    public TextSpan Find(int start, int end)
    {
        if (_pieces.Count == 0)
            return new(1, 1);
        var from = start < _valueLength ? SourceOf(start).Start : _pieces[^1].Source.End;
        return new(from, end > start ? SourceOf(Math.Min(end, _valueLength) - 1).End : from);
    }

    private TextSpan SourceOf(int index)
    {
        int low = 0,
            high = _pieces.Count - 1;
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            if (_pieces[middle].Value.Start <= index)
                low = middle;
            else
                high = middle - 1;
        }
        var piece = _pieces[low];
        return piece.IsVerbatim ? new TextSpan(index, index + 1).Shift(piece.Source.Start - piece.Value.Start) : piece.Source;
    }

    private ScalarMap AlignFlow(ReadOnlySpan<char> source, int at, ScalarStyle style)
    {
        while (at < source.Length)
        {
            var rest = source[at..];
            var (sourceLength, valueLength) = rest switch
            {
                ['\\', _, ..] when style == ScalarStyle.DoubleQuoted => Escape(rest),
                ['\'', '\'', ..] when style == ScalarStyle.SingleQuoted => (2, 1),
                [' ' or '\t' or '\r' or '\n', ..] => Fold(rest, isEscaped: false),
                _ => (1, 1),
            };
            Add(at, sourceLength, valueLength);
            at += sourceLength;
        }
        return this;
    }

    private static (int SourceLength, int ValueLength) Escape(ReadOnlySpan<char> rest)
    {
        switch (rest[1])
        {
            case 'x':
                return (4, 1);
            case 'u':
                return (6, 1);
            case 'U':
                return (10, int.Parse(rest[2..10], NumberStyles.HexNumber, CultureInfo.InvariantCulture) > char.MaxValue ? 2 : 1);
            case '\r' or '\n':
                var (sourceLength, valueLength) = Fold(rest[1..], isEscaped: true);
                return (sourceLength + 1, valueLength);
            default:
                return (2, 1);
        }
    }

    /// <summary>White space around one line break becomes a space, and each further break a line feed.</summary>
    private static (int SourceLength, int ValueLength) Fold(ReadOnlySpan<char> rest, bool isEscaped)
    {
        var blank = rest[..^rest.TrimStart(" \t\r\n").Length];
        var breaks = blank.Count('\n') + blank.Count('\r') - blank.Count("\r\n");
        return (blank.Length, breaks == 0 ? blank.Length : Math.Max(breaks - 1, isEscaped ? 0 : 1));
    }

    /// <summary>Maps a block scalar. It has no escapes, so its value and source differ only in white space.</summary>
    private ScalarMap AlignBlock(ReadOnlySpan<char> source, string value)
    {
        var at = Lexical.LineEnd(source, 0);
        while (_valueLength < value.Length)
        {
            var valueLength = value.Length - _valueLength - value.AsSpan(_valueLength).TrimStart(" \t\r\n").Length;
            var sourceLength = source.Length - at - source[at..].TrimStart(" \t\r\n").Length;
            Add(at, sourceLength, valueLength);
            at += sourceLength;
            if (_valueLength < value.Length)
                Add(at, at < source.Length ? 1 : 0, 1);
            if (at < source.Length)
                at++;
        }
        return this;
    }

    private void Add(int at, int sourceLength, int valueLength)
    {
        if (valueLength == 0)
            return;
        var piece = new Piece(new(_valueLength, _valueLength + valueLength), new(at, at + sourceLength));
        _valueLength += valueLength;
        if (piece.IsVerbatim && _pieces is [.., { IsVerbatim: true } last] && last.Source.End == at)
            _pieces[^1] = new(new(last.Value.Start, piece.Value.End), new(last.Source.Start, piece.Source.End));
        else
            _pieces.Add(piece);
    }

    private readonly record struct Piece(TextSpan Value, TextSpan Source)
    {
        public bool IsVerbatim => Value.Length == Source.Length;
    }
}
