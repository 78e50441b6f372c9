namespace ContextEngine.Runtime;

/// <summary>A database client that can also read a list of rows. A load with <c>many</c> fails with any other client.</summary>
public interface IDbListClient : IDbClient
{
    /// <summary>
    /// Runs a read-only SELECT. Returns all matching rows in the database's order, but at most <paramref name="maxRows"/>. Each is an
    /// object with the fields named in <paramref name="columns"/>.
    /// </summary>
    ValueTask<IReadOnlyList<Value>> GetManyAsync(
        DbRows rows,
        IReadOnlyList<string> columns,
        int maxRows,
        CancellationToken cancellationToken = default
    );
}
