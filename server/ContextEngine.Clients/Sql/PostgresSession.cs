using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Npgsql;

namespace ContextEngine.Clients;

/// <summary>
/// Decides which queries one physical connection prepares, which saves the server from parsing and planning them for every load.
/// Npgsql's automatic preparation is not used, because it cannot exclude a query, expire one, or tell a server from a pooler.
/// </summary>
internal sealed partial class PostgresSession
{
    /// <summary>Preparing and deallocating cost a round trip each, which only a frequent query earns back within a period.</summary>
    public const int RunsBeforePrepare = 50;

    /// <summary>How long a prepared query lives at most. It keeps the types of its parameters, even if its table is altered.</summary>
    public static readonly TimeSpan Period = TimeSpan.FromSeconds(10);

    // A list in `where` gives another query for each length.
    private const int MaxQueries = 256;

    private static readonly ConditionalWeakTable<object, PostgresSession> ByConnection = [];

    private readonly Dictionary<string, Query> _queries = [];
    private long _periodStartedAt;
    private bool? _isDirect;

    /// <summary>Npgsql does not expose the physical connection, but its server parameters are one object for as long as it is open.</summary>
    public static PostgresSession Of(NpgsqlConnection connection) => ByConnection.GetOrCreateValue(connection.PostgresParameters);

    /// <summary>Counts a run of the query, and prepares the batch that contains it if it is frequent. Returns whether it did.</summary>
    public async ValueTask<bool> TryPrepareAsync(
        NpgsqlBatch batch,
        SqlStatement sql,
        TimeProvider clock,
        CancellationToken cancellationToken
    )
    {
        if (_isDirect == false)
            return false;
        var connection = batch.Connection!;
        if (_queries.Count > 0 && clock.GetElapsedTime(_periodStartedAt) >= Period)
            await ClearAsync(connection, cancellationToken).ConfigureAwait(false);
        if (_queries.Count == 0)
            _periodStartedAt = clock.GetTimestamp();

        if (!_queries.TryGetValue(sql.Text, out var query))
        {
            if (_queries.Count < MaxQueries)
                _queries[sql.Text] = new(sql.Parameters.Count);
            return false;
        }
        if (!query.IsPrepared && ++query.Runs == RunsBeforePrepare && !TimeLiteral().IsMatch(sql.Text))
            query.IsPrepared = _isDirect ??= await IsDirectAsync(connection, cancellationToken).ConfigureAwait(false);
        // After the first time, this only looks up the statements' names.
        if (query.IsPrepared)
            await batch.PrepareAsync(cancellationToken).ConfigureAwait(false);
        return query.IsPrepared;
    }

    /// <summary>
    /// A pooler such as PgBouncer may run each transaction on another server connection, where a statement's name means nothing, or
    /// another query. Such a pooler reports a process id of its own, which differs from the server's.
    /// </summary>
    private static async Task<bool> IsDirectAsync(NpgsqlConnection connection, CancellationToken cancellationToken)
    {
        using var command = new NpgsqlCommand("SELECT pg_backend_pid()", connection);
        try
        {
            return await command.ExecuteScalarAsync(cancellationToken).ConfigureAwait(false) is int id && id == connection.ProcessID;
        }
        catch (PostgresException error) when (error.SqlState is ['4', '2', ..] or PostgresErrorCodes.FeatureNotSupported)
        {
            return false; // The function is denied, or the server only imitates PostgreSQL.
        }
    }

    private async Task ClearAsync(NpgsqlConnection connection, CancellationToken cancellationToken)
    {
        foreach (var (text, query) in _queries.Where(query => query.Value.IsPrepared))
        {
            // `UnprepareAll` blocks. A command can deallocate only a statement that it has looked up.
            using var command = PostgresDatabase.UnboundCommand(connection, text, query.ParameterCount);
            await command.PrepareAsync(cancellationToken).ConfigureAwait(false);
            await command.UnprepareAsync(cancellationToken).ConfigureAwait(false);
            query.IsPrepared = false;
        }
        _queries.Clear();
    }

    // The server replaces a literal such as 'now' by its value when it parses the query. It calls now() on every run.
    [GeneratedRegex(@"\b(now(?!\()|today|tomorrow|yesterday)\b", RegexOptions.IgnoreCase)]
    private static partial Regex TimeLiteral();

    private sealed class Query(int parameterCount)
    {
        public int ParameterCount => parameterCount;

        public int Runs { get; set; } = 1;

        public bool IsPrepared { get; set; }
    }
}
