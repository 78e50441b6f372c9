namespace ContextEngine.Runtime;

/// <summary>SQL databases. The engine only reads them.</summary>
public interface IDbClient
{
    /// <summary>Selects columns, read-only. Returns the first two rows at most, each an object named as in <paramref name="columns"/>.</summary>
    ValueTask<IReadOnlyList<Value>> GetAsync(DbRows rows, IReadOnlyList<string> columns, CancellationToken cancellationToken = default);

    /// <summary>Updates the rows with the fields of <paramref name="values"/>, or inserts one where there are none.</summary>
    ValueTask SetAsync(DbRows rows, Value values, CancellationToken cancellationToken = default);

    /// <summary>Deletes the rows, and returns whether there were any.</summary>
    ValueTask<bool> DeleteAsync(DbRows rows, CancellationToken cancellationToken = default);
}

/// <summary>Some rows of a table.</summary>
/// <param name="connection">An object, a URL, or the name of a connection.</param>
/// <param name="table">The table's name, unquoted, perhaps after a schema and a dot.</param>
/// <param name="where">The condition in parts, or none for all rows.</param>
public sealed class DbRows(Value connection, string table, IReadOnlyList<SqlPart> where)
{
    /// <summary>An object, a URL, or the name of a connection.</summary>
    public Value Connection { get; } = connection;

    /// <summary>The table's name, unquoted, perhaps after a schema and a dot.</summary>
    public string Table { get; } = table;

    /// <summary>The condition in parts, or none for all rows.</summary>
    public IReadOnlyList<SqlPart> Where { get; } = where;
}

/// <summary>A part of a condition. Values come apart from SQL, so that they can never become SQL.</summary>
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

/// <summary>A value to bind. A number and its string spelling must find the same row.</summary>
/// <param name="Value">A string, number or boolean.</param>
public sealed record SqlValue(Value Value) : SqlPart;
