namespace ContextEngine.Clients;

public sealed partial class DbClient : IDbListClient
{
    /// <inheritdoc/>
    public ValueTask<IReadOnlyList<Value>> GetManyAsync(
        DbRows rows,
        IReadOnlyList<string> columns,
        int maxRows,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxRows);
        return GetAsync(rows.WithMaxRows(maxRows), columns, cancellationToken);
    }
}
