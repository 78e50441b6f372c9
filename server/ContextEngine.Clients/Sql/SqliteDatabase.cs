using System.Globalization;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace ContextEngine.Clients;

/// <summary>A SQLite file, which is opened for each call, or an in-memory database built from a script, which runs one call at a time.</summary>
internal sealed partial class SqliteDatabase(DbTarget target) : Database
{
    private readonly SemaphoreSlim _scriptLock = new(1);
    private SqliteConnection? _scriptConnection;

    public override Task<IReadOnlyList<Value>> SelectAsync(
        SqlStatement sql,
        IReadOnlyList<string> columns,
        CancellationToken cancellationToken
    ) =>
        RunAsync(
            sql,
            readOnly: true,
            async command =>
            {
                using var reader = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
                return await ReadRowsAsync(reader, sql, columns, column => Read(reader, column), cancellationToken).ConfigureAwait(false);
            },
            cancellationToken
        );

    public override Task<int> ExecuteAsync(SqlStatement sql, CancellationToken cancellationToken) =>
        RunAsync(sql, readOnly: false, command => command.ExecuteNonQueryAsync(cancellationToken), cancellationToken);

    public override ClientException TranslateError(Exception error, string table)
    {
        // Unwrap SQLite's message from the driver's: SQLite Error 1: 'no such table: users'.
        var text = error is SqliteException && error.Message.Split('\'', 2) is [_, [.. var quoted, '\'', '.']] ? quoted : error.Message;
        return SqlErrors.FromServer(
            target,
            table,
            ClientErrors.ToSentence(text),
            (error as SqliteException)?.SqliteErrorCode switch
            {
                raw.SQLITE_BUSY or raw.SQLITE_LOCKED => "Another process has locked the database. Try again.",
                raw.SQLITE_NOTADB or raw.SQLITE_CANTOPEN or raw.SQLITE_CORRUPT =>
                    "`database` must be the path of a readable SQLite file or a .sql script.",
                _ when text.StartsWith("no such table", StringComparison.Ordinal) => SqlHelp.Table,
                _ when text.StartsWith("no such column", StringComparison.Ordinal) => SqlHelp.Column,
                _ => SqlHelp.Condition,
            }
        );
    }

    public override void Dispose()
    {
        _scriptConnection?.Dispose();
        _scriptLock.Dispose();
    }

    /// <summary>Runs a statement on the thread pool, because SQLite calls are blocking.</summary>
    private Task<T> RunAsync<T>(SqlStatement sql, bool readOnly, Func<SqliteCommand, Task<T>> run, CancellationToken cancellationToken) =>
        Task.Run(
            async () =>
            {
                if (target.IsScript)
                    await _scriptLock.WaitAsync(cancellationToken).ConfigureAwait(false);
                try
                {
                    using var file = target.IsScript ? null : OpenFile(readOnly);
                    var connection = file ?? (_scriptConnection ??= SqliteScript.Build(target.Database!, cancellationToken));
                    SqliteScript.InterruptOnCancellation(connection, cancellationToken);
                    raw.sqlite3_exec(connection.Handle, readOnly ? "PRAGMA query_only = 1" : "PRAGMA query_only = 0");

                    using var command = new SqliteCommand(sql.Text, connection);
                    for (var i = 0; i < sql.Parameters.Count; i++)
                        command.Parameters.AddWithValue($"${i + 1}", Bind(sql.Parameters[i]));
                    return await run(command).ConfigureAwait(false);
                }
                finally
                {
                    if (target.IsScript)
                        _scriptLock.Release();
                }
            },
            cancellationToken
        );

    private SqliteConnection OpenFile(bool readOnly)
    {
        SqliteLibrary.Load();
        var mode = readOnly ? SqliteOpenMode.ReadOnly : SqliteOpenMode.ReadWrite;
        // Pooling would keep the file open, and continue to read the old file after it is replaced.
        var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = target.Database,
                Mode = mode,
                Pooling = false,
            }.ToString()
        );
        connection.Open();
        SqliteComparisons.AddCollation(connection);
        return connection;
    }

    /// <summary>
    /// Converts a parameter. SQLite coerces values only for columns with a declared type, so both 7 and "7" are bound as a number.
    /// Text that would not round-trip as a number, such as "007", stays text.
    /// </summary>
    private static object Bind(Value value)
    {
        if (value.Kind == ValueKind.Null)
            return DBNull.Value;
        if (value.Kind == ValueKind.Boolean)
            return value.Text == "true" ? 1L : 0L;
        if (value.Text is not { } text)
            return value.ToString();
        var invariant = CultureInfo.InvariantCulture;
        if (long.TryParse(text, invariant, out var integer))
            return integer.ToString(invariant) == text ? integer : text;
        return
            double.TryParse(text, invariant, out var real) && real.ToString("0.0##############", invariant) == text && double.IsFinite(real)
            ? real
            : text;
    }

    /// <summary>Converts a column by its declared type, because SQLite has no boolean, date or JSON storage class.</summary>
    private static Value Read(SqliteDataReader reader, int column) =>
        (reader.GetValue(column), reader.GetDataTypeName(column).ToUpperInvariant()) switch
        {
            (long flag and (0 or 1), "BOOL" or "BOOLEAN") => flag == 1,
            (long integer, _) => integer,
            (double real, _) => FromFloat(real),
            (byte[] bytes, _) => Convert.ToBase64String(bytes),
            (string { Length: >= 16 } time, "DATETIME" or "TIMESTAMP" or "TIMESTAMPTZ") when time[4] == '-' && time[10] == ' ' =>
                $"{time[..10]}T{time[11..]}",
            (string json, "JSON" or "JSONB") => JsonOrText(json),
            (string text, _) => text,
            _ => Value.Null,
        };

    private static Value JsonOrText(string text)
    {
        try
        {
            return Value.Parse(text);
        }
        catch (JsonException)
        {
            return text; // SQLite does not validate JSON columns.
        }
    }
}
