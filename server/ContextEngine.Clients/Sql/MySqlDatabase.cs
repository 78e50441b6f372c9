using MySqlConnector;

namespace ContextEngine.Clients;

internal sealed partial class MySqlDatabase : Database
{
    private const int PluginNotLoaded = 1524;
    private const int ClosedWhileIdle = 4031;

    private readonly DbTarget _target;
    private readonly MySqlHosts _hosts;
    private readonly MySqlComparisons _comparisons;
    private readonly MariaDbJsonColumns _jsonColumns = new();

    public MySqlDatabase(DbTarget target, int size)
    {
        _target = target;
        _comparisons = new(target);
        _hosts = new(target, size);
    }

    public override async Task<IReadOnlyList<Value>> SelectAsync(
        SqlStatement sql,
        IReadOnlyList<string> columns,
        CancellationToken cancellationToken
    )
    {
        var connection = await _hosts.OpenAsync(cancellationToken).ConfigureAwait(false);
        await using (connection.ConfigureAwait(false))
            return await SelectAsync(connection, sql, columns, cancellationToken).ConfigureAwait(false);
    }

    public override async Task<int> ExecuteAsync(SqlStatement sql, CancellationToken cancellationToken)
    {
        var connection = await _hosts.OpenAsync(cancellationToken).ConfigureAwait(false);
        await using (connection.ConfigureAwait(false))
        {
            sql = await _comparisons.AdaptAsync(connection, sql, cancellationToken).ConfigureAwait(false);
            // Closing the connection rolls back what is not committed.
            var transaction = await connection.BeginTransactionAsync(cancellationToken).ConfigureAwait(false);
            using var command = await PrepareAsync(connection, sql, cancellationToken).ConfigureAwait(false);
            var count = await command.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false);
            await ThrowIfTruncatedAsync(connection, sql, cancellationToken).ConfigureAwait(false);
            await transaction.CommitAsync(cancellationToken).ConfigureAwait(false);
            return count;
        }
    }

    /// <summary>MySQL 8 announces that it closes an idle connection, which the driver takes for a packet that is out of order.</summary>
    public override bool IsBrokenConnection(Exception error) =>
        error
            is IOException
                or MySqlProtocolException
                or MySqlException { InnerException: IOException or MySqlProtocolException }
                or MySqlException { Number: ClosedWhileIdle };

    public override ClientException TranslateError(Exception error, string table)
    {
        var text = ClientErrors.ToSentence(error.Message, _target.Password);
        // MySQL hides that a user does not exist by picking a plugin at random, which may be one that is not loaded.
        if (error is MySqlException { Number: PluginNotLoaded })
            return SqlErrors.FromServer(
                _target,
                table,
                $"The user '{_target.Username}' does not exist, or cannot log in: {text}",
                SqlHelp.Credentials
            );
        if (error is MySqlException { SqlState: not null } serverError)
            return SqlErrors.FromServer(_target, table, text, HelpFor(serverError.Number));
        if (ClientErrors.FromNetworkError(_target.ToString(), error, SqlHelp.Tls) is { } network)
            return network;
        if (text.Contains("Timeout", StringComparison.Ordinal))
            return ClientErrors.TimedOut(_target.ToString());
        if (text.Contains("AllowPublicKeyRetrieval", StringComparison.Ordinal))
            return ClientErrors.Failed(
                $"{_target} does not accept this user's password without TLS.",
                "Use TLS, or add `allowPublicKeyRetrieval=true` to the connection."
            );
        if (text.Contains("SSL", StringComparison.Ordinal))
            return ClientErrors.Failed($"TLS with {_target} failed: {text}", SqlHelp.Tls);
        return error is MySqlException { ErrorCode: MySqlErrorCode.UnableToConnectToHost }
            ? ClientErrors.Failed(
                $"{_target} refused the connection, or its host was not found.",
                "Start the server, or correct the host and the port."
            )
            : ClientErrors.Failed($"{_target} cannot be used: {text}", SqlHelp.Other);
    }

    public override Task CloseIdleAsync() => _hosts.CloseIdleAsync();

    public override void Dispose() => _hosts.Dispose();

    private async Task<IReadOnlyList<Value>> SelectAsync(
        MySqlConnection connection,
        SqlStatement sql,
        IReadOnlyList<string> columns,
        CancellationToken cancellationToken
    )
    {
        sql = await _comparisons.AdaptAsync(connection, sql, cancellationToken).ConfigureAwait(false);
        using var command = await PrepareAsync(connection, sql, cancellationToken).ConfigureAwait(false);
        IReadOnlyList<Value> rows;
        List<MySqlDbColumn> maybeJson;
        var reader = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
        await using (reader.ConfigureAwait(false))
        {
            maybeJson = MariaDbJsonColumns.Candidates(connection, reader);
            rows = await ReadRowsAsync(reader, sql, columns, column => MySqlValues.Read(reader, column), cancellationToken)
                .ConfigureAwait(false);
        }
        if (rows.Count == 0)
            return rows;

        await ThrowIfTruncatedAsync(connection, sql, cancellationToken).ConfigureAwait(false);
        foreach (var column in maybeJson)
        {
            if (await _jsonColumns.IsJsonAsync(connection, column, cancellationToken).ConfigureAwait(false))
                rows = [.. rows.Select(row => MySqlValues.WithJson(row, columns[column.ColumnOrdinal!.Value]))];
        }
        return rows;
    }

    /// <summary>
    /// Throws if MySQL truncated a parameter. It converts "7 or so" to 7 and "abc" to 0 with only a warning, and so matches the wrong row.
    /// </summary>
    private async Task ThrowIfTruncatedAsync(MySqlConnection connection, SqlStatement sql, CancellationToken cancellationToken)
    {
        var texts = sql.Parameters.FindAll(value => value.Kind == ValueKind.Text && !long.TryParse(value.Text, out _));
        if (texts.Count == 0)
            return;
        using var command = new MySqlCommand("SHOW WARNINGS", connection);
        using var warnings = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
        while (await warnings.ReadAsync(cancellationToken).ConfigureAwait(false))
        {
            if (
                warnings.GetInt32(1) == (int)MySqlErrorCode.TruncatedWrongValue
                && texts.Exists(value => Quotes(warnings.GetString(2), value))
            )
                throw ClientErrors.Failed($"{_target} truncated a value to compare it with a column of another type.", SqlHelp.ValueType);
        }
    }

    /// <summary>Whether a warning quotes a value. Warnings shorten and escape values, so only an alphanumeric prefix is compared.</summary>
    private static bool Quotes(string warning, Value value) =>
        warning.Contains("'" + string.Concat(value.Text!.Take(16).TakeWhile(char.IsAsciiLetterOrDigit)), StringComparison.Ordinal);

    /// <summary>
    /// Prepares a command, because otherwise the driver inserts the values into the SQL text. Values are sent as strings: for a
    /// numeric parameter MySQL would convert the column instead, and 0 would equal any non-numeric text.
    /// </summary>
    private static async Task<MySqlCommand> PrepareAsync(MySqlConnection connection, SqlStatement sql, CancellationToken cancellationToken)
    {
        var command = new MySqlCommand(sql.Text, connection);
        foreach (var value in sql.Parameters)
        {
            command.Parameters.Add(
                new()
                {
                    Value = value.Kind switch
                    {
                        ValueKind.Null => DBNull.Value,
                        ValueKind.Boolean => value.Text == "true" ? "1" : "0",
                        _ => value.Text ?? value.ToString(),
                    },
                }
            );
        }
        await command.PrepareAsync(cancellationToken).ConfigureAwait(false);
        return command;
    }

    private static string HelpFor(int error) =>
        (MySqlErrorCode)error switch
        {
            MySqlErrorCode.AccessDenied or MySqlErrorCode.HostNotPrivileged or (MySqlErrorCode)1698 => SqlHelp.Credentials,
            MySqlErrorCode.UnknownDatabase or MySqlErrorCode.NoDatabaseSelected or MySqlErrorCode.DatabaseAccessDenied => SqlHelp.Database,
            MySqlErrorCode.NoSuchTable => SqlHelp.Table,
            MySqlErrorCode.BadFieldError => SqlHelp.Column,
            MySqlErrorCode.TableAccessDenied or MySqlErrorCode.ColumnAccessDenied => SqlHelp.Privilege,
            MySqlErrorCode.ParseError => SqlHelp.Condition,
            MySqlErrorCode.ConnectionCountError or MySqlErrorCode.ServerShutdown => SqlHelp.Busy,
            (MySqlErrorCode)1792 => SqlHelp.ReadOnly,
            _ => SqlHelp.Other,
        };
}
