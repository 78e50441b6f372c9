using System.Text;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Runtime.Calls;

/// <summary>
/// Splits a <c>where</c> into SQL text and bound parameters. Only the manifest's text is scanned, never a placeholder's
/// value, so a value cannot inject SQL.
/// </summary>
internal sealed class WhereClause
{
    private readonly string _text;
    private readonly Placeholder[] _placeholders;
    private readonly Bindings _bindings;
    private readonly bool _backslashEscapes;
    private readonly List<SqlPart> _parts = [];
    private readonly StringBuilder _sql = new();
    private int _position;
    private int _nextPlaceholder;

    private WhereClause(Template where, Bindings bindings, bool backslashEscapes)
    {
        _text = where.Scalar.Value;
        _placeholders = where.Placeholders;
        _bindings = bindings;
        _backslashEscapes = backslashEscapes;
    }

    private bool IsAtPlaceholder => _nextPlaceholder < _placeholders.Length && _placeholders[_nextPlaceholder].Start == _position;

    /// <summary>Tries standard SQL first, where a backslash is an ordinary character. If a quote stays open, tries MySQL's backslash escapes.</summary>
    /// <exception cref="ClientException">A quote or comment is not closed, or a placeholder is used as a column name.</exception>
    public static List<SqlPart> Split(Template where, Bindings bindings) =>
        new WhereClause(where, bindings, backslashEscapes: false).Read()
        ?? new WhereClause(where, bindings, backslashEscapes: true).Read()
        ?? throw new ClientException(
            ClientFailure.Failed,
            "A quote or a comment in `where` is not closed.",
            "Add the closing quote or `*/`."
        );

    private List<SqlPart>? Read()
    {
        while (_position < _text.Length)
        {
            if (IsAtPlaceholder)
                AddParameter(TakePlaceholder());
            else if (!ReadToken())
                return null;
        }
        if (_sql.ToString().TrimEnd() is { Length: > 0 } rest)
            _parts.Add(new SqlText(rest));
        return _parts.Count > 0
            ? _parts
            : throw new ClientException(ClientFailure.Failed, "`where` contains only a comment.", "Write a condition, or remove `where`.");
    }

    private bool ReadToken()
    {
        switch (_text.AsSpan(_position))
        {
            case ['-', '-', ..]:
                SkipComment(_text.IndexOf('\n', _position) is var lineEnd and >= 0 ? lineEnd : _text.Length);
                return true;
            case ['/', '*', ..]:
                var end = _text.IndexOf("*/", _position + 2, StringComparison.Ordinal);
                if (end >= 0)
                    SkipComment(end + 2);
                return end >= 0;
            case ['\'' or '"' or '`', ..]:
                return ReadQuoted(_text[_position]);
            default:
                _sql.Append(_text[_position++]);
                return true;
        }
    }

    private void SkipComment(int end)
    {
        _position = end;
        while (_nextPlaceholder < _placeholders.Length && _placeholders[_nextPlaceholder].Start < _position)
            _position = Math.Max(_position, _placeholders[_nextPlaceholder++].End);
        _sql.Append(' ');
    }

    private bool ReadQuoted(char quote)
    {
        var start = _position++;
        var firstPlaceholder = _nextPlaceholder;
        var content = new MaskedStringBuilder();
        while (true)
        {
            if (_position == _text.Length)
                return false;
            if (IsAtPlaceholder)
            {
                content.AppendValue(TakePlaceholder());
                continue;
            }
            var character = _text[_position++];
            var following = _position < _text.Length ? _text[_position] : ' ';
            var isEscape =
                character == '\\' ? _backslashEscapes && following is '\'' or '"' or '\\' : character == quote && following == quote;
            if (character == quote && !isEscape)
                break;
            content.Append([isEscape ? _text[_position++] : character]);
        }
        if (_nextPlaceholder == firstPlaceholder)
            _sql.Append(_text, start, _position - start);
        else if (quote == '`')
            throw new ClientException(
                ClientFailure.Failed,
                "A placeholder in `where` cannot be used as a column name.",
                "Write the column name literally."
            );
        else
            AddLiteral(content.ToValue());
        return true;
    }

    // The literal becomes a parameter, so the prefix of N'…' or E'…' is removed along with the quotes.
    private void AddLiteral(Value value)
    {
        if (_sql.Length > 0 && _sql[^1] is 'N' or 'n' or 'E' or 'e' && (_sql.Length == 1 || !char.IsLetterOrDigit(_sql[^2])))
            _sql.Length--;
        AddParameter(value);
    }

    private Value TakePlaceholder()
    {
        var placeholder = _placeholders[_nextPlaceholder++];
        _position = placeholder.End;
        return _bindings[placeholder];
    }

    // Adds a space where a word touches the quote, as in LIKE'…', so that it does not merge with the parameter marker.
    private void AddParameter(Value value)
    {
        if (_sql.Length > 0 && char.IsLetterOrDigit(_sql[^1]))
            _sql.Append(' ');
        if (_sql.Length > 0)
            _parts.Add(new SqlText(_sql.ToString()));
        _parts.Add(new SqlValue(value));
        _sql.Clear();
        if (_position < _text.Length && (char.IsLetterOrDigit(_text[_position]) || IsAtPlaceholder))
            _sql.Append(' ');
    }
}
