using System.Data.Common;
using System.Globalization;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Clients;

/// <summary>The connections to one target. Only its subclasses name a driver, so none is loaded before its first use.</summary>
internal abstract class Database : IDisposable
{
    /// <summary>Selects the columns of some rows, read-only.</summary>
    public virtual Task<IReadOnlyList<Value>> LoadAsync(
        DbDriver driver,
        DbRows rows,
        IReadOnlyList<string> columns,
        CancellationToken cancellationToken
    ) => SelectAsync(SqlStatement.Select(driver, rows, columns), columns, cancellationToken);

    /// <summary>Selects read-only.</summary>
    public abstract Task<IReadOnlyList<Value>> SelectAsync(
        SqlStatement sql,
        IReadOnlyList<string> columns,
        CancellationToken cancellationToken
    );

    /// <summary>Runs a statement that writes, and returns how many rows it matched.</summary>
    public abstract Task<int> ExecuteAsync(SqlStatement sql, CancellationToken cancellationToken);

    public abstract ClientException Explain(Exception fault);

    /// <summary>Whether a connection that had been open broke, as pooled ones do when the server restarts.</summary>
    public virtual bool IsBrokenConnection(Exception fault) => false;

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
        while (rows.Count < sql.MaxRows && await reader.ReadAsync(cancellationToken).ConfigureAwait(false))
        {
            var fields = new OrderedDictionary<string, Value>(columns.Count);
            for (var i = 0; i < columns.Count; i++)
                fields[columns[i]] = read(i);
            rows.Add(Value.Own(fields));
        }
        return rows is [{ Size: > Limits.Bytes }, ..] ? throw Failures.TooLarge("The row") : rows;
    }

    /// <summary>JSON has no spelling for infinity, so that becomes a string.</summary>
    public static Value Real<T>(T number)
        where T : System.Numerics.IFloatingPointIeee754<T>
    {
        var spelling = number.ToString("R", CultureInfo.InvariantCulture);
        return T.IsFinite(number) ? Value.OfNumber(spelling) : spelling;
    }
}
