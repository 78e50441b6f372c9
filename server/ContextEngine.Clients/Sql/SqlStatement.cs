using System.Text;
using System.Text.RegularExpressions;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Clients;

/// <summary>The text and parameters of one SQL statement. Names are quoted, and values are always bound as parameters.</summary>
internal sealed partial class SqlStatement
{
    private readonly StringBuilder _text = new(256);
    private readonly DbDriver _driver;
    private Range _conditionText;

    private SqlStatement(DbDriver driver) => _driver = driver;

    public string Text => field ??= _text.ToString();

    public List<Value> Parameters { get; } = [];

    /// <summary>The parts of the WHERE clause. Its values are the last of <see cref="Parameters"/>.</summary>
    public IReadOnlyList<SqlPart> Condition { get; private set; } = [];

    public string QuotedTable { get; private set; } = "";

    /// <summary>The maximum number of rows to read. A load uses the first, and reads a second to detect an ambiguous condition.</summary>
    public int MaxRows { get; private init; } = 2;

    /// <summary>Creates a query on the system catalog, with no row limit.</summary>
    public static SqlStatement CatalogQuery(DbDriver driver, string text, params Value[] parameters)
    {
        var sql = new SqlStatement(driver) { MaxRows = int.MaxValue }.Add(text);
        sql.Parameters.AddRange(parameters);
        return sql;
    }

    /// <summary>Creates the query of a load. On PostgreSQL, <paramref name="isPlain"/> marks the columns that are not selected as JSON.</summary>
    public static SqlStatement Select(DbDriver driver, DbRows rows, IReadOnlyList<string> columns, bool[]? isPlain = null)
    {
        var sql = new SqlStatement(driver) { MaxRows = rows.MaxRows }.Add(columns.Count == 0 ? "SELECT 1" : "SELECT ");
        var table = rows.Table[(rows.Table.LastIndexOf('.') + 1)..];
        for (var i = 0; i < columns.Count; i++)
        {
            if (i > 0)
                sql.Add(", ");
            if (isPlain is null || isPlain[i])
                sql.Name(columns[i]);
            // See PostgresValues. The column is qualified, because a bare name that equals the table's would mean the whole row.
            else
                sql.Add("to_json(").Name(table).Add(".").Name(columns[i]).Add("), CASE WHEN false THEN ").Name(columns[i]).Add(" END");
        }
        sql.Add(" FROM ").Table(rows.Table).Where(rows);
        // LIMIT goes on a new line, in case the condition ends in a comment.
        return sql.HasLimit(sql.Condition) ? sql : sql.Add($"\nLIMIT {rows.MaxRows}");
    }

    public static SqlStatement Update(DbDriver driver, DbRows rows, Value values)
    {
        var sql = new SqlStatement(driver).Add("UPDATE ").Table(rows.Table).Add(" SET ");
        return sql.Each(values.Fields, field => sql.Name(field.Key).Add(" = ").Parameter(field.Value)).Where(rows);
    }

    public static SqlStatement Insert(DbDriver driver, DbRows rows, Value values)
    {
        var sql = new SqlStatement(driver).Add("INSERT INTO ").Table(rows.Table).Add(" (");
        return sql.Each(values.Fields.Keys, name => sql.Name(name))
            .Add(") VALUES (")
            .Each(values.Fields.Values, value => sql.Parameter(value))
            .Add(")");
    }

    public static SqlStatement Delete(DbDriver driver, DbRows rows) =>
        new SqlStatement(driver).Add("DELETE FROM ").Table(rows.Table).Where(rows);

    /// <summary>Returns the same statement with another condition.</summary>
    public SqlStatement WithCondition(IReadOnlyList<SqlPart> condition)
    {
        var sql = new SqlStatement(_driver) { MaxRows = MaxRows }.Add(Text[.._conditionText.Start]);
        sql.Parameters.AddRange(Parameters.SkipLast(Condition.Count(part => part is SqlValue)));
        return sql.Parts(condition).Add(Text[_conditionText.End..]);
    }

    private SqlStatement Add(string sql)
    {
        _text.Append(sql);
        return this;
    }

    private SqlStatement Each<T>(IEnumerable<T> items, Action<T> add)
    {
        var separator = "";
        foreach (var item in items)
        {
            Add(separator);
            add(item);
            separator = ", ";
        }
        return this;
    }

    /// <summary>Appends a quoted name. SQLite gets backticks, because it treats an unknown name in double quotes as a string.</summary>
    private SqlStatement Name(string name)
    {
        if (name.Length == 0 || name.Contains('\0'))
            throw ClientErrors.Failed("A table or column name is empty or contains a NUL character.", "Check `table` and `map`.");
        var (quote, doubled) = _driver == DbDriver.Postgres ? ("\"", "\"\"") : ("`", "``");
        return Add(quote).Add(name.Replace(quote, doubled)).Add(quote);
    }

