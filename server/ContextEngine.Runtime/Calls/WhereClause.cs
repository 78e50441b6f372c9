using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Runtime.Calls;

/// <summary>
/// Splits a <c>where</c> into SQL text and bound parameters, by the quotes and comments of one database. Only the manifest's text is
/// scanned, never a placeholder's value, so a value cannot inject SQL.
/// </summary>
internal sealed partial class WhereClause
{
    private static readonly SearchValues<char> QuoteOrCommentStarts = SearchValues.Create("'\"`#-/[");

    private readonly string _text;
    private readonly Placeholder[] _placeholders;
    private readonly Bindings _bindings;
    private readonly DbDriver? _driver;
    private readonly bool _backslashEscapes;
    private readonly List<SqlPart> _parts = [];
    private readonly StringBuilder _sql = new();
    private int _position;
    private int _nextPlaceholder;

    private WhereClause(Template where, Bindings bindings, DbDriver? driver, bool backslashEscapes = false)
    {
        _text = where.Scalar.Value;
        _placeholders = where.Placeholders;
        _bindings = bindings;
        _driver = driver;
        _backslashEscapes = backslashEscapes;
    }

    private int NextPlaceholderStart => _nextPlaceholder < _placeholders.Length ? _placeholders[_nextPlaceholder].Start : _text.Length;

    private bool IsAtPlaceholder => _position < _text.Length && NextPlaceholderStart == _position;

    /// <summary>The text from the current position up to the next placeholder.</summary>
    private ReadOnlySpan<char> Ahead => _text.AsSpan(_position..NextPlaceholderStart);

    /// <summary>Creates the rows of a load. Only the client knows the database of a named connection, so it may split the text again.</summary>
    /// <exception cref="ClientException">A quote or comment is not closed, or a placeholder is used as a column name.</exception>
    public static DbRows Rows(Value connection, string table, Template where, Bindings bindings)
    {
        var text = where.Scalar.Value.AsSpan();
        if (!text.ContainsAny(QuoteOrCommentStarts) && text.Count('$') == where.Placeholders.Length)
            return new(connection, table, Split(where, bindings));

        var name = connection.Text?.Split("://") is [var scheme, _, ..] ? scheme : connection["driver"]?.Text;
        return new(connection, table, Split(where, bindings, name is null ? null : DbSettings.Driver(name)))
        {
            SplitWhere = driver => Split(where, bindings, driver),
        };
    }

    /// <summary>Splits for one database. If it is not known, this tries standard SQL, then MySQL, then PostgreSQL.</summary>
    /// <exception cref="ClientException">A quote or comment is not closed, or a placeholder is used as a column name.</exception>
    public static List<SqlPart> Split(Template where, Bindings bindings, DbDriver? driver = null)
    {
        return driver switch
        {
            null => Read(null) ?? Read(DbDriver.MySql, backslashEscapes: true) ?? Read(DbDriver.Postgres) ?? Read(DbDriver.Sqlite),
            // The second reading is for a server in the mode NO_BACKSLASH_ESCAPES.
            DbDriver.MySql => Read(driver, backslashEscapes: true) ?? Read(driver),
            // MySQL's \' is not SQL here, but a literal with a placeholder never reaches the server.
            _ => Read(driver) ?? Read(driver, backslashEscapes: true),
        } ?? throw Error("A quote or a comment in `where` is not closed.", "Add the closing quote or `*/`.");

        List<SqlPart>? Read(DbDriver? syntax, bool backslashEscapes = false) =>
            new WhereClause(where, bindings, syntax, backslashEscapes).ReadAll();
    }

    private static ClientException Error(string message, string help) => new(ClientFailure.Failed, message, help);

    private List<SqlPart>? ReadAll()
    {
        while (_position < _text.Length)
        {
            if (IsAtPlaceholder && _bindings[_placeholders[_nextPlaceholder]].Kind == ValueKind.List)
                ReadList();
            else if (IsAtPlaceholder)
                AddParameter(TakePlaceholder());
            else if (!ReadToken())
                return null;
        }
        if (_sql.ToString().TrimEnd() is { Length: > 0 } rest)
            _parts.Add(new SqlText(rest));
        return _parts.Count > 0 ? _parts : throw Error("`where` contains only a comment.", "Write a condition, or remove `where`.");
    }

    private bool ReadToken()
    {
        var isMySql = _driver == DbDriver.MySql;
        switch (_text.AsSpan(_position))
        {
            // In MySQL a comment needs a space after the dashes, so `6--1` is 7.
            case ['-', '-', > ' ', ..] when isMySql:
                _sql.Append("- ");
                _position++;
                return true;
            case ['-', '-', ..]:
            case ['#', ..] when isMySql:
                SkipComment(_text.IndexOf('\n', _position) is var lineEnd and >= 0 ? lineEnd : _text.Length);
                return true;
            case ['/', '*', '!', ..] or ['/', '*', 'M', '!', ..] when isMySql:
                throw Error("`where` contains a comment that MySQL would execute.", "Write its SQL without `/*!` and `*/`.");
            case ['/', '*', ..]:
                return SkipBlockComment();
            case ['\'' or '"' or '`', ..]:
                return ReadQuoted(_text[_position]);
            case ['[', ..] when _driver == DbDriver.Sqlite:
                return ReadDelimited("[", "]");
            case ['$', ..]
                when _driver == DbDriver.Postgres && !EndsInWord(0) && DollarQuote().Match(Ahead.ToString()) is { Success: true } tag:
                return ReadDelimited(tag.Value, tag.Value);
            default:
                _sql.Append(_text[_position++]);
                return true;
        }
    }

