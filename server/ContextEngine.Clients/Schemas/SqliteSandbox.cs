using System.Diagnostics;
using System.Text;
using ContextEngine.Manifests.Sql;
using ContextEngine.Manifests.Text;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace ContextEngine.Clients.Schemas;

/// <summary>Why a script has no schema, and the first line of the statement that is the cause.</summary>
internal sealed class ScriptException(TextSpan span, string message, string help) : Exception(message)
{
    public TextSpan Span { get; } = span;

    public string Help { get; } = help;
}

/// <summary>
/// Runs a SQLite script that nobody has reviewed, to learn its schema. The script runs in memory, cannot open any file, and is stopped
/// at a limit of time or size. Only the tools use this class, because it limits SQLite's memory for the whole process.
/// </summary>
internal sealed class SqliteSandbox
{
    public const int MaxSeconds = 5;
    public const int MaxDatabaseBytes = 128 << 20;

    private const int MaxValueBytes = 1 << 20;
    private const long MaxHeapBytes = 512 << 20;
    private const int PageBytes = 4096;

    private readonly byte[] _script;
    private readonly TimeSpan _timeLimit;
    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly ScriptPositions _positions;
    private volatile int _statementStart;
    private string? _changedTable;

    private SqliteSandbox(string text, TimeSpan timeLimit)
    {
        text = LocalFile.WithLineFeeds(text);
        _script = Encoding.UTF8.GetBytes(text + "\0");
        _timeLimit = timeLimit;
        _positions = new(text);
    }

    private bool IsOutOfTime => Stopwatch.GetElapsedTime(_started) > _timeLimit;

    /// <exception cref="ScriptException">A statement fails, or the script exceeds a limit.</exception>
    public static DatabaseSchema SchemaOf(string script, TimeSpan? timeLimit = null)
    {
        if (SqliteLibrary.Error is { } missing)
            throw new ScriptException(default, missing.Message, missing.Help!);
        var sandbox = new SqliteSandbox(script, timeLimit ?? TimeSpan.FromSeconds(MaxSeconds));
        // SQLite cannot interrupt one long step, such as a function on a large value, so the caller does not wait for the thread to end.
        var run = Task.Factory.StartNew(sandbox.Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return Task.WaitAny([run], sandbox._timeLimit + TimeSpan.FromSeconds(1)) == 0
            ? run.GetAwaiter().GetResult()
            : throw sandbox.Failure(raw.SQLITE_INTERRUPT, "");
    }

    /// <summary>Opens an empty database that stays in memory.</summary>
    public static SqliteConnection Open()
    {
        SqliteLibrary.Load();
        var connection = new SqliteConnection("Data Source=:memory:");
        connection.Open();
        raw.sqlite3_hard_heap_limit64(MaxHeapBytes);
        // ATTACH and VACUUM INTO would open files, and so would large sorts.
        raw.sqlite3_limit(connection.Handle, raw.SQLITE_LIMIT_ATTACHED, 0);
        raw.sqlite3_limit(connection.Handle, raw.SQLITE_LIMIT_LENGTH, MaxValueBytes);
        raw.sqlite3_exec(
            connection.Handle,
            $"PRAGMA foreign_keys = OFF; PRAGMA temp_store = MEMORY; PRAGMA max_page_count = {MaxDatabaseBytes / PageBytes}"
        );
        return connection;
    }

    private DatabaseSchema Run()
    {
        using var connection = Open();
        var database = connection.Handle!;
        raw.sqlite3_progress_handler(database, 100, _ => IsOutOfTime ? 1 : 0, null);
        raw.sqlite3_set_authorizer(database, (strdelegate_authorizer)Authorize, null);
        RunStatements(database);
        raw.sqlite3_set_authorizer(database, (strdelegate_authorizer?)null, null);
        try
        {
            var schema = SqliteCatalog.Read(connection);
            _positions.Apply(schema);
            return schema;
        }
        catch (SqliteException error)
        {
            _statementStart = 0;
            throw Failure(error.SqliteErrorCode, error.Message);
        }
    }

    private void RunStatements(sqlite3 database)
    {
        ReadOnlySpan<byte> rest = _script.AsSpan(_script is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0);
        for (var (bytesSeen, charactersSeen) = (0, 0); (rest = SqliteScript.SkipComments(rest)) is [not 0, ..]; )
        {
            var offset = _script.Length - rest.Length;
            _statementStart = charactersSeen += Encoding.UTF8.GetCharCount(_script.AsSpan(bytesSeen..offset));
            (bytesSeen, _changedTable) = (offset, null);
            var status = raw.sqlite3_prepare_v2(database, rest, out var statement, out var tail);
            if (_changedTable is not null)
                _positions.Add(_changedTable, new(charactersSeen, charactersSeen + Encoding.UTF8.GetCharCount(rest[..^tail.Length])));
            using (statement)
            {
                if (status == raw.SQLITE_OK && !statement.IsInvalid)
                {
                    do status = raw.sqlite3_step(statement);
                    while (status == raw.SQLITE_ROW && !IsOutOfTime);
                }
                if (status is not (raw.SQLITE_OK or raw.SQLITE_DONE) || IsOutOfTime)
                    throw Failure(IsOutOfTime ? raw.SQLITE_INTERRUPT : status, raw.sqlite3_errmsg(database).utf8_to_string());
            }
            rest = tail;
        }
    }

    private int Authorize(object state, int action, string first, string second, string database, string trigger)
    {
        if (action is raw.SQLITE_CREATE_TABLE or raw.SQLITE_CREATE_VIEW or raw.SQLITE_CREATE_VTABLE or raw.SQLITE_ALTER_TABLE)
            _changedTable ??= action == raw.SQLITE_ALTER_TABLE ? second : first;
        return action switch
        {
            // Other pragmas could lift the limits, or change the folder for temporary files. None of them changes the schema.
            raw.SQLITE_PRAGMA when second is not null => first.ToLowerInvariant()
                is "foreign_keys"
                    or "defer_foreign_keys"
                    or "ignore_check_constraints"
                    or "legacy_alter_table"
                    or "recursive_triggers"
                    or "writable_schema"
                ? raw.SQLITE_OK
                : raw.SQLITE_IGNORE,
            raw.SQLITE_ATTACH => raw.SQLITE_DENY,
            raw.SQLITE_FUNCTION when second is "load_extension" or "fts3_tokenizer" => raw.SQLITE_DENY,
            _ => raw.SQLITE_OK,
        };
    }

    private ScriptException Failure(int status, string message)
    {
        const string Smaller = "Keep only the tables and a few rows in the script.";
        var span = _positions.FirstLineAt(_statementStart);
        return (status & 0xFF) switch
        {
            raw.SQLITE_INTERRUPT => new(span, $"The script did not finish within {MaxSeconds} seconds.", Smaller),
            raw.SQLITE_FULL or raw.SQLITE_NOMEM => new(span, $"The script builds more than {MaxDatabaseBytes >> 20} MiB of data.", Smaller),
            raw.SQLITE_TOOBIG => new(span, $"The statement builds a value of more than {MaxValueBytes >> 20} MiB.", Smaller),
            raw.SQLITE_AUTH => new(span, "The statement needs another file, which a script may not open.", "Remove it."),
            _ => new(
                span,
                $"SQLite rejects this statement: {ClientErrors.ToSentence(Phrases.Shorten(message, 200))}",
                "Fix it. The script must use SQLite syntax."
            ),
        };
    }
}
