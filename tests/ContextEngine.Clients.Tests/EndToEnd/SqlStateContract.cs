using static ContextEngine.Clients.Tests.EndToEnd.Application;

namespace ContextEngine.Clients.Tests.EndToEnd;

/// <summary>Evaluates manifests with <see cref="State"/> against Redis and a SQL server.</summary>
public abstract class SqlStateContract(SqlServer server)
{
    private const string Users = """
        CREATE TABLE users (id INTEGER, name VARCHAR(40), team INTEGER);
        INSERT INTO users VALUES (7, 'Pat O''Neil', 3);
        """;

    private static readonly TimeSpan ShortTimeout = TimeSpan.FromMilliseconds(200);

    private readonly string _prefix = NewKey();

    [Fact]
    public async Task A_row_is_written_through_to_redis_and_the_next_request_finds_it_there()
    {
        using var app = App(server.UrlOf(server.CreateDatabase(Users)));
        var dry = app.Request(clients: DryRun.Over(app.Clients));
        Assert.Equal(3, await dry.GetAsync<int>("app.user.team"));
        Assert.Equal("0", RedisServer.Shared.Run("exists", $"{_prefix}:7"));

        var cold = app.Request();
        Assert.Equal("Pat O'Neil", await cold.GetAsync<string>("app.user.name"));
        Assert.Equal(["store-read KVS miss", "load Db hit", "store-write KVS done"], Calls(cold));
        Assert.InRange(int.Parse(RedisServer.Shared.Run("ttl", $"{_prefix}:7")), 500, 600);

        await cold.SetAsync("app.user.team", 4, TimeSpan.FromSeconds(5000));
        Assert.InRange(int.Parse(RedisServer.Shared.Run("ttl", $"{_prefix}:7")), 4000, 5000);
        var warm = app.Request("7");
        Assert.Equal(Parse("""{"name":"Pat O'Neil","team":4}"""), await warm.GetAsync("app.user"));
        Assert.Equal(["store-read KVS hit"], Calls(warm));

        Assert.Equal(Parse("""{"id":7}"""), await app.Request("O'Neil").GetAsync("app.search"));
        foreach (var text in new[] { "' OR 1=1 -- ", "\\' OR 1=1 -- ", "'; DELETE FROM users; --" })
            Assert.Equal(StateErrorCause.NotFound, (await Error(app.Request(text), "app.search")).Cause);
    }

    [Theory]
    [InlineData("refused", "refused the connection", "Start the server")]
    [InlineData("password", "Database error: ", "`password`")]
    [InlineData("table", "Database error: ", "`table`")]
    public async Task An_error_names_the_client_and_the_location_and_has_help(string scenario, string cause, string help)
    {
        var url = server.UrlOf(server.CreateDatabase(""), scenario == "refused" ? TestServer.FreePort() : null);
        using var app = App(scenario == "password" ? url.Replace("@127", "x@127") : url);
        var error = await Error(app.Request(), "app.user.name");
        Assert.Equal((StateErrorKind.LoadFailed, StateErrorCause.ClientError), (error.Kind, error.Cause));
        Assert.StartsWith("app.user.name (app.yml:4:", error.Message);
        Assert.Matches($@"{cause}.*\. Db could not read `SELECT ", error.Reason);
        Assert.Contains(help, error.Help);
    }

    [Fact]
    public async Task A_database_that_hangs_times_out_and_then_serves_again()
    {
        using var proxy = new FaultyProxy(server.Port) { Mode = ProxyMode.Hang };
        using var app = App(server.UrlOf(server.CreateDatabase(Users), proxy.Port));
        Assert.Contains("timed out", (await Error(app.Request("Pat", timeout: ShortTimeout), "app.search")).Reason);
        proxy.Mode = ProxyMode.Pass;
        Assert.NotNull(await app.Request("Pat").GetAsync("app.search"));
    }

    [Fact]
    public async Task While_redis_is_down_the_database_answers()
    {
        using var app = App(server.UrlOf(server.CreateDatabase(Users)), RedisServer.UrlAt(TestServer.FreePort()));
        var state = app.Request();
        Assert.Equal(3, await state.GetAsync<int>("app.user.team"));
        Assert.Equal(["store-read KVS error", "load Db hit"], Calls(state));

        var error = await Error(app.Request(8), "app.user.team");
        Assert.Equal(StateErrorKind.StoreFailed, error.Kind);
        Assert.Contains("refused the connection", error.Reason);
    }

    private Application App(string url, string kvsUrl = null) =>
        new(
            $$"""
            database: "{{url}}"
            user:
              _store: {client: KVS, key: "{{_prefix}}:${app.input}", ttl: 600}
              _load: {client: Db, connection: "${app.database}", table: users, where: "id = ${app.input}", map: {name: name, team: team} }
              name:
              team:
            search:
              _load: {client: Db, connection: "${app.database}", table: users, where: "name LIKE '%${app.input}%'", map: {id: id} }
            """,
            kvsUrl ?? RedisServer.Shared.Url
        );
}

[Collection(nameof(PostgresServer))]
public sealed class PostgresStateTests() : SqlStateContract(PostgresServer.Shared);

[Collection(nameof(MariaDbServer))]
public sealed class MariaDbStateTests() : SqlStateContract(MariaDbServer.Shared);
