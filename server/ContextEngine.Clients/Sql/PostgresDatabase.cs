using ContextEngine.Manifests.Language;
using Npgsql;
using NpgsqlTypes;

namespace ContextEngine.Clients;

internal sealed partial class PostgresDatabase : Database
{
    private readonly DbTarget _target;
    private readonly NpgsqlDataSource _source;
    private readonly NpgsqlDataSource _pool;
    private readonly PlainColumns _plain = new();
    private readonly TimeProvider _clock;

    public PostgresDatabase(DbTarget target, int size, TimeProvider clock)
    {
        (_target, _clock) = (target, clock);
        var settings = target.Postgres!;
        var addresses = target.Addresses.ToList();
        var isOneServer = addresses.Count == 1 && settings.TargetSession is null;
        var builder = new NpgsqlSlimDataSourceBuilder(
            new NpgsqlConnectionStringBuilder
            {
                Host = isOneServer ? addresses[0].Host : target.Servers,
                Port = addresses[0].Port,
                Database = target.Database,
                Username = target.Username,
                Password = target.Password,
                Passfile = settings.PasswordFile,
                Options = settings.Options,
                Timezone = settings.TimeZone,
                SslMode = target.Tls.Mode switch
                {
                    DbTls.Disable => SslMode.Disable,
                    DbTls.Prefer => SslMode.Prefer,
                    DbTls.Require => SslMode.Require,
                    DbTls.VerifyCa => SslMode.VerifyCA,
                    _ => SslMode.VerifyFull,
                },
                RootCertificate = target.Tls.RootCertificate,
                SslCertificate = target.Tls.Certificate,
                SslKey = target.Tls.CertificateKey,
                SslPassword = settings.SslPassword,
                SslNegotiation = Enum.Parse<SslNegotiation>(settings.SslNegotiation ?? "postgres", ignoreCase: true),
                ChannelBinding = Enum.Parse<ChannelBinding>(settings.ChannelBinding ?? "prefer", ignoreCase: true),
                RequireAuth = settings
                    .RequireAuth?.Replace("scramsha", "ScramSHA")
                    .Replace("md5", "MD5")
                    .Replace("password", "Password")
                    .Replace("none", "None"),
                GssEncryptionMode = GssEncryptionMode.Disable,
                ApplicationName = "context-engine",
                MaxPoolSize = size,
                ConnectionIdleLifetime = 60,
                CommandTimeout = 0, // The caller's cancellation token enforces the timeout.
                Timeout = isOneServer ? 15 : 4, // A host that does not answer must leave time for the next.
                Enlist = false,
                NoResetOnClose = true, // Each load rolls back, which leaves only its prepared statements.
            }.ToString()
        );
        builder.EnableTransportSecurity().ConfigureTypeLoading(types => types.EnableTypeLoading(false));
        _source = _pool = isOneServer ? builder.Build() : builder.BuildMultiHost();
        if (_pool is NpgsqlMultiHostDataSource hosts)
            _source = hosts.WithTargetSession(Enum.Parse<TargetSessionAttributes>(settings.TargetSession ?? "any", ignoreCase: true));
    }

    public override async Task<IReadOnlyList<Value>> LoadAsync(
        DbDriver driver,
        DbRows rows,
        IReadOnlyList<string> columns,
        CancellationToken cancellationToken
    )
    {
        var isPlain = _plain.ArePlain(rows.Table, columns);
        IReadOnlyList<Value>? found = null;
        try
        {
            found = await SelectAsync().ConfigureAwait(false);
        }
        finally
        {
            // The table may have been altered.
            if (found is null)
                _plain.Remove(rows.Table, columns);
        }
        if (found is not null)
            return found;
        Array.Clear(isPlain);
        return (await SelectAsync().ConfigureAwait(false))!;

        Task<IReadOnlyList<Value>?> SelectAsync()
        {
            var sql = SqlStatement.Select(driver, rows, columns, isPlain);
            return ReadAsync(sql, rows.Table, columns, isPlain, canPrepare: !_target.Postgres!.IsBehindPooler, cancellationToken);
        }
    }

    public override async Task<IReadOnlyList<Value>> SelectAsync(
        SqlStatement sql,
        IReadOnlyList<string> columns,
        CancellationToken cancellationToken
    ) => (await ReadAsync(sql, table: null, columns, new bool[columns.Count], canPrepare: false, cancellationToken).ConfigureAwait(false))!;