    private bool SkipBlockComment()
    {
        for (int at = _position + 2, depth = 1; at < _text.Length; at++)
        {
            if (_driver == DbDriver.Postgres && _text.AsSpan(at) is ['/', '*', ..])
                (depth, at) = (depth + 1, at + 1);
            else if (_text.AsSpan(at) is ['*', '/', ..])
                (depth, at) = (depth - 1, at + 1);
            if (depth == 0)
            {
                SkipComment(at + 1);
                return true;
            }
        }
        return false;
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
        var isEscapeString = _driver == DbDriver.Postgres && quote == '\'' && _sql.Length > 0 && _sql[^1] is 'E' or 'e' && !EndsInWord(1);
        var hasEscapes = isEscapeString || (_backslashEscapes && quote != '`');
        var (start, firstPlaceholder) = (_position++, _nextPlaceholder);
        var content = new MaskedStringBuilder();
        while (_position < _text.Length)
        {
            if (IsAtPlaceholder)
                content.AppendValue(TakePlaceholder());
            else if (hasEscapes && Ahead is ['\\', _, ..])
            {
                var (text, length) = isEscapeString ? SqlLiterals.PostgresEscape(Ahead) : SqlLiterals.MySqlEscape(Ahead);
                content.Append(text);
                _position += length;
            }
            else if (_text[_position] != quote || (Ahead is [_, var next, ..] && next == quote))
            {
                content.Append([_text[_position]]);
                _position += _text[_position] == quote ? 2 : 1;
            }
            else
            {
                _position++;
                EndQuoted(start, firstPlaceholder, content);
                return true;
            }
        }
        return false;
    }

    /// <summary>Reads PostgreSQL's <c>$$text$$</c> or SQLite's <c>[name]</c>, which have no escapes.</summary>
    private bool ReadDelimited(string open, string close)
    {
        var (start, firstPlaceholder) = (_position, _nextPlaceholder);
        var content = new MaskedStringBuilder();
        for (_position += open.Length; _position < _text.Length; )
        {
            if (IsAtPlaceholder)
                content.AppendValue(TakePlaceholder());
            else if (!Ahead.StartsWith(close, StringComparison.Ordinal))
                content.Append([_text[_position++]]);
            else
            {
                _position += close.Length;
                EndQuoted(start, firstPlaceholder, content);
                return true;
            }
        }
        return false;
    }

    private void EndQuoted(int start, int firstPlaceholder, MaskedStringBuilder content)
    {
        if (_nextPlaceholder == firstPlaceholder)
            _sql.Append(_text, start, _position - start);
        else if (_text[start] is '`' or '[')
            throw Error("A placeholder in `where` cannot be used as a column name.", "Write the column name literally.");
        else
            AddLiteral(content.ToValue());
    }

    /// <summary>Adds a literal as a parameter. A parameter can have neither a prefix, as in <c>N'…'</c>, nor a type, as in <c>date '…'</c>.</summary>
    private void AddLiteral(Value value)
    {
        _sql.Length -= SqlLiterals.PrefixLength(_sql.ToString(), _driver);
        if (SqlLiterals.TypeBefore(_sql.ToString(), _driver) is not var (type, length))
        {
            AddParameter(value);
            return;
        }
        _sql.Length -= length;
        _sql.Append("CAST(");
        var unit = type.Equals("interval", StringComparison.OrdinalIgnoreCase) ? SqlLiterals.IntervalUnit(Ahead.ToString()) : null;
        _position += unit?.Length ?? 0;
        AddParameter(value);
        _sql.Append(unit is null ? $" AS {type})" : $" || ' {unit.Trim()}' AS interval)");
    }

    /// <summary>Whether the SQL so far, without its last <paramref name="skip"/> characters, ends in a name.</summary>
    private bool EndsInWord(int skip) =>
        _sql.Length > skip && _sql[^(skip + 1)] is var last && (char.IsLetterOrDigit(last) || last is '_' or '$');

    private Value TakePlaceholder()
    {
        var placeholder = _placeholders[_nextPlaceholder++];
        _position = placeholder.End;
        return _bindings[placeholder] is { Kind: not ValueKind.List } value
            ? value
            : throw Error($"`{placeholder}` is a list, which cannot be inserted into a SQL string.", "Remove the quotes around it.");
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

    [GeneratedRegex(@"^\$([^\W\d]\w*)?\$")]
    private static partial Regex DollarQuote();
}
