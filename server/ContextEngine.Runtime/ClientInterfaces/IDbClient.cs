using ContextEngine.Manifests.Language;

namespace ContextEngine.Runtime;

/// <summary>SQL databases. The engine only reads them.</summary>
public interface IDbClient
{
    /// <summary>Runs a read-only SELECT. Returns at most two rows, each an object with the fields named in <paramref name="columns"/>.</summary>
    ValueTask<IReadOnlyList<Value>> GetAsync(DbRows rows, IReadOnlyList<string> columns, CancellationToken cancellationToken = default);

    /// <summary>Updates the matching rows with the fields of <paramref name="values"/>, or inserts a row if none match.</summary>
    ValueTask SetAsync(DbRows rows, Value values, CancellationToken cancellationToken = default);

    /// <summary>Deletes the rows, and returns whether there were any.</summary>
    ValueTask<bool> DeleteAsync(DbRows rows, CancellationToken cancellationToken = default);
}

/// <summary>Identifies rows by connection, table and condition.</summary>
/// <param name="connection">An object, a URL, or the name of a connection.</param>
/// <param name="table">The unquoted table name, as <c>table</c> or <c>schema.table</c>.</param>
/// <param name="where">The parts of the condition. Empty selects all rows.</param>
public sealed class DbRows(Value connection, string table, IReadOnlyList<SqlPart> where)
{
    /// <summary>An object, a URL, or the name of a connection.</summary>
    public Value Connection { get; } = connection;

    /// <summary>The unquoted table name, as <c>table</c> or <c>schema.table</c>.</summary>
    public string Table { get; } = table;

    /// <summary>The parts of the condition. Empty selects all rows.</summary>
    public IReadOnlyList<SqlPart> Where { get; } = where;

    /// <summary>Splits the manifest's <c>where</c> for a database. It is null if all databases read the text alike.</summary>
    internal Func<DbDriver, IReadOnlyList<SqlPart>>? SplitWhere { get; init; }

    /// <summary>How many rows the bundled client reads. A load of one row reads a second, to detect an ambiguous condition.</summary>
    internal int MaxRows { get; private init; } = 2;

    /// <summary>The condition as the client read it, for traces and errors.</summary>
    internal IReadOnlyList<SqlPart> UsedWhere { get; private set; } = where;

    internal DbRows WithMaxRows(int maxRows) => new(Connection, Table, Where) { SplitWhere = WhereFor, MaxRows = maxRows };

    /// <summary>The condition by the quotes and comments of one database.</summary>
    internal IReadOnlyList<SqlPart> WhereFor(DbDriver driver) => UsedWhere = SplitWhere?.Invoke(driver) ?? Where;
}

/// <summary>A part of a condition. Values are kept separate from SQL text to prevent SQL injection.</summary>
public abstract record SqlPart
{
    private protected SqlPart() { }
}

/// <summary>SQL as the manifest's author wrote it.</summary>
/// <param name="Sql">The text.</param>
public sealed record SqlText(string Sql) : SqlPart;

/// <summary>A column's name, to be quoted.</summary>
/// <param name="Name">The name, unquoted.</param>
public sealed record SqlColumn(string Name) : SqlPart;

/// <summary>A value to bind as a parameter. A number and the same number as a string must match the same row.</summary>
/// <param name="Value">A string, number or boolean.</param>
public sealed record SqlValue(Value Value) : SqlPart;
