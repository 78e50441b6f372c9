using System.Buffers;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Manifests.Sql;

/// <summary>Splits a <c>where</c> into tokens, nested by brackets. It gives up on text that the databases split differently.</summary>
internal sealed class SqlLexer(Template where)
{
    private const int MaxDepth = 64;
    private const string OperatorCharacters = "+-*/<>=~!%^&|:";

    private static readonly SearchValues<char> NumberCharacters = SearchValues.Create("0123456789.");

    private readonly string _text = where.Scalar.Value;
    private readonly Stack<SqlToken> _open = [];
    private int _position;
    private int _nextPlaceholder;

    public List<SqlToken> Tokens { get; } = [];

    public SqlError? Error { get; private set; }

    /// <summary>Whether the text has a backslash, a dollar quote, a variable or other syntax that only some databases have.</summary>
    public bool GaveUp { get; private set; }

    private bool IsAtPlaceholder => _nextPlaceholder < where.Placeholders.Length && where.Placeholders[_nextPlaceholder].Start <= _position;

    public SqlLexer Run()
    {
        GaveUp = _text.Contains('\\') || Array.Exists(where.Placeholders, placeholder => placeholder.IsMalformed);
        while (_position < _text.Length && !GaveUp && Error is null)
            ReadToken();
        if (!GaveUp && _open.TryPeek(out var group))
            Error ??= new(
                group.Start,
                group.Start + 1,
                $"This `{group.Text}` is never closed.",
                "Add the closing bracket, or remove this one."
            );
        return this;
    }

    private static bool IsWordCharacter(char character) =>
        char.IsAsciiLetterOrDigit(character) || character == '_' || char.IsLetter(character);

    private void ReadToken()
    {
        var start = _position;
        if (IsAtPlaceholder)
        {
            _position = where.Placeholders[_nextPlaceholder++].End;
            Add(SqlTokenKind.Parameter, start);
            return;
        }
        switch (_text.AsSpan(_position++))
        {
            case [' ' or '\t' or '\r' or '\n', ..]:
                break;
            // In MySQL the first is two minus signs, and the others contain SQL.
            case ['-', '-', not (' ' or '\t' or '\r' or '\n'), ..] or ['/', '*', '!', ..] or ['/', '*', 'M', '!', ..]:
                GaveUp = true;
                break;
            case ['-', '-', ..]:
                SkipTo(_text.IndexOf('\n', start) is >= 0 and var lineEnd ? lineEnd : _text.Length);
                break;
            case ['/', '*', ..]:
                if (_text.IndexOf("*/", start + 2, StringComparison.Ordinal) is >= 0 and var end)
                {
                    // Only PostgreSQL nests comments.
                    GaveUp = _text.AsSpan((start + 2)..(end + 1)).Contains("/*", StringComparison.Ordinal);
                    SkipTo(end + 2);
                }
                else
                    Error = new(start, start + 2, "This comment is never closed.", "Add `*/`.");
                break;
            case ['\'' or '"' or '`', ..]:
                ReadQuoted(start);
                break;
            case ['(' or '[', ..]:
                _open.Push(Add(SqlTokenKind.Group, start));
                GaveUp = _open.Count > MaxDepth || (_text[start] == '[' && MayBeQuotedName(start));
                break;
            case [')' or ']', ..]:
                Close(start);
                break;
            case [';', ..]:
                Error = new(
                    start,
                    _position,
                    "`where` contains a semicolon, but only one SQL statement is allowed.",
                    "Remove it and what follows it.",
                    _text.AsSpan(_position).IsWhiteSpace() ? "" : null
                );
                break;
            case ['?' or ':' or '@' or '$', ..] when IsDriverParameter(start):
                SkipWhile(IsWordCharacter);
                Error = new(
                    start,
                    _position,
                    "Nothing gives this parameter a value.",
                    "Write a placeholder, as in `id = ${request.user_id}`. The engine binds it."
                );
                break;
            case [',', ..]:
                Add(SqlTokenKind.Comma, start);
                break;
            case [>= '0' and <= '9', ..] or ['.', >= '0' and <= '9', ..]:
                SkipWhile(character => IsWordCharacter(character) || character == '.');
                // In MySQL, a name such as `2fa` needs no quotes.
                GaveUp = _text.AsSpan(start, _position - start).ContainsAnyExcept(NumberCharacters);
                Add(SqlTokenKind.Literal, start);
                break;
            case ['.', ..]:
                Add(SqlTokenKind.Dot, start);
                break;
            case [var first, ..] when IsWordCharacter(first):
                SkipWhile(IsWordCharacter);
                Add(SqlTokenKind.Word, start);
                break;
            // The operators of PostgreSQL for JSON and arrays. On their own, these characters start a variable or a comment in MySQL.
            case ['@', '>' or '@', ..] or ['<', '@', ..] or ['#', '>', ..] when !IsMySqlVariable(start):
                _position++;
                SkipWhile(OperatorCharacters.Contains);
                GaveUp = _text[start] == '#';
                Add(SqlTokenKind.Operator, start);
                break;
            case [var first, ..] when OperatorCharacters.Contains(first):
                SkipWhile(character =>
                    OperatorCharacters.Contains(character)
                    && _text.AsSpan(_position) is not (['-', '-', ..] or ['/', '*', ..])
                    && _text.AsSpan(_position - 1) is not ['=', ':', ..]
                );
                Add(SqlTokenKind.Operator, start);
                break;
            default:
                GaveUp = true;
                break;
        }
    }