    public override async Task<int> ExecuteAsync(SqlStatement sql, CancellationToken cancellationToken)
    {
        var connection = await _source.OpenConnectionAsync(cancellationToken).ConfigureAwait(false);
        await using var closing = connection.ConfigureAwait(false);
        using var batch = InTransaction(connection, "BEGIN", sql, "COMMIT");
        return await batch.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false);
    }

    /// <summary>
    /// PgBouncer reports that it closed an idle connection as a protocol violation. With several hosts, the driver avoids a failed host
    /// for some seconds, which a new pool does not.
    /// </summary>
    public override bool IsBrokenConnection(Exception error) =>
        error
            is PostgresException { SqlState: PostgresErrorCodes.AdminShutdown or PostgresErrorCodes.CrashShutdown or "57P05" }
                or PostgresException { SqlState: ['0', '8', ..] }
                or NpgsqlException { InnerException: IOException }
        || IsNoSuitableHost(error);

    public override ClientException TranslateError(Exception error, string table)
    {
        if (error is PostgresException serverError)
            return SqlErrors.FromServer(_target, table, TextOf(serverError), HelpFor(serverError.SqlState));
        var text = ClientErrors.ToSentence(error.Message, _target.Password);
        if (text.Contains("unknown response", StringComparison.OrdinalIgnoreCase))
            return ClientErrors.Failed(
                $"{_target} accepted the connection, but did not respond with the PostgreSQL protocol.",
                "Check the port and the driver."
            );
        if (ClientErrors.FromNetworkError(_target.ToString(), error, SqlHelp.Tls) is { } network)
            return network;
        if (ClientErrors.FindCause<PostgresException>(error) is { } refusal)
            return TranslateError(refusal, table);
        var help = text switch
        {
            _ when IsNoSuitableHost(error) => "Check the hosts, and that one of them is what `target_session_attrs` asks for.",
            _ when text.Contains("channel binding", StringComparison.OrdinalIgnoreCase)
                    || text.Contains("SCRAM-SHA-256-PLUS", StringComparison.Ordinal) =>
                "`channel_binding=require` needs TLS, and a server that uses SCRAM.",
            _ when text.Contains("password", StringComparison.OrdinalIgnoreCase) => SqlHelp.Credentials,
            _ when text.Contains("SSL", StringComparison.Ordinal) => SqlHelp.Tls,
            _ => SqlHelp.Other,
        };
        return ClientErrors.Failed($"{_target} cannot be used: {text}", help);
    }

    public override Task CloseIdleAsync()
    {
        _pool.Clear();
        return Task.CompletedTask;
    }

    public override void Dispose() => _pool.Dispose();

    /// <summary>Builds a command with the parameter types of <see cref="Command"/> but no values, for a query that is not run.</summary>
    public static NpgsqlCommand UnboundCommand(NpgsqlConnection connection, string text, int parameterCount)
    {
        var command = new NpgsqlCommand(text, connection);
        for (var i = 0; i < parameterCount; i++)
            command.Parameters.Add(new() { NpgsqlDbType = NpgsqlDbType.Unknown, Value = DBNull.Value });
        return command;
    }

    private static bool IsNoSuitableHost(Exception error) =>
        error is NpgsqlException && error.Message.Contains("suitable host", StringComparison.Ordinal);

    /// <summary>Whether an error is about the connection or the server's state, such as a timeout, and not about the query.</summary>
    private static bool IsOutage(PostgresException error) =>
        error.SqlState is ['0', '8', ..] or ['5', '3' or '7' or '8', ..] or PostgresErrorCodes.LockNotAvailable;

    /// <summary>Sets the search path for the transaction only, because PgBouncer rejects or ignores it as a setting of the connection.</summary>
    private NpgsqlBatch InTransaction(NpgsqlConnection connection, string begin, SqlStatement sql, string end)
    {
        var batch = new NpgsqlBatch(connection) { BatchCommands = { new(begin), Command(sql), new(end) } };
        if (_target.Postgres!.SearchPath is { } schemas)
            batch.BatchCommands.Insert(1, new($"SET LOCAL search_path TO {schemas}"));
        return batch;
    }

    /// <summary>
    /// Runs a query in a read-only transaction, in one round trip. Returns null if a column that was cached as plain has changed type.
    /// A session-wide read-only setting would be rejected by PgBouncer, or leak through it to other applications.
    /// </summary>
    private async Task<IReadOnlyList<Value>?> ReadAsync(
        SqlStatement sql,
        string? table,
        IReadOnlyList<string> columns,
        bool[] isPlain,
        bool canPrepare,
        CancellationToken cancellationToken
    )
    {
        var isPreparing = false;
        try
        {
            var connection = await _source.OpenConnectionAsync(cancellationToken).ConfigureAwait(false);
            await using var closing = connection.ConfigureAwait(false);
            using var batch = InTransaction(connection, "BEGIN READ ONLY", sql, "ROLLBACK");
            if (canPrepare)
            {
                isPreparing = true;
                isPreparing = await PostgresSession
                    .Of(connection)
                    .TryPrepareAsync(batch, sql, _clock, cancellationToken)
                    .ConfigureAwait(false);
            }
            var reader = await batch.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
            await using var finishing = reader.ConfigureAwait(false);
            if (FindOrdinals(reader, table, columns, isPlain) is not { } ordinals)
                return null;
            return await ReadRowsAsync(reader, sql, columns, Read, cancellationToken).ConfigureAwait(false);

            Value Read(int i) => isPlain[i] ? PlainColumns.Read(reader, ordinals[i]) : PostgresValues.Read(reader, ordinals[i]);
        }
        catch (PostgresException error) when (isPreparing && !IsOutage(error))
        {
            // If the query works without being prepared, the schema has changed, and the other connections are outdated too.
            var rows = await ReadAsync(sql, table, columns, isPlain, canPrepare: false, cancellationToken).ConfigureAwait(false);
            _pool.Clear();
            return rows;
        }
    }

    /// <summary>Returns where each column starts in a row, or null if one that was cached as plain has changed type.</summary>
    private int[]? FindOrdinals(NpgsqlDataReader reader, string? table, IReadOnlyList<string> columns, bool[] isPlain)
    {
        var ordinals = new int[columns.Count];
        for (int i = 0, ordinal = 0; i < columns.Count; ordinal += isPlain[i] ? 1 : 2, i++)
        {
            ordinals[i] = ordinal;
            var hasPlainType = PlainColumns.IsPlain(reader.GetDataTypeOID(isPlain[i] ? ordinal : ordinal + 1));
            if (isPlain[i] && !hasPlainType)
                return null;
            if (!isPlain[i] && hasPlainType && table is not null)
                _plain.Add(table, columns[i]);
        }
        return ordinals;
    }

    /// <summary>Builds a command with untyped text parameters. The server infers their types, so 7 and "7" match the same rows.</summary>
    private static NpgsqlBatchCommand Command(SqlStatement sql)
    {
        var command = new NpgsqlBatchCommand(sql.Text);
        foreach (var value in sql.Parameters)
        {
            object text = value.Kind == ValueKind.Null ? DBNull.Value : value.Text ?? value.ToString();
            command.Parameters.Add(new() { NpgsqlDbType = NpgsqlDbType.Unknown, Value = text });
        }
        return command;
    }

    /// <summary>Returns the server's message. A data exception (class 22) quotes a value that may be secret, so that is removed.</summary>
    private string TextOf(PostgresException serverError)
    {
        var text = serverError.MessageText;
        if (serverError.SqlState.StartsWith("22", StringComparison.Ordinal) && text.IndexOf('"') is >= 0 and var start)
            text = $"{text[..start]}\"…\"{text[(text.LastIndexOf('"') + 1)..]}";
        return ClientErrors.ToSentence(text, _target.Password);
    }

    private static string HelpFor(string state) =>
        state switch
        {
            ['2', '8', ..] => SqlHelp.Credentials,
            PostgresErrorCodes.InvalidCatalogName => SqlHelp.Database,
            PostgresErrorCodes.UndefinedTable or PostgresErrorCodes.InvalidSchemaName => SqlHelp.Table + " Names are case-sensitive.",
            PostgresErrorCodes.UndefinedColumn => SqlHelp.Column + " Names are case-sensitive.",
            PostgresErrorCodes.InsufficientPrivilege => SqlHelp.Privilege,
            PostgresErrorCodes.ReadOnlySqlTransaction => SqlHelp.ReadOnly,
            PostgresErrorCodes.IndeterminateDatatype => "Give the placeholder a type, as in ${name}::text.",
            ['2', '2', ..] => SqlHelp.ValueType,
            ['4', '2', ..] => SqlHelp.Condition,
            ['5', '3' or '7', ..] => SqlHelp.Busy,
            _ => SqlHelp.Other,
        };
}