    private SqlStatement Table(string table)
    {
        var (names, start) = (table.Split('.'), _text.Length);
        for (var i = 0; i < names.Length; i++)
            Add(i == 0 ? "" : ".").Name(names[i]);
        QuotedTable = _text.ToString(start, _text.Length - start);
        return this;
    }

    private SqlStatement Parameter(Value value)
    {
        // PostgreSQL rejects NUL, and the other databases ignore the text after it.
        if (value.Text?.Contains('\0') == true)
            throw ClientErrors.Failed("A value contains a NUL character.", SqlHelp.ValueType);
        Parameters.Add(value);
        // The space prevents a following digit from becoming part of the parameter number.
        return Add(_driver == DbDriver.MySql ? "?" : $"${Parameters.Count} ");
    }

    private SqlStatement Parts(IReadOnlyList<SqlPart> parts)
    {
        foreach (var part in parts)
        {
            if (part is SqlColumn column)
                Name(column.Name);
            else if (part is SqlValue parameter)
                Parameter(parameter.Value);
            else
                Add(((SqlText)part).Sql);
        }
        return this;
    }

    private SqlStatement Where(DbRows rows)
    {
        var parts = Condition = rows.WhereFor(_driver);
        if (parts.Count == 0)
            return this;
        var start = Add(" WHERE ")._text.Length;
        Parts(_driver == DbDriver.Sqlite ? SqliteComparisons.Adapt(SqliteLists.Pack(parts)) : parts);
        _conditionText = start.._text.Length;
        if (Mentions(parts, ";") && WithoutLiterals(parts).Contains(';'))
            throw ClientErrors.Failed(
                "`where` contains a semicolon, but only one SQL statement is allowed.",
                "Remove the semicolon and what follows it."
            );
        // A read-only transaction does not stop MySQL's INTO OUTFILE.
        if (Mentions(parts, "into") && Into().IsMatch(WithoutLiterals(parts)))
            throw ClientErrors.Failed("`where` contains INTO, which is not allowed.", SqlHelp.ReadOnly);
        return this;
    }

    /// <summary>Whether the condition ends in a limit of its own, as in <c>ORDER BY id LIMIT 1</c>.</summary>
    private bool HasLimit(IReadOnlyList<SqlPart> parts) =>
        (Mentions(parts, "limit") || Mentions(parts, "fetch")) && TrailingLimit().IsMatch(WithoutLiterals(parts));

    private static bool Mentions(IReadOnlyList<SqlPart> parts, string text)
    {
        for (var i = 0; i < parts.Count; i++)
            if (parts[i] is SqlText part && part.Sql.Contains(text, StringComparison.OrdinalIgnoreCase))
                return true;
        return false;
    }

    /// <summary>Returns the SQL of a condition without its string literals, quoted names and comments.</summary>
    private string WithoutLiterals(IReadOnlyList<SqlPart> parts)
    {
        var literals = _driver switch
        {
            DbDriver.Postgres => PostgresLiteralOrComment(),
            DbDriver.MySql => MySqlLiteralOrComment(),
            _ => SqliteLiteralOrComment(),
        };
        return literals.Replace(string.Concat(parts.Select(part => part is SqlText text ? text.Sql : " 0 ")), " ");
    }

    [GeneratedRegex(
        """\b[Ee]'(\\[\s\S]|''|[^'\\])*'|'[^']*'|"[^"]*"|(?<![\w$])(?<tag>\$([^\W\d]\w*)?\$)[\s\S]*?\k<tag>|--[^\n]*|/\*[\s\S]*?\*/"""
    )]
    private static partial Regex PostgresLiteralOrComment();

    [GeneratedRegex("""'(\\[\s\S]|[^'\\])*'|"(\\[\s\S]|[^"\\])*"|`[^`]*`|(#|--\s)[^\n]*|/\*(?!M?!)[\s\S]*?\*/""")]
    private static partial Regex MySqlLiteralOrComment();

    [GeneratedRegex("""'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|--[^\n]*|/\*[\s\S]*?\*/""")]
    private static partial Regex SqliteLiteralOrComment();

    [GeneratedRegex(@"\b(limit\s+(\d|all\b)|fetch\s+(first|next)\b)[^)]*$", RegexOptions.IgnoreCase)]
    private static partial Regex TrailingLimit();

    [GeneratedRegex(@"\binto\b", RegexOptions.IgnoreCase)]
    private static partial Regex Into();
}
