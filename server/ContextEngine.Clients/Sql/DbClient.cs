using System.Collections.Concurrent;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Clients;

/// <summary>A client for PostgreSQL, MySQL, MariaDB and SQLite. Share one instance: it keeps a pool for each distinct connection.</summary>
public sealed partial class DbClient : IDbClient, ICancellableClient, IDisposable
{
    private const int MaxCachedTargets = 1024;

    private readonly ConcurrentDictionary<string, DbTarget> _targets = new();
    private readonly Dictionary<string, Value> _named;
    private readonly string _baseFolder;
    private readonly DatabasePools _pools;

    /// <summary>Creates the client without connecting. Later changes to <paramref name="options"/> have no effect.</summary>
    public DbClient(DbClientOptions? options = null)
    {
        options ??= new();
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.MaxPools);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.MaxConnectionsPerPool);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.MaxConnectionsPerServer);
        var (size, clock) = (options.MaxConnectionsPerPool, options.Clock);
        _named = new(options.Connections);
        _baseFolder = Path.GetFullPath(options.BaseFolder ?? ".");
        _pools = new(options, target => Open(target, size, clock));
    }

    internal delegate Task<T> Call<T>(Database database, CancellationToken cancellationToken);

    /// <inheritdoc/>
    public async ValueTask<IReadOnlyList<Value>> GetAsync(
        DbRows rows,
        IReadOnlyList<string> columns,
        CancellationToken cancellationToken = default
    )
    {
        var target = TargetOf(rows.Connection);
        Call<IReadOnlyList<Value>> load = (database, token) => database.LoadAsync(target.Driver, rows, columns, token);
        return await RunAsync(target, rows.Table, load, canRetry: true, cancellationToken).ConfigureAwait(false);
    }

    /// <inheritdoc/>
    public async ValueTask SetAsync(DbRows rows, Value values, CancellationToken cancellationToken = default)
    {
        if (values.Fields.Count == 0)
            throw new ClientException(
                ClientFailure.BadData,
                "The value is not an object with fields.",
                "Pass an object that maps columns to values."
            );
        if (await WriteAsync(rows, driver => SqlStatement.Update(driver, rows, values), cancellationToken).ConfigureAwait(false) == 0)
            await WriteAsync(rows, driver => SqlStatement.Insert(driver, rows, values), cancellationToken).ConfigureAwait(false);
    }

    /// <inheritdoc/>
    public async ValueTask<bool> DeleteAsync(DbRows rows, CancellationToken cancellationToken = default) =>
        await WriteAsync(rows, driver => SqlStatement.Delete(driver, rows), cancellationToken).ConfigureAwait(false) > 0;

    /// <summary>Closes the connections.</summary>
    public void Dispose() => _pools.Dispose();

    /// <summary>Reads the column definitions of a table from the system catalog, without reading any of its rows.</summary>
    internal async Task<TableColumns> DescribeAsync(Value connection, string table, CancellationToken cancellationToken)
    {
        var target = TargetOf(connection);
        var sql = TableColumns.Statement(target.Driver, table);
        Call<IReadOnlyList<Value>> select = (database, token) => database.SelectAsync(sql, TableColumns.ResultColumns, token);
        var rows = await RunAsync(target, table, select, canRetry: true, cancellationToken).ConfigureAwait(false);
        return TableColumns.Read(target.Driver, rows);
    }

    private static Database Open(DbTarget target, int size, TimeProvider clock)
    {
        try
        {
            return target.Driver switch
            {
                DbDriver.Postgres => new PostgresDatabase(target, size, clock),
                DbDriver.MySql => new MySqlDatabase(target, size),
                _ => new SqliteDatabase(target),
            };
        }
        catch (Exception error) when (error is ArgumentException or FormatException or NotSupportedException)
        {
            throw ClientErrors.Failed(
                $"The connection to {target} is not valid: {ClientErrors.ToSentence(error.Message, target.Password)}",
                SqlHelp.Other
            );
        }
    }

    /// <summary>Resolves a connection. Names and URLs are cached, except for SQLite, whose file may change.</summary>
    private DbTarget TargetOf(Value connection)
    {
        if (connection.Text is not { } text)
            return DbTarget.Of(connection, _named, _baseFolder);
        if (_targets.TryGetValue(text, out var target))
            return target;

        target = DbTarget.Of(connection, _named, _baseFolder);
        if (_targets.Count >= MaxCachedTargets)
            _targets.Clear();
        return target.Driver == DbDriver.Sqlite ? target : _targets[text] = target;
    }

    private ValueTask<int> WriteAsync(DbRows rows, Func<DbDriver, SqlStatement> build, CancellationToken cancellationToken)
    {
        var target = TargetOf(rows.Connection);
        var sql = build(target.Driver);
        // A database that is built from a script exists only in its pool, so reads and writes must share that pool.
        target = target with { Writable = !target.IsScript };
        return RunAsync(target, rows.Table, (database, token) => database.ExecuteAsync(sql, token), canRetry: false, cancellationToken);
    }

    /// <summary>
    /// Runs a call without letting cancellation block the caller. To cancel a query, a driver opens a second connection
    /// synchronously, which hangs if the server does. So the driver gets a separate token, which is cancelled on its own thread.
    /// </summary>
    private async ValueTask<T> RunAsync<T>(DbTarget target, string table, Call<T> call, bool canRetry, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var driverCancellation = new CancellationTokenSource();
        try
        {
            return await RunOnPoolAsync(target, table, call, canRetry, driverCancellation.Token)
                .WaitAsync(cancellationToken)
                .ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            _ = Task.Factory.StartNew(
                driverCancellation.Cancel,
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            throw;
        }
    }

    private async Task<T> RunOnPoolAsync<T>(DbTarget target, string table, Call<T> call, bool canRetry, CancellationToken cancellationToken)
    {
        for (; ; canRetry = false)
        {
            var pool = _pools.Rent(target);
            try
            {
                return await pool.RunAsync(call, cancellationToken).ConfigureAwait(false);
            }
            catch (Exception error) when (error is not (ClientException or OutOfMemoryException))
            {
                cancellationToken.ThrowIfCancellationRequested();
                var broken = pool.Database.IsBrokenConnection(error);
                if (broken)
                    _pools.Discard(pool);
                if (!broken || !canRetry)
                    throw pool.Database.TranslateError(error, table);
            }
            finally
            {
                pool.Release();
            }
        }
    }
}
