using ContextEngine.Clients;
using ContextEngine.Runtime;
using ContextEngine.Testing.Servers;
using Npgsql;

namespace ContextEngine.Benchmarks.Traffic;

/// <summary>A PostgreSQL view that takes 100 ms to read. It counts the loads of our engine and of the peers alike.</summary>
internal sealed class Source : IDbClient, IDisposable
{
    private readonly string _database = PostgresServer.Shared.CreateDatabase(
        "CREATE TABLE users (role text); INSERT INTO users VALUES ('old'); CREATE VIEW slow_users AS SELECT role FROM users, pg_sleep(0.1);"
    );

    private readonly DbClient _client;
    private readonly NpgsqlDataSource _driver;
    private int _loads;

    public Source()
    {
        _client = new(new() { Connections = { ["main"] = PostgresServer.Shared.UrlOf(_database) } });
        _driver = NpgsqlDataSource.Create(
            new NpgsqlConnectionStringBuilder
            {
                Host = TestServer.Host,
                Port = PostgresServer.Shared.Port,
                Database = _database,
                Username = SqlServer.User,
                Password = TestServer.Password,
            }
        );
    }

    /// <summary>Runs after a load has read its row, and before it returns.</summary>
    public Func<Task> AfterRead { get; set; } = () => Task.CompletedTask;

    /// <summary>Returns the number of loads since the last call.</summary>
    public int TakeLoads() => Interlocked.Exchange(ref _loads, 0);

    public void SetRole(string role) => PostgresServer.Shared.Run(_database, $"UPDATE users SET role = '{role}'");

    public async ValueTask<string> LoadByHandAsync(CancellationToken cancellationToken)
    {
        Interlocked.Increment(ref _loads);
        await using var command = _driver.CreateCommand("SELECT role FROM slow_users");
        var role = (string)await command.ExecuteScalarAsync(cancellationToken);
        await AfterRead();
        return role;
    }

    public async ValueTask<IReadOnlyList<Value>> GetAsync(DbRows rows, IReadOnlyList<string> columns, CancellationToken cancellationToken)
    {
        Interlocked.Increment(ref _loads);
        var found = await _client.GetAsync(rows, columns, cancellationToken);
        await AfterRead();
        return found;
    }

    public ValueTask SetAsync(DbRows rows, Value values, CancellationToken cancellationToken) => throw new NotSupportedException();

    public ValueTask<bool> DeleteAsync(DbRows rows, CancellationToken cancellationToken) => throw new NotSupportedException();

    public void Dispose()
    {
        _client.Dispose();
        _driver.Dispose();
    }
}
