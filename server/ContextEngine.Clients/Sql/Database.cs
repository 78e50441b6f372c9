using System.Data.Common;
using System.Globalization;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Clients;

/// <summary>The connections to one database. Only the subclasses reference a driver, so no driver is loaded until it is used.</summary>
internal abstract class Database : IDisposable
{
    /// <summary>Runs the read-only query of a load.</summary>
    public virtual Task<IReadOnlyList<Value>> LoadAsync(
        DbDriver driver,
        DbRows rows,
        IReadOnlyList<string> columns,
        CancellationToken cancellationToken
    ) => SelectAsync(SqlStatement.Select(driver, rows, columns), columns, cancellationToken);

    /// <summary>Runs a read-only query.</summary>
    public abstract Task<IReadOnlyList<Value>> SelectAsync(
        SqlStatement sql,
        IReadOnlyList<string> columns,
        CancellationToken cancellationToken
    );

    /// <summary>Runs a statement that writes, and returns how many rows it matched.</summary>
    public abstract Task<int> ExecuteAsync(SqlStatement sql, CancellationToken cancellationToken);

    /// <summary>Translates a driver's exception from a statement on <paramref name="table"/>.</summary>
    public abstract ClientException TranslateError(Exception error, string table);

    /// <summary>Whether an open connection was lost, as happens to pooled connections when the server restarts.</summary>
    public virtual bool IsBrokenConnection(Exception error) => false;

    /// <summary>Closes the pool's idle connections. Connections that are in use are closed when their calls finish.</summary>
    public virtual Task CloseIdleAsync() => Task.CompletedTask;

    public abstract void Dispose();

    protected static async ValueTask<IReadOnlyList<Value>> ReadRowsAsync(
        DbDataReader reader,
        SqlStatement sql,
        IReadOnlyList<string> columns,
        Func<int, Value> read,
        CancellationToken cancellationToken
    )
    {
        var rows = new List<Value>();
        var size = 0L;
        while (rows.Count < sql.MaxRows && await reader.ReadAsync(cancellationToken).ConfigureAwait(false))
        {
            var fields = new OrderedDictionary<string, Value>(columns.Count);
            for (var i = 0; i < columns.Count; i++)
                fields[columns[i]] = read(i);
            rows.Add(Value.WrapFields(fields));
            // A load of one row discards the second, and a catalog query has no limit.
            if (sql.MaxRows is > 2 and < int.MaxValue && (size += rows[^1].Size) > Limits.MaxBytes)
                throw ClientErrors.TooLarge("The list of rows");
        }
        return rows is [{ Size: > Limits.MaxBytes }, ..] ? throw ClientErrors.TooLarge("The row") : rows;
    }

    /// <summary>Converts a floating-point number. Infinity and NaN become strings, because JSON cannot represent them.</summary>
    public static Value FromFloat<T>(T number)
        where T : System.Numerics.IFloatingPointIeee754<T>
    {
        var text = number.ToString("R", CultureInfo.InvariantCulture);
        return T.IsFinite(number) ? Value.OfNumber(text) : text;
    }
}
