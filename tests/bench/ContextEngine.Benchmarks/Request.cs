using System.Text.Json;
using BenchmarkDotNet.Attributes;
using ContextEngine.Clients;
using ContextEngine.Runtime;
using ContextEngine.Testing;
using ContextEngine.Testing.Servers;
using Npgsql;
using StackExchange.Redis;

namespace ContextEngine.Benchmarks;

/// <summary>
/// One request for a user, on real servers over loopback, where round trips are cheapest and the engine's share is largest.
/// A cold one misses Redis, selects from PostgreSQL and fills Redis. A warm one finds the record in Redis.
/// </summary>
public class Request
{
    private const int Batch = 20;
    private const int Users = 1000;

    private const string Manifest = """
        session:
        user_id:
        user:
          _store: {client: KVS, key: "session:${shop.session}", ttl: 60}
          _load:
            client: Db
            connection: main
            table: users
            where: "id = ${shop.user_id}"
            map: {name: full_name, email: email, team_id: team_id}
          name:
          email:
          team_id:
        """;

    private static readonly JsonSerializerOptions SnakeCase = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };
    private static readonly Lazy<Task<Servers>> Started = new(StartAsync);
    private static long _sessions;

    private Servers _servers;

    [GlobalSetup]
    public async Task Connect()
    {
        _servers = await Started.Value;
        await _servers.Redis.KeyDeleteAsync("session:0");
        if (await ByHandAsync(0) != await ByStateAsync(0) || await ByStateAsync(++_sessions) != await ByHandAsync(_sessions))
            throw new InvalidOperationException("The two ways disagree.");
    }

    [Benchmark(OperationsPerInvoke = Batch)]
    public async Task ColdByHand()
    {
        for (var i = 0; i < Batch; i++)
            await ByHandAsync(++_sessions);
    }

    [Benchmark(OperationsPerInvoke = Batch)]
    public async Task ColdByState()
    {
        for (var i = 0; i < Batch; i++)
            await ByStateAsync(++_sessions);
    }

    [Benchmark(OperationsPerInvoke = Batch)]
    public async Task WarmByHand()
    {
        for (var i = 0; i < Batch; i++)
            await ByHandAsync(0);
    }

    [Benchmark(OperationsPerInvoke = Batch)]
    public async Task WarmByState()
    {
        for (var i = 0; i < Batch; i++)
            await ByStateAsync(0);
    }

    private async Task<string> ByStateAsync(long session)
    {
        var inputs = new Dictionary<string, Value> { ["shop.session"] = session, ["shop.user_id"] = session % Users };
        var state = new State(_servers.Catalog, _servers.Clients, new() { Inputs = inputs });
        return await state.GetAsync<string>("shop.user.name");
    }

    /// <summary>What a careful programmer writes, with each driver's defaults.</summary>
    private async Task<string> ByHandAsync(long session)
    {
        var key = $"session:{session}";
        if ((byte[])await _servers.Redis.StringGetAsync(key) is { } cached)
            return JsonSerializer.Deserialize<User>(cached, SnakeCase).Name;

        User user;
        await using (var command = _servers.Postgres.CreateCommand("SELECT full_name, email, team_id FROM users WHERE id = $1"))
        {
            command.Parameters.Add(new NpgsqlParameter<long> { TypedValue = session % Users });
            await using var reader = await command.ExecuteReaderAsync();
            await reader.ReadAsync();
            user = new(reader.GetString(0), reader.GetString(1), reader.GetInt32(2));
        }
        await _servers.Redis.StringSetAsync(key, JsonSerializer.SerializeToUtf8Bytes(user, SnakeCase), TimeSpan.FromSeconds(60));
        return user.Name;
    }

    private static async Task<Servers> StartAsync()
    {
        var (redis, postgres) = (RedisServer.Shared, PostgresServer.Shared);
        var database = postgres.CreateDatabase(
            $"""
            CREATE TABLE users (id bigint PRIMARY KEY, full_name text, email text, team_id integer);
            INSERT INTO users SELECT n, 'User ' || n, 'user' || n || '@shop.example', n % 10 FROM generate_series(0, {Users}) n;
            ANALYZE;
            """
        );

        using var folder = new TempFolder();
        folder.Write("shop.yml", Manifest);
        var catalog = new ManifestCatalog(new FileClient(folder.Path));
        await new State(catalog, new()).GetAsync("shop.session");

        var multiplexer = await ConnectionMultiplexer.ConnectAsync(
            new ConfigurationOptions { EndPoints = { { TestServer.Host, redis.Port } }, Password = TestServer.Password }
        );
        var source = NpgsqlDataSource.Create(
            new NpgsqlConnectionStringBuilder
            {
                Host = TestServer.Host,
                Port = postgres.Port,
                Database = database,
                Username = SqlServer.User,
                Password = TestServer.Password,
            }
        );
        var db = new DbClient(new() { Connections = { ["main"] = postgres.UrlOf(database) } });
        return new(multiplexer.GetDatabase(), source, catalog, new() { Kvs = new RedisClient(redis.Url), Db = db });
    }

    private sealed record Servers(IDatabase Redis, NpgsqlDataSource Postgres, ManifestCatalog Catalog, StateClients Clients);

    private sealed record User(string Name, string Email, int TeamId);
}
