using System.Text;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Sql;

/// <summary>One column of a table or view.</summary>
/// <param name="Name">The unquoted name.</param>
/// <param name="SqlType">The type as the database writes it. It is empty for a SQLite column that has none.</param>
/// <param name="Type">The <c>_state.type</c> of the column's values, or null if they can have any type.</param>
/// <param name="IsNullable">Whether the column can be null.</param>
/// <param name="Comment">The column's comment in the database.</param>
internal sealed record ColumnSchema(string Name, string SqlType, string? Type, bool IsNullable, string? Comment)
{
    /// <summary>Masked here, because it is shown in the editor and saved in a file that is committed.</summary>
    public string? Comment { get; } = Comment is null ? null : Secrets.MaskUrls(Comment);

    /// <summary>Where the name is written in the schema snapshot or script.</summary>
    public TextSpan Span { get; set; }
}

internal enum IndexKind : byte
{
    PrimaryKey,
    Unique,
    Index,
}

/// <summary>A key or an index. A null in <paramref name="Columns"/> is an expression, such as <c>lower(email)</c>.</summary>
internal sealed record IndexSchema(IndexKind Kind, string?[] Columns, bool IsPartial = false)
{
    public bool IsUnique => Kind != IndexKind.Index;

    /// <summary>Describes the index, as in <c>unique key (org_id, email)</c>.</summary>
    public override string ToString() =>
        (IsPartial ? "partial " : "")
        + Kind switch
        {
            IndexKind.PrimaryKey => "primary key",
            IndexKind.Unique => "unique key",
            _ => "index",
        }
        + $" ({string.Join(", ", Columns.Select(column => column ?? "an expression"))})";
}

/// <summary>A table or view. It has no columns if they could not be read, and nothing is then reported about them.</summary>
/// <param name="Name">The name that <c>table</c> needs: <c>users</c> if the connection finds it without a schema, otherwise <c>billing.invoices</c>.</param>
/// <param name="Columns">The columns.</param>
/// <param name="Indexes">The keys and indexes.</param>
internal sealed record TableSchema(string Name, ColumnSchema[] Columns, IndexSchema[] Indexes)
{
    /// <summary>The PostgreSQL schema of a table whose <see cref="Name"/> has none.</summary>
    public string? Schema { get; init; }

    public bool IsView { get; init; }

    /// <summary>Whether row-level security adds conditions of its own to every query.</summary>
    public bool HasRowSecurity { get; init; }

    /// <inheritdoc cref="ColumnSchema.Comment"/>
    public string? Comment
    {
        get;
        init => field = value is null ? null : Secrets.MaskUrls(value);
    }

    /// <summary>Where the name is written in the schema snapshot or script.</summary>
    public TextSpan Span { get; set; }

    /// <summary>The columns of the primary key. Empty if there is none.</summary>
    public string?[] PrimaryKey => Array.Find(Indexes, index => index.Kind == IndexKind.PrimaryKey)?.Columns ?? [];

    public string Noun => IsView ? "view" : "table";
}

/// <summary>The tables of one database, looked up by that database's rules for letter case.</summary>
internal sealed class DatabaseSchema(DbDriver driver, TableSchema[] tables, bool ignoresTableCase)
{
    private const int MaxPostgresNameBytes = 63;

    public DbDriver Driver => driver;

    public TableSchema[] Tables => tables;

    /// <summary>True for SQLite, and for a MySQL server whose <c>lower_case_table_names</c> is not 0.</summary>
    public bool IgnoresTableCase => ignoresTableCase;

    /// <summary>For SQLite: compiles a statement against empty copies of the tables, in memory, and returns SQLite's error or null.</summary>
    public Func<string, string?>? Prepare { get; set; }

    private Dictionary<string, TableSchema> ByName => field ??= IndexTables();

    /// <summary>Finds the table for the value of a <c>table</c> property, which the client always quotes.</summary>
    public TableSchema? FindTable(string name) =>
        ByName.GetValueOrDefault(
            driver == DbDriver.Sqlite && name.StartsWith("main.", StringComparison.OrdinalIgnoreCase) ? name["main.".Length..] : name
        );

