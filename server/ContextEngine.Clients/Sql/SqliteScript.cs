using System.Text;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace ContextEngine.Clients;

/// <summary>Builds a database in memory from a <c>.sql</c> file.</summary>
internal static class SqliteScript
{
    private const int MaxBytes = 256 * 1024 * 1024;
    private const int PageBytes = 4096;

    public static SqliteConnection Build(string path, CancellationToken cancellationToken)
    {
        SqliteLibrary.Load();
        var script = Encoding.UTF8.GetBytes(LocalFile.ReadText(path, "SQL script") + "\0");
        var connection = new SqliteConnection("Data Source=:memory:");
        try
        {
            connection.Open();
            SqliteComparisons.AddCollation(connection);
            raw.sqlite3_exec(connection.Handle, "PRAGMA foreign_keys = OFF"); // As in the sqlite3 shell. The bundled build turns them on.
            // ATTACH and VACUUM INTO would let a script write files, even in a dry run.
            raw.sqlite3_limit(connection.Handle, raw.SQLITE_LIMIT_ATTACHED, 0);
            raw.sqlite3_exec(connection.Handle, $"PRAGMA max_page_count = {MaxBytes / PageBytes}");
            InterruptOnCancellation(connection, cancellationToken);
            Run(connection.Handle!, script, path, cancellationToken);
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    /// <summary>Makes the token interrupt a running statement, which the driver does not do.</summary>
    public static void InterruptOnCancellation(SqliteConnection connection, CancellationToken cancellationToken) =>
        raw.sqlite3_progress_handler(connection.Handle, 10_000, _ => cancellationToken.IsCancellationRequested ? 1 : 0, null);

    /// <summary>Runs the script one statement at a time, so that an error can report its line.</summary>
    private static void Run(sqlite3 database, ReadOnlySpan<byte> script, string path, CancellationToken cancellationToken)
    {
        for (var rest = script; (rest = SkipComments(rest)) is [not 0, ..]; )
        {
            var status = raw.sqlite3_prepare_v2(database, rest, out var statement, out var tail);
            using (statement)
            {
                if (status == raw.SQLITE_OK && !statement.IsInvalid)
                    while ((status = raw.sqlite3_step(statement)) == raw.SQLITE_ROW)
                        cancellationToken.ThrowIfCancellationRequested();
                cancellationToken.ThrowIfCancellationRequested();
                if (status is not (raw.SQLITE_OK or raw.SQLITE_DONE))
                {
                    var line = script[..^rest.Length].Count((byte)'\n') + 1;
                    throw ClientErrors.Failed(
                        $"{path}:{line}: {ClientErrors.ToSentence(raw.sqlite3_errmsg(database).utf8_to_string())}",
                        rest[0] == '.'
                            ? "Replace this command of the sqlite3 shell with SQL. Only those that change its output are ignored."
                            : "Fix the statement on that line. The script must use SQLite syntax, and cannot attach other databases."
                    );
                }
            }
            rest = tail;
        }
    }

    /// <summary>Whether a dot command of the sqlite3 shell only changes what the shell prints.</summary>
    private static bool IsOutputCommand(ReadOnlySpan<byte> command) =>
        Encoding.UTF8.GetString(command[..Math.Max(0, command.IndexOfAnyExceptInRange((byte)'a', (byte)'z'))])
            is "bail"
                or "changes"
                or "echo"
                or "header"
                or "headers"
                or "mode"
                or "nullvalue"
                or "print"
                or "schema"
                or "separator"
                or "tables"
                or "timer"
                or "width";

    public static ReadOnlySpan<byte> SkipComments(ReadOnlySpan<byte> sql)
    {
        while (true)
        {
            sql = sql.TrimStart(" \t\r\n"u8);
            var end = sql switch
            {
                [(byte)'-', (byte)'-', ..] => "\n"u8,
                [(byte)'/', (byte)'*', ..] => "*/"u8,
                [(byte)'.', .. var command] when IsOutputCommand(command) => "\n"u8,
                _ => [],
            };
            if (end.IsEmpty)
                return sql;
            var length = sql[2..].IndexOf(end);
            sql = length < 0 ? [] : sql[(2 + length + end.Length)..];
        }
    }
}
