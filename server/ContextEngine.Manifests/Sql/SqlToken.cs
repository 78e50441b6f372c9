namespace ContextEngine.Manifests.Sql;

internal enum SqlTokenKind : byte
{
    Word,

    /// <summary>A name in double quotes or backticks. MySQL and SQLite may read the former as a string.</summary>
    QuotedName,

    /// <summary>A string or a number.</summary>
    Literal,

    /// <summary>A placeholder, or a string that contains one. The engine binds it as a parameter.</summary>
    Parameter,
    Operator,
    Comma,
    Dot,

    /// <summary>A pair of round or square brackets, with the tokens between them.</summary>
    Group,
}

/// <summary>A token of a <c>where</c>. <see cref="Start"/> and <see cref="End"/> are offsets in the property's value.</summary>
internal sealed class SqlToken(SqlTokenKind kind, int start, int end, string text)
{
    public SqlTokenKind Kind => kind;

    public int Start => start;

    public int End { get; set; } = end;

    /// <summary>The token as written. For a group, its opening bracket.</summary>
    public string Text => text;

    /// <summary>The tokens inside a group.</summary>
    public List<SqlToken> Children => field ??= [];

    public bool IsQuoted => kind == SqlTokenKind.QuotedName;

    public bool IsName => IsQuoted || (kind == SqlTokenKind.Word && !SqlKeywords.IsExpressionKeyword(text));

    /// <summary>The name without its quotes.</summary>
    public string Name => IsQuoted ? text[1..^1].Replace($"{text[0]}{text[0]}", $"{text[0]}") : text;

    public bool IsComparison => kind == SqlTokenKind.Operator && text is "=" or "==" or "<>" or "!=" or "<" or "<=" or ">" or ">=" or "<=>";

    /// <summary>Whether the token is certain to be a whole value, so that an operator or a new clause comes next.</summary>
    public bool IsValue => kind is SqlTokenKind.Literal or SqlTokenKind.Parameter || Is("NULL", "TRUE", "FALSE");

    /// <summary>Whether the token is a group in round brackets that contains expressions, and not a subquery.</summary>
    public bool IsPlainGroup =>
        text == "("
        && kind == SqlTokenKind.Group
        && !Children.Exists(child => child.Is("SELECT", "WITH", "VALUES", "TABLE", "UNION", "EXCEPT", "INTERSECT", "ORDER", "LIMIT"));

    /// <summary>Whether the token is one of these keywords.</summary>
    public bool Is(params ReadOnlySpan<string> keywords)
    {
        if (kind != SqlTokenKind.Word)
            return false;
        foreach (var keyword in keywords)
        {
            if (text.Equals(keyword, StringComparison.OrdinalIgnoreCase))
                return true;
        }
        return false;
    }
}

/// <summary>SQL that no database accepts, with offsets in the property's value and, if one is likely, a replacement for that range.</summary>
internal sealed record SqlError(int Start, int End, string Message, string Help, string? Replacement = null);
