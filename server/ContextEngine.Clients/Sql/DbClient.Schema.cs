using ContextEngine.Clients.Schemas;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Sql;

namespace ContextEngine.Clients;

// What the tools ask of a database. None of it reads a row of the user's tables.
public sealed partial class DbClient
{
    /// <summary>Reads the tables and views of a database.</summary>
    /// <param name="connection">An object, a URL, or the name of a connection.</param>
    /// <param name="otherDatabases">For MySQL, the databases to read besides the connection's own.</param>
    /// <param name="progress">Receives the number of tables read and the total.</param>
    /// <param name="cancellationToken">Stops waiting for the server.</param>
    internal async Task<DatabaseSchema> ReadSchemaAsync(
        Value connection,
        IEnumerable<string> otherDatabases,
        Action<int, int> progress,
        CancellationToken cancellationToken
    )
    {
        var target = TargetOf(connection);
        if (target.Driver == DbDriver.Postgres)
            return await PostgresCatalog.ReadAsync(QueryAsync, progress).ConfigureAwait(false);
        if (target.Driver == DbDriver.MySql)
            return await MySqlCatalog.ReadAsync(QueryAsync, otherDatabases, progress).ConfigureAwait(false);
        Call<DatabaseSchema> read = (database, token) => Task.Run(() => ((SqliteDatabase)database).ReadSchema(progress), token);
        return await RunAsync(target, "", read, canRetry: false, cancellationToken).ConfigureAwait(false);

        Task<IReadOnlyList<Value>> QueryAsync(string sql, string[] columns, params Value[] parameters)
        {
            var statement = SqlStatement.CatalogQuery(target.Driver, sql, parameters);
            return RunAsync(
                    target,
                    "",
                    (database, token) => database.SelectAsync(statement, columns, token),
                    canRetry: true,
                    cancellationToken
                )
                .AsTask();
        }
    }

    /// <summary>Has the server prepare the query of a load without running it. Returns why the query is rejected, or null.</summary>
    /// <exception cref="ClientException">The database cannot be reached.</exception>
    internal async Task<ClientException?> PrepareAsync(DbRows rows, IReadOnlyList<string> columns, CancellationToken cancellationToken)
    {
        var target = TargetOf(rows.Connection);
        SqlStatement sql;
        try
        {
            sql = SqlStatement.Select(target.Driver, rows, columns);
        }
        catch (ClientException rejected)
        {
            return rejected;
        }
        Call<ClientException?> prepare = async (database, token) =>
            await ((IPreparesQueries)database).TryPrepareAsync(sql, token).ConfigureAwait(false) is { } error
                ? database.TranslateError(error, rows.Table)
                : null;
        return await RunAsync(target, rows.Table, prepare, canRetry: true, cancellationToken).ConfigureAwait(false);
    }
}
