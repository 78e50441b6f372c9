using System.Runtime.CompilerServices;
using System.Text;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Manifests.Sql;

/// <summary>A name in a <c>where</c> that can only be a column of the load's table, with the name before its dot if it has one.</summary>
internal sealed record ColumnReference(SqlToken Column, SqlToken? Qualifier);

/// <summary>
/// What is certain about a <c>where</c> in PostgreSQL, MySQL and SQLite alike. This is not a SQL parser: it recognizes the common shapes of a
/// filter and of <c>ORDER BY</c>, and skips subqueries, the arguments of functions and anything else.
/// </summary>
internal sealed class WhereSyntax
{
    private const int MaxLength = 64 * 1024;

    private static readonly ConditionalWeakTable<Template, WhereSyntax> Parsed = [];

    private readonly Template _where;

    private WhereSyntax(Template where)
    {
        _where = where;
        if (where.Scalar.Value.Length > MaxLength || new SqlLexer(where).Run() is not { GaveUp: false } lexer)
            return;
        Tokens = lexer.Tokens;
        if ((Error = lexer.Error) is not null)
            return;
        var filterEnd = ClauseStart(0);
        var filter = Tokens[..filterEnd];
        HasOtherClauses = Tokens[filterEnd..].Exists(token => token.Is("GROUP", "HAVING", "WINDOW", "UNION", "INTERSECT", "EXCEPT"));
        HasOrderBy = !HasOtherClauses && IsOrderBy(filterEnd);
        var order = HasOrderBy ? Tokens[(filterEnd + 2)..ClauseStart(filterEnd + 2)] : null;
        Error = WhereErrors.Find(Tokens, filter, order, where.Scalar.Value.Length);
        if (Error is not null)
            return;
        FindColumns(filter);
        FilterColumnCount = Columns.Count;
        FindColumns(order ?? []);
        Filter = Condition.Of(filter);
    }

    /// <summary>The tokens outside all brackets. Empty if the text could not be split with certainty.</summary>
    public List<SqlToken> Tokens { get; } = [];

    /// <summary>The first thing that no database accepts. Nothing else is known about a <c>where</c> that has one.</summary>
    public SqlError? Error { get; }

    /// <summary>The columns of the filter, followed by those of <c>ORDER BY</c>.</summary>
    public List<ColumnReference> Columns { get; } = [];

    public int FilterColumnCount { get; }

    /// <summary>The filter, or null unless all of it is made of simple comparisons.</summary>
    public Condition? Filter { get; }

    public bool HasOrderBy { get; }

    /// <summary>Whether a clause such as <c>GROUP BY</c> or <c>UNION</c> changes which rows there are.</summary>
    public bool HasOtherClauses { get; }

    /// <summary>All tokens in text order, including those in brackets.</summary>
    public IEnumerable<SqlToken> AllTokens => Flatten(Tokens);

    public static WhereSyntax Of(Template where) => Parsed.GetValue(where, static where => new(where));

    /// <summary>Whether the text is only <c>column = ${value}</c>, the usual case, which needs no parsing to be valid.</summary>
    public static bool IsSimpleEquality(Template where) =>
        where.Placeholders.Length == 1
        && where.TextBefore(1).IsEmpty
        && where.TextBefore(0).TrimEnd(' ') is [.. var before, '=']
        && before.TrimEnd(' ') is [>= 'a' and <= 'z', ..] name
        && name is not ("and" or "or" or "not" or "is" or "in" or "between" or "limit" or "where")
        && !name.ContainsAnyExceptInRange('_', 'z')
        && !name.Contains('`');