    /// <summary>Whether the database is certain to have no such table. System tables and other databases are not in the schema.</summary>
    public bool LacksTable(string name)
    {
        if (FindTable(name) is not null || !CanCompare(name))
            return false;
        var dot = name.IndexOf('.');
        if (dot != name.LastIndexOf('.'))
            return false;
        return driver switch
        {
            // A sequence can be read like a table.
            DbDriver.Postgres => !StartsWithAny(name, "pg_", "information_schema.") && !name.EndsWith("_seq", StringComparison.Ordinal),
            DbDriver.MySql => dot < 0 || Array.Exists(tables, table => table.Name.StartsWith(name[..(dot + 1)], StringComparison.Ordinal)),
            _ => !StartsWithAny(name[(dot + 1)..], "sqlite_", "pragma_", "json_", "jsonb_", "dbstat", "fts"),
        };
    }

    /// <summary>Finds a column. Only PostgreSQL compares the case, after it has folded an unquoted name to lower case.</summary>
    public ColumnSchema? FindColumn(TableSchema table, string name, bool isQuoted = true)
    {
        var comparison = driver == DbDriver.Postgres ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        name = Fold(name, isQuoted);
        foreach (var column in table.Columns)
        {
            if (column.Name.Equals(name, comparison))
                return column;
        }
        return null;
    }

    /// <summary>Whether the table is certain to have no such column, not even a system column.</summary>
    public bool LacksColumn(TableSchema table, string name, bool isQuoted = true) =>
        table.Columns.Length > 0
        && FindColumn(table, name, isQuoted) is null
        && CanCompare(name)
        && !IsSystemColumn(name.ToLowerInvariant());

    /// <summary>The name that the database looks up for a name in SQL.</summary>
    public string Fold(string name, bool isQuoted) =>
        driver == DbDriver.Postgres && !isQuoted && name.AsSpan().ContainsAnyInRange('A', 'Z')
            ? string.Concat(name.Select(letter => char.IsAsciiLetterUpper(letter) ? char.ToLowerInvariant(letter) : letter))
            : name;

    /// <summary>How a column is written in <c>where</c>: in quotes, if the database would otherwise read it differently.</summary>
    public string Quote(string name)
    {
        var isPlain =
            name.Length > 0
            && !char.IsAsciiDigit(name[0])
            && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_')
            && Fold(name, isQuoted: false) == name
            && !SqlKeywords.IsReserved(name);
        var quote = driver == DbDriver.MySql ? "`" : "\"";
        return isPlain ? name : quote + name.Replace(quote, quote + quote) + quote;
    }

    private static bool StartsWithAny(string name, params string[] prefixes) =>
        Array.Exists(prefixes, prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));

    // PostgreSQL shortens long names, and MySQL compares letters outside ASCII by a collation of its own.
    private bool CanCompare(string name) =>
        driver switch
        {
            DbDriver.Postgres => Array.TrueForAll(name.Split('.'), part => Encoding.UTF8.GetByteCount(part) <= MaxPostgresNameBytes),
            DbDriver.MySql => Ascii.IsValid(name),
            _ => true,
        };

    private bool IsSystemColumn(string name) =>
        driver switch
        {
            DbDriver.Postgres => name is "ctid" or "xmin" or "xmax" or "cmin" or "cmax" or "tableoid",
            DbDriver.MySql => name is "_rowid" or "row_start" or "row_end" or "my_row_id",
            _ => name is "rowid" or "oid" or "_rowid_",
        };

    private Dictionary<string, TableSchema> IndexTables()
    {
        Dictionary<string, TableSchema> byName = new(ignoresTableCase ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal);
        foreach (var table in tables)
        {
            byName.TryAdd(table.Name, table);
            if (table.Schema is not null)
                byName.TryAdd($"{table.Schema}.{table.Name}", table);
        }
        return byName;
    }
}