    // `?`, `:id`, `@id` or `$1` where a value must start. In PostgreSQL, `?|` is an operator, and `$1` can repeat the first placeholder.
    // It also accepts `id = @id`, as the absolute value of `id`, but that matches every row and is never meant.
    private bool IsDriverParameter(int start) =>
        (_open.TryPeek(out var group) ? group.Children : Tokens) switch
        {
            [] => group?.Text == "(",
            [.., var previous] => previous.IsComparison,
        }
        && _text.AsSpan(start) switch
        {
            ['?', '|' or '-', ..] => false,
            ['?', ..] => true,
            [':' or '@', var first, ..] => char.IsAsciiLetter(first),
            ['$', var first, ..] => char.IsAsciiDigit(first) && where.Placeholders.Length == 0,
            _ => false,
        };

    private bool IsMySqlVariable(int start) => _text.AsSpan(start) is ['@', '@', not ' ', ..] or ['<', '@', not ' ', ..];

    // SQLite reads anything between square brackets as a name, including quotes and brackets.
    private bool MayBeQuotedName(int start) =>
        _text.IndexOf(']', start) is > 0 and var end
        && _text.AsSpan(start + 1, end - start - 1) is var inside
        && (
            inside.ContainsAny("();[")
            || inside.Count('\'') % 2 == 1
            || inside.Count('"') % 2 == 1
            || inside.Contains("--", StringComparison.Ordinal)
        );

    private void ReadQuoted(int start)
    {
        var quote = _text[start];
        var firstPlaceholder = _nextPlaceholder;
        while (_position < _text.Length)
        {
            if (IsAtPlaceholder)
                _position = where.Placeholders[_nextPlaceholder++].End;
            else if (_text[_position++] != quote)
                continue;
            else if (_position < _text.Length && _text[_position] == quote)
                _position++;
            else
            {
                var kind = quote == '\'' ? SqlTokenKind.Literal : SqlTokenKind.QuotedName;
                Add(_nextPlaceholder == firstPlaceholder ? kind : SqlTokenKind.Parameter, start);
                if (quote == '`' && _nextPlaceholder != firstPlaceholder)
                    Error = new(
                        start,
                        _position,
                        "A placeholder in `where` cannot be used as a column name.",
                        "Write the column name literally."
                    );
                return;
            }
        }
        Error = new(
            start,
            _text.TrimEnd().Length,
            "This quote is never closed.",
            "Add the closing quote. Inside a string, write a quote twice."
        );
    }

    private void Close(int start)
    {
        if (_open.TryPop(out var group) && (group.Text == "(") == (_text[start] == ')'))
            group.End = _position;
        else
            Error = new(
                start,
                _position,
                $"This `{_text[start]}` has no opening bracket.",
                "Remove it, or add the opening bracket.",
                group is null ? "" : null
            );
    }

    private void SkipWhile(Func<char, bool> isPart)
    {
        while (_position < _text.Length && isPart(_text[_position]))
            _position++;
    }

    private void SkipTo(int end)
    {
        for (_position = end; _nextPlaceholder < where.Placeholders.Length && where.Placeholders[_nextPlaceholder].Start < _position; )
            _position = Math.Max(_position, where.Placeholders[_nextPlaceholder++].End);
    }

    private SqlToken Add(SqlTokenKind kind, int start)
    {
        SqlToken token = new(kind, start, _position, _text[start.._position]);
        (_open.TryPeek(out var group) ? group.Children : Tokens).Add(token);
        return token;
    }
}
