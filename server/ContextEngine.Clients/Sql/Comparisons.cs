using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Sql;

namespace ContextEngine.Clients;

/// <summary>A value of a condition, and what it is compared with.</summary>
/// <param name="Value">The value.</param>
/// <param name="Operand">The SQL on the other side.</param>
/// <param name="From">The FROM clause of the subquery that contains the comparison, or null.</param>
/// <param name="IsColumn">Whether the operand is only a column's name.</param>
/// <param name="IsEquality">Whether it is <c>=</c>, <c>&lt;&gt;</c> or <c>IN</c>, so that the value may have several forms.</param>
internal sealed record Comparison(Value Value, string Operand, string? From, bool IsColumn, bool IsEquality)
{
    public bool HasOtherValues => Operand.Contains(Comparisons.Marker) || From?.Contains(Comparisons.Marker) == true;
}

/// <summary>One way to bind a value: SQL in which <c>?</c> stands for it.</summary>
internal sealed record ValueForm(Value Value, string Sql = "?");

/// <summary>
/// Finds what the values of a condition are compared with, and binds them in other forms. SQLite and MySQL need this because they do not
/// infer a parameter's type as PostgreSQL does. A value in any other position, such as a function's argument, is left as it is.
/// </summary>
internal sealed partial class Comparisons
{
    /// <summary>Stands on both sides of a value's index, while the condition is one string.</summary>
    public const char Marker = '\0';

    private static readonly string[] Separators =
    [
        .. "( ) , && AND OR XOR CASE WHEN THEN ELSE END SELECT FROM WHERE ON HAVING GROUP ORDER BY LIMIT UNION FOR AS".Split(' '),
    ];
    private static readonly string[] Equalities = ["=", "==", "<>", "!="];
    private static readonly string[] Operators = [.. Equalities, "<", "<=", ">", ">=", "<=>"];
    private static readonly string[] Predicates = [.. Operators, "IS", "IN", "NOT", "LIKE", "GLOB", "REGEXP", "BETWEEN"];

    private readonly string _sql;
    private readonly List<Value> _values = [];
    private readonly List<Token> _tokens = [];
    private readonly List<Site> _sites = [];

    public Comparisons(DbDriver driver, IReadOnlyList<SqlPart> parts)
    {
        _sql = string.Concat(parts.Select(TextOf));
        var open = -1;
        foreach (var match in (driver == DbDriver.MySql ? MySqlToken() : SqliteToken()).EnumerateMatches(_sql))
        {
            var text = _sql.Substring(match.Index, match.Length).ToUpperInvariant();
            if (text is ['-', '-', ..] or ['/', '*', ..])
                continue;
            if (text == "||" && driver == DbDriver.MySql)
                text = "OR";
            _tokens.Add(new(text, match.Index, match.Index + match.Length, open));
            if (text is "(" or "CASE")
                open = _tokens.Count - 1;
            else if (open >= 0 && text == (_tokens[open].Text == "(" ? ")" : "END"))
                open = _tokens[open].Parent;
        }
        for (var i = 0; i < _tokens.Count; i++)
        {
            if (_tokens[i].Text[0] == Marker && SiteOf(i) is { } site)
                _sites.Add(site);
        }
    }

    public IEnumerable<Comparison> All => _sites.Select(site => site.Comparison);

    /// <summary>Replaces each value by its forms, or returns null if <paramref name="formsOf"/> gives none for any. Only an equality may get several.</summary>
    public List<SqlPart>? Rewrite(Func<Comparison, ValueForm[]?> formsOf)
    {
        var sql = new StringBuilder();
        var done = 0;
        foreach (var site in _sites)
        {
            if (formsOf(site.Comparison)?.Select(form => form.Sql.Replace("?", Add(form.Value))).ToArray() is not { } forms)
                continue;
            var (first, last, text) =
                forms.Length == 1 || site.Operator == "IN"
                    ? (site.Value, site.Value, string.Join(", ", forms))
                    : (site.First, site.Last, AnyOf(site, forms));
            if (_tokens[first].Start < done)
                continue; // The operand contains a comparison that has been rewritten.
            sql.Append(_sql.AsSpan(done.._tokens[first].Start)).Append(' ').Append(text).Append(' ');
            done = _tokens[last].End;
        }
        if (done == 0)
            return null;
        var pieces = sql.Append(_sql.AsSpan(done)).ToString().Split(Marker);
        return [.. pieces.Select((piece, i) => i % 2 == 0 ? (SqlPart)new SqlText(piece) : new SqlValue(ValueAt(piece)))];
    }

    private static string AnyOf(Site site, string[] forms)
    {
        var any = $"({string.Join(" OR ", forms.Select(form => $"{site.Comparison.Operand} = {form}"))})";
        return site.Operator is "<>" or "!=" ? $"(NOT {any})" : any;
    }

