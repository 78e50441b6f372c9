using System.Text.Json;
using ContextEngine.Clients;
using ContextEngine.Runtime;
using ContextEngine.Testing;
using ContextEngine.Testing.Servers;
using Npgsql;
using StackExchange.Redis;

namespace ContextEngine.Benchmarks;

/// <summary>
/// One request for a user, on real servers over loopback, where round trips are cheapest and the engine's share is largest.
/// A cold one misses Redis, takes a lease, selects from PostgreSQL and fills Redis. A warm one finds the record in Redis.
/// </summary>
internal static class Request
{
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

    public static Task ColdByHandAsync() => ByHandAsync(++_sessions);

    public static Task ColdByHandTunedAsync() => ByHandAsync(++_sessions, isTuned: true);

    public static Task ColdByStateAsync() => ByStateAsync(++_sessions);

    public static Task WarmByHandAsync() => ByHandAsync(0);

    public static Task WarmByStateAsync() => ByStateAsync(0);

    /// <summary>Checks that each way reads what the other has written.</summary>
    public static async Task VerifyAsync()
    {
        if (await ByHandAsync(0) != await ByStateAsync(0) || await ByStateAsync(++_sessions) != await ByHandAsync(_sessions))
            throw new InvalidOperationException("The two ways disagree.");
    }

    private static async Task<string> ByStateAsync(long session)
    {
        var servers = await Started.Value;
        var inputs = new Dictionary<string, Value> { ["shop.session"] = session, ["shop.user_id"] = session % Users };
        var state = new State(servers.Catalog, servers.Clients, new() { Inputs = inputs });
        return await state.GetAsync<string>("shop.user.name");
    }

    /// <summary>What a careful programmer writes, with each driver's defaults. Tuned, Npgsql prepares the query and skips its reset.</summary>
    private static async Task<string> ByHandAsync(long session, bool isTuned = false)
    {
        var servers = await Started.Value;
        var key = $"session:{session}";
        if ((byte[])await servers.Redis.StringGetAsync(key) is { } cached)
            return JsonSerializer.Deserialize<User>(cached, SnakeCase).Name;

        User user;
        var postgres = isTuned ? servers.TunedPostgres : servers.Postgres;
        await using (var command = postgres.CreateCommand("SELECT full_name, email, team_id FROM users WHERE id = $1"))
        {
            command.Parameters.Add(new NpgsqlParameter<long> { TypedValue = session % Users });
            await using var reader = await command.ExecuteReaderAsync();
            await reader.ReadAsync();
            user = new(reader.GetString(0), reader.GetString(1), reader.GetInt32(2));
        }
        await servers.Redis.StringSetAsync(key, JsonSerializer.SerializeToUtf8Bytes(user, SnakeCase), TimeSpan.FromSeconds(60));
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
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = TestServer.Host,
            Port = postgres.Port,
            Database = database,
            Username = SqlServer.User,
            Password = TestServer.Password,
        };
        var source = NpgsqlDataSource.Create(settings.ToString());
        var tuned = NpgsqlDataSource.Create($"{settings};Max Auto Prepare=20;No Reset On Close=true");
        var db = new DbClient(new() { Connections = { ["main"] = postgres.UrlOf(database) } });
        return new(multiplexer.GetDatabase(), source, tuned, catalog, new() { Kvs = new RedisClient(redis.Url), Db = db });
    }

    private sealed record Servers(
        IDatabase Redis,
        NpgsqlDataSource Postgres,
        NpgsqlDataSource TunedPostgres,
        ManifestCatalog Catalog,
        StateClients Clients
    );

    private sealed record User(string Name, string Email, int TeamId);
}
