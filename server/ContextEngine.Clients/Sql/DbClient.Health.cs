namespace ContextEngine.Clients;

public sealed partial class DbClient
{
    internal IEnumerable<string> ConnectionNames => _named.Keys.Order(StringComparer.Ordinal);

    /// <summary>Runs a trivial query on a named connection.</summary>
    /// <exception cref="ClientException">The database cannot be used.</exception>
    internal async Task ProbeAsync(string name, CancellationToken cancellationToken)
    {
        var target = TargetOf(name);
        var sql = SqlStatement.CatalogQuery(target.Driver, "SELECT 1");
        await RunAsync(target, "", (database, token) => database.SelectAsync(sql, [], token), canRetry: true, cancellationToken)
            .ConfigureAwait(false);
    }
}