    private string TextOf(SqlPart part) =>
        part switch
        {
            SqlValue parameter => Add(parameter.Value),
            SqlColumn column when !column.Name.Contains(Marker) => SqlQuoting.Backticks(column.Name),
            SqlText text when !text.Sql.Contains(Marker) => text.Sql,
            _ => throw ClientErrors.Failed("`where` contains a NUL character.", "Remove it."),
        };

    private string Add(Value value)
    {
        _values.Add(value);
        return string.Create(CultureInfo.InvariantCulture, $"{Marker}{_values.Count - 1}{Marker}");
    }

    private Value ValueAt(string marked) => _values[int.Parse(marked.AsSpan().Trim(Marker), CultureInfo.InvariantCulture)];

    private string At(int index) => index >= 0 && index < _tokens.Count ? _tokens[index].Text : "";

    private bool IsSeparator(int index) => At(index) is "" || Separators.Contains(At(index));

    private Site? SiteOf(int value)
    {
        var (before, after, parent) = (At(value - 1), At(value + 1), _tokens[value].Parent);
        if (Operators.Contains(after) && (IsSeparator(value - 1) || before == "NOT"))
        {
            var last = OperandEnd(value + 2, step: 1);
            return Create(value, after, value + 2, last) is { } site ? site with { First = value, Last = last } : null;
        }
        if (!IsSeparator(value + 1))
            return null;

        int? sign = before switch
        {
            _ when Operators.Contains(before) || before == "BETWEEN" => value - 1,
            "(" or "," when At(parent - 1) == "IN" && after is "," or ")" => parent - 1,
            "AND" when At(value - 3) == "BETWEEN" => value - 3,
            _ => null,
        };
        if (sign is not { } at)
            return null;
        var end = At(at - 1) == "NOT" ? at - 2 : at - 1;
        return Create(value, At(at), OperandEnd(end, step: -1), end);
    }

    /// <summary>Finds the far end of the operand that has one end at <paramref name="from"/>. Returns -1 if it is itself a comparison.</summary>
    private int OperandEnd(int from, int step)
    {
        var (opens, closes) = step > 0 ? (("(", "CASE"), (")", "END")) : ((")", "END"), ("(", "CASE"));
        var at = from;
        for (var depth = 0; At(at) is { Length: > 0 } text; at += step)
        {
            if (text == opens.Item1 || text == opens.Item2)
                depth++;
            else if (depth > 0)
                depth -= text == closes.Item1 || text == closes.Item2 ? 1 : 0;
            else if (IsSeparator(at) || (text == "NOT" && step < 0 && At(at - 1) != "IS"))
                break;
            else if (Predicates.Contains(text))
                return -1;
        }
        return at - step;
    }

    private Site? Create(int value, string sign, int first, int last)
    {
        if (first < 0 || last < first)
            return null;
        var isColumn = Enumerable.Range(first, last - first + 1).All(i => (i - first) % 2 == 0 ? IsName(At(i)) : At(i) == ".");
        var comparison = new Comparison(
            ValueAt(At(value)),
            Text(first, last),
            FromOf(value),
            isColumn,
            sign == "IN" || Equalities.Contains(sign)
        );
        return new(comparison, sign, value, first, value);

        static bool IsName(string text) => char.IsLetter(text[0]) || text[0] is '_' or '`' or '"' or '[';
    }

    private string? FromOf(int value)
    {
        var query = _tokens[value].Parent;
        while (query >= 0 && At(query + 1) != "SELECT")
            query = _tokens[query].Parent;
        if (query < 0)
            return null;
        var from = _tokens.FindIndex(query, token => token.Parent == query && token.Text == "FROM");
        var end =
            from < 0 ? -1 : _tokens.FindIndex(from, token => token.Parent == query && token.Text is "WHERE" or "GROUP" or "ORDER" or ")");
        return end > from + 1 ? Text(from + 1, end - 1) : null;
    }

    private string Text(int first, int last) => _sql[_tokens[first].Start.._tokens[last].End];

    [GeneratedRegex("""\0\d+\0|--[^\n]*|/\*[\s\S]*?\*/|('[^']*')+|("[^"]*")+|(`[^`]*`)+|\[[^\]]*\]|[\w$]+|->>?|<<|>>|<>|[<>=!]=|\|\||\S""")]
    private static partial Regex SqliteToken();

    [GeneratedRegex(
        """\0\d+\0|--\s[^\n]*|/\*[\s\S]*?\*/|('(\\[\s\S]|[^'\\])*')+|("(\\[\s\S]|[^"\\])*")+|(`[^`]*`)+|[\w$]+|->>?|<=>|<<|>>|<>|[<>!]=|\|\||&&|\S"""
    )]
    private static partial Regex MySqlToken();

    /// <summary>A token in upper case. <c>Parent</c> is the index of the bracket or CASE that contains it, or -1.</summary>
    private readonly record struct Token(string Text, int Start, int End, int Parent);

    /// <summary>A comparison, with the indexes of its value's token and of its own first and last tokens.</summary>
    private sealed record Site(Comparison Comparison, string Operator, int Value, int First, int Last);
}