    /// <summary>The SQL with a <c>?</c> for each parameter.</summary>
    public string ToSql()
    {
        var (sql, at) = (new StringBuilder(), 0);
        foreach (var parameter in AllTokens.Where(token => token.Kind == SqlTokenKind.Parameter))
        {
            sql.Append(_where.Scalar.Value, at, parameter.Start - at);
            // The engine drops the prefix of N'…' and E'…' together with the quotes.
            if (
                parameter.Text[0] != '$'
                && sql.ToString() is ['N' or 'n' or 'E' or 'e'] or [.., ' ' or '=' or '(' or ',', 'N' or 'n' or 'E' or 'e']
            )
                sql.Length--;
            sql.Append(" ? ");
            at = parameter.End;
        }
        return sql.Append(_where.Scalar.Value.AsSpan(at)).ToString();
    }

    private static IEnumerable<SqlToken> Flatten(List<SqlToken> tokens) =>
        tokens.SelectMany(token => token.Kind == SqlTokenKind.Group ? Flatten(token.Children).Prepend(token) : [token]);

    private static bool PrecedesOperand(List<SqlToken> tokens, int index) =>
        index < 0
        || tokens[index].Kind == SqlTokenKind.Comma
        || tokens[index]
            is { Kind: SqlTokenKind.Operator, Text: "+" or "-" or "*" or "/" or "%" or "||" or "&" or "|" }
                or { IsComparison: true }
        || (
            tokens[index].Is("AND", "OR", "NOT", "LIKE", "BETWEEN")
            && !(index > 0 && (tokens[index - 1].Kind == SqlTokenKind.Dot || tokens[index - 1].Is("IS")))
        );

    private static bool FollowsOperand(List<SqlToken> tokens, int index) =>
        index == tokens.Count
        || tokens[index].Kind is SqlTokenKind.Comma or SqlTokenKind.Operator
        || tokens[index].Is("AND", "OR", "IS", "IN", "NOT", "LIKE", "ILIKE", "BETWEEN", "ASC", "DESC", "NULLS", "COLLATE");

    private bool IsOrderBy(int index) => index + 1 < Tokens.Count && Tokens[index].Is("ORDER") && Tokens[index + 1].Is("BY");

    // The index of the next clause. A word such as `offset` may also be a column, so it counts only where no column could be.
    private int ClauseStart(int from)
    {
        for (var i = from; i < Tokens.Count; i++)
        {
            var isAfterOperand =
                i > from && !PrecedesOperand(Tokens, i - 1) && Tokens[i - 1].Kind is not (SqlTokenKind.Dot or SqlTokenKind.Operator);
            if (
                IsOrderBy(i)
                || (Tokens[i].Is("LIMIT") && (i == 0 || Tokens[i - 1].Kind != SqlTokenKind.Dot))
                || (
                    isAfterOperand
                    && Tokens[i]
                        .Is(
                            "OFFSET",
                            "FETCH",
                            "FOR",
                            "LOCK",
                            "INTO",
                            "PROCEDURE",
                            "GROUP",
                            "HAVING",
                            "WINDOW",
                            "UNION",
                            "INTERSECT",
                            "EXCEPT"
                        )
                )
            )
                return i;
        }
        return Tokens.Count;
    }

    private void FindColumns(List<SqlToken> tokens)
    {
        for (var i = 0; i < tokens.Count; i++)
        {
            var token = tokens[i];
            var isOperand = PrecedesOperand(tokens, i - 1);
            if (token.IsPlainGroup && (isOperand || tokens[i - 1].Is("IN")))
                FindColumns(token.Children);
            else if (isOperand && token.IsName && FollowsOperand(tokens, i + 1))
                Columns.Add(new(token, null));
            else if (isOperand && (token.IsName || token.Is("USER")) && i + 2 < tokens.Count && tokens[i + 1].Kind == SqlTokenKind.Dot)
            {
                // `orders.nextval` reads a sequence in MariaDB.
                if (tokens[i + 2].IsName && !tokens[i + 2].Is("NEXTVAL", "CURRVAL") && FollowsOperand(tokens, i + 3))
                    Columns.Add(new(tokens[i + 2], token));
            }
        }
    }
}
