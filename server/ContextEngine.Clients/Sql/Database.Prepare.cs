using System.Data;
using ContextEngine.Clients.Schemas;
using ContextEngine.Manifests.Sql;
using Microsoft.Data.Sqlite;
using MySqlConnector;
using Npgsql;

namespace ContextEngine.Clients;

/// <summary>A database that can check a query without running it.</summary>
internal interface IPreparesQueries
{
    /// <summary>Returns the driver's exception if the server rejects the query. It throws if the server cannot be asked.</summary>
    Task<Exception?> TryPrepareAsync(SqlStatement sql, CancellationToken cancellationToken);
}

internal sealed partial class PostgresDatabase : IPreparesQueries
{
    public async Task<Exception?> TryPrepareAsync(SqlStatement sql, CancellationToken cancellationToken)
    {
        var connection = await _source.OpenConnectionAsync(cancellationToken).ConfigureAwait(false);
        await using var closing = connection.ConfigureAwait(false);
        var transaction = await connection.BeginTransactionAsync(cancellationToken).ConfigureAwait(false);
        await using var rollingBack = transaction.ConfigureAwait(false);
        if (_target.Postgres!.SearchPath is { } schemas)
        {
            using var setting = new NpgsqlCommand($"SET LOCAL search_path TO {schemas}", connection);
            await setting.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false);
        }
        using var command = UnboundCommand(connection, sql.Text, sql.Parameters.Count);
        try
        {
            // This sends Parse and Describe for the unnamed statement, so nothing runs and nothing stays on the connection.
            var reader = await command.ExecuteReaderAsync(CommandBehavior.SchemaOnly, cancellationToken).ConfigureAwait(false);
            await reader.DisposeAsync().ConfigureAwait(false);
            return null;
        }
        catch (PostgresException rejected) when (!IsOutage(rejected))
        {
            return rejected;
        }
    }
}

internal sealed partial class MySqlDatabase : IPreparesQueries
{
    public async Task<Exception?> TryPrepareAsync(SqlStatement sql, CancellationToken cancellationToken)
    {
        var connection = await _hosts.OpenAsync(cancellationToken).ConfigureAwait(false);
        await using var closing = connection.ConfigureAwait(false);
        try
        {
            using var command = await PrepareAsync(connection, sql, cancellationToken).ConfigureAwait(false);
            return null;
        }
        catch (MySqlException rejected) when (rejected.SqlState is not (null or ['0', '8', ..] or "70100"))
        {
            return rejected;
        }
    }
}

internal sealed partial class SqliteDatabase : IPreparesQueries
{
    public Task<Exception?> TryPrepareAsync(SqlStatement sql, CancellationToken cancellationToken) =>
        RunAsync(
            sql,
            readOnly: true,
            command =>
            {
                try
                {
                    command.Prepare();
                    return Task.FromResult<Exception?>(null);
                }
                catch (SqliteException rejected) when (rejected.SqliteErrorCode == SQLitePCL.raw.SQLITE_ERROR)
                {
                    return Task.FromResult<Exception?>(rejected);
                }
            },
            cancellationToken
        );

    public DatabaseSchema ReadSchema(Action<int, int> progress)
    {
        if (!target.IsScript)
        {
            using var connection = OpenFile(readOnly: true);
            return SqliteCatalog.Read(connection, progress);
        }
        var script = LocalFile.ReadText(target.Database!, "SQL script");
        try
        {
            return SqliteSandbox.SchemaOf(script);
        }
        catch (ScriptException error)
        {
            throw ClientErrors.Failed(
                $"{target.Database}:{script.AsSpan(0, error.Span.Start).Count('\n') + 1}: {error.Message}",
                error.Help
            );
        }
    }
}
