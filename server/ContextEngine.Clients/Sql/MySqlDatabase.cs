using System.Globalization;
using System.Text.Json;
using MySqlConnector;

namespace ContextEngine.Clients;

internal sealed class MySqlDatabase : Database
{
    private readonly DbTarget _target;
    private readonly MySqlDataSource _source;

    public MySqlDatabase(DbTarget target, int size)
    {
        _target = target;
        var builder = new MySqlDataSourceBuilder(new MySqlConnectionStringBuilder
        {
            Server = target.Host,
            Port = (uint)target.Port,
            ConnectionProtocol = target.Host.StartsWith('/') ? MySqlConnectionProtocol.UnixSocket : MySqlConnectionProtocol.Sockets,
            Database = target.Database,
            UserID = target.Username,
            Password = target.Password,
            SslMode = target.Tls switch
            {
                DbTls.Disable => MySqlSslMode.Disabled,
                DbTls.Prefer => MySqlSslMode.Preferred,
                DbTls.Require => MySqlSslMode.Required,
                DbTls.VerifyCa => MySqlSslMode.VerifyCA,
                _ => MySqlSslMode.VerifyFull,
            },
            SslCa = target.RootCertificate,
            SslCert = target.Certificate,
            SslKey = target.CertificateKey,
            SkipCertificateRevocationCheck = target.Tls == DbTls.VerifyFull && target.RootCertificate is not null, // A private authority has no list.
            ApplicationName = "context-engine",
            MaximumPoolSize = (uint)size,
            ConnectionIdleTimeout = 60,
            ConnectionLifeTime = 600, // Frees the statements that a connection has prepared.
            ConnectionReset = false, // Keeps those statements, and the session's settings.
            DefaultCommandTimeout = 0, // The caller's token sets the limit.
            AutoEnlist = false,
            AllowZeroDateTime = true,
            GuidFormat = MySqlGuidFormat.None, // Or every CHAR(36) would have to be a UUID.
        }.ToString());
        _source = builder.UseConnectionOpenedCallback(SetUpSessionAsync).Build();
    }

    public override async Task<IReadOnlyList<Value>> SelectAsync(
        SqlStatement sql, IReadOnlyList<string> columns, CancellationToken cancellationToken)
    {
        var connection = await _source.OpenConnectionAsync(cancellationToken).ConfigureAwait(false);
        await using (connection.ConfigureAwait(false))
            return await SelectAsync(connection, sql, columns, cancellationToken).ConfigureAwait(false);
    }

