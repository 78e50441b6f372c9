using System.Collections.Concurrent;
using ContextEngine.Manifests.Sql;
using MySqlConnector;

namespace ContextEngine.Clients;

/// <summary>Detects JSON columns from the table definition, because MariaDB stores JSON as LONGTEXT with a check constraint.</summary>
internal sealed class MariaDbJsonColumns
{
    private static readonly TimeSpan CacheDuration = TimeSpan.FromMinutes(1);

    private readonly ConcurrentDictionary<(string Schema, string Table), (string Sql, DateTime ReadAt)> _definitions = new();

    /// <summary>The columns of a result that may be JSON.</summary>
    public static List<MySqlDbColumn> Candidates(MySqlConnection connection, MySqlDataReader reader) =>
        connection.ServerVersion.Contains("MariaDB", StringComparison.Ordinal)
            ? [.. reader.GetColumnSchema().Cast<MySqlDbColumn>().Where(column => column is { IsLong: true, BaseTableName.Length: > 0 })]
            : [];

    public async ValueTask<bool> IsJsonAsync(MySqlConnection connection, MySqlDbColumn column, CancellationToken cancellationToken)
    {
        var table = (Schema: column.BaseSchemaName!, Table: column.BaseTableName!);
        if (!_definitions.TryGetValue(table, out var definition) || DateTime.UtcNow - definition.ReadAt > CacheDuration)
        {
            var name = $"{SqlQuoting.Backticks(table.Schema)}.{SqlQuoting.Backticks(table.Table)}";
            var sql = await DefinitionAsync(connection, name, cancellationToken).ConfigureAwait(false);
            _definitions[table] = definition = (sql, DateTime.UtcNow);
        }
        return definition.Sql.Contains($"json_valid({SqlQuoting.Backticks(column.BaseColumnName!)})", StringComparison.OrdinalIgnoreCase);
    }

    private static async Task<string> DefinitionAsync(MySqlConnection connection, string table, CancellationToken cancellationToken)
    {
        try
        {
            using var command = new MySqlCommand($"SHOW CREATE TABLE {table}", connection);
            using var reader = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
            return await reader.ReadAsync(cancellationToken).ConfigureAwait(false) ? reader.GetString(1).Replace('"', '`') : "";
        }
        catch (MySqlException denied) when (denied.ErrorCode == MySqlErrorCode.TableAccessDenied)
        {
            return ""; // A user with only column privileges cannot read the definition, and gets the column as text.
        }
    }
}