    public override async Task<int> ExecuteAsync(SqlStatement sql, CancellationToken cancellationToken)
    {
        var connection = await _source.OpenConnectionAsync(cancellationToken).ConfigureAwait(false);
        await using (connection.ConfigureAwait(false))
        {
            using var command = await PrepareAsync(connection, sql, cancellationToken).ConfigureAwait(false);
            return await command.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    public override bool IsBrokenConnection(Exception fault) => fault is IOException or MySqlException { InnerException: IOException };

    public override ClientException Explain(Exception fault)
    {
        var text = Failures.Sentence(fault.Message, _target.Password);
        if (fault is MySqlException { SqlState: not null } reply) return Failures.Failed($"{_target} answered: {text}", HelpFor(reply.Number));
        if (Failures.OfNetwork(_target.ToString(), fault, SqlHelp.Tls) is { } network) return network;
        if (text.Contains("Timeout", StringComparison.Ordinal)) return Failures.Silent(_target.ToString());
        if (text.Contains("SSL", StringComparison.Ordinal)) return Failures.Failed($"TLS with {_target} failed: {text}", SqlHelp.Tls);
        return fault is MySqlException { ErrorCode: MySqlErrorCode.UnableToConnectToHost }
            ? Failures.Failed($"{_target} refused the connection, or its host was not found.", "Start the server, or correct the host and the port.")
            : Failures.Failed($"{_target} cannot be used: {text}", SqlHelp.Other);
    }

    public override void Dispose() => _source.Dispose();

    private async ValueTask SetUpSessionAsync(MySqlConnectionOpenedContext context, CancellationToken cancellationToken)
    {
        if (context.Conditions == MySqlConnectionOpenedConditions.None) return;
        var settings = "SET time_zone = '+00:00'; " + (_target.Writable
            ? "SET sql_mode = CONCAT(@@sql_mode, ',STRICT_ALL_TABLES')"
            : "SET SESSION TRANSACTION READ ONLY");
        using var command = new MySqlCommand(settings, context.Connection);
        await command.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false);
    }

    private async Task<IReadOnlyList<Value>> SelectAsync(
        MySqlConnection connection, SqlStatement sql, IReadOnlyList<string> columns, CancellationToken cancellationToken)
    {
        using var command = await PrepareAsync(connection, sql, cancellationToken).ConfigureAwait(false);
        IReadOnlyList<Value> rows;
        var reader = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
        await using (reader.ConfigureAwait(false))
            rows = await ReadRowsAsync(reader, columns, column => Read(reader, column), cancellationToken).ConfigureAwait(false);
        if (rows.Count > 0) await RefuseTruncationAsync(connection, sql, cancellationToken).ConfigureAwait(false);
        return rows;
    }

    /// <summary>MySQL reads "7 or so" as 7 and "abc" as 0, finds that row, and only warns. That would be someone else's row.</summary>
    private async Task RefuseTruncationAsync(MySqlConnection connection, SqlStatement sql, CancellationToken cancellationToken)
    {
        var texts = sql.Parameters.FindAll(value => value.Kind == ValueKind.Text && !long.TryParse(value.Text, out _));
        if (texts.Count == 0) return;
        using var command = new MySqlCommand("SHOW WARNINGS", connection);
        using var warnings = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
        while (await warnings.ReadAsync(cancellationToken).ConfigureAwait(false))
        {
            if (warnings.GetInt32(1) == (int)MySqlErrorCode.TruncatedWrongValue)
                throw Failures.Failed($"{_target} had to cut a value short to compare it with a column of another type.", SqlHelp.ValueType);
        }
    }

    /// <summary>
    /// Unless a command is prepared, the driver splices its values into the text. They go as strings, since against a number
    /// MySQL would convert the column instead, and 0 would equal every word.
    /// </summary>
    private static async Task<MySqlCommand> PrepareAsync(MySqlConnection connection, SqlStatement sql, CancellationToken cancellationToken)
    {
        var command = new MySqlCommand(sql.Text, connection);
        foreach (var value in sql.Parameters)
        {
            command.Parameters.Add(new()
            {
                Value = value.Kind switch
                {
                    ValueKind.Null => DBNull.Value,
                    ValueKind.Boolean => value.Text == "true" ? "1" : "0",
                    _ => value.Text ?? value.ToString(),
                },
            });
        }
        await command.PrepareAsync(cancellationToken).ConfigureAwait(false);
        return command;
    }

    private static Value Read(MySqlDataReader reader, int column)
    {
        if (reader.IsDBNull(column)) return Value.Null;
        var type = reader.GetDataTypeName(column);
        if (type == "DECIMAL") return Value.Parse(Unpadded(reader.GetMySqlDecimal(column).ToString()));
        return reader.GetValue(column) switch
        {
            string json when type == "JSON" => Json(json),
            string text => text,
            bool flag => reader.GetInt32(column) is not (0 or 1) and var number ? number : (Value)flag,
            float real => Real(real),
            double real => Real(real),
            byte[] bytes => Convert.ToBase64String(bytes),
            MySqlDateTime { IsValidDateTime: false } => Value.Null,
            MySqlDateTime time => time.GetDateTime().ToString(
                type switch { "DATE" => "yyyy-MM-dd", "TIMESTAMP" => "yyyy-MM-dd'T'HH:mm:ss.FFFFFF'Z'", _ => "yyyy-MM-dd'T'HH:mm:ss.FFFFFF" },
                CultureInfo.InvariantCulture),
            TimeSpan time => Clock(time),
            Guid id => id.ToString(),
            var whole => Value.Parse(Convert.ToString(whole, CultureInfo.InvariantCulture)!),
        };
    }

    /// <summary>ZEROFILL pads with zeros, which JSON does not allow.</summary>
    private static string Unpadded(string number) => number.TrimStart('0') is var rest && rest is [] or ['.', ..] ? "0" + rest : rest;

    /// <summary>A TIME may be negative, or longer than a day.</summary>
    private static string Clock(TimeSpan time) =>
        string.Create(CultureInfo.InvariantCulture, $"{(time < TimeSpan.Zero ? "-" : "")}{(int)time.Duration().TotalHours:00}:{time:mm\\:ss\\.FFFFFF}")
            .TrimEnd('.');

    private static Value Json(string text)
    {
        try
        {
            return Value.Parse(text);
        }
        catch (JsonException fault)
        {
            throw Failures.NotJson("A column", fault, "Mend the row.");
        }
    }

    private static string HelpFor(int error) => (MySqlErrorCode)error switch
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
