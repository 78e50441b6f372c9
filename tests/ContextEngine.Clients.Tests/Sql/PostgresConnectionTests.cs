using static ContextEngine.Clients.Tests.Sql.SqlContract;

namespace ContextEngine.Clients.Tests.Sql;

[Collection(nameof(PostgresServer))]
public sealed class PostgresConnectionTests : IDisposable
{
    private static readonly Lazy<string> Database = new(() =>
        Server.CreateDatabase(
            """
            CREATE SCHEMA acme;
            CREATE SCHEMA "Beta";
            CREATE TABLE owner AS SELECT 'public' AS name;
            CREATE TABLE acme.owner AS SELECT 'acme' AS name;
            CREATE TABLE "Beta".owner AS SELECT 'Beta' AS name;
            """
        )
    );

    private readonly DbClient _client = new();

    private static PostgresServer Server => PostgresServer.Shared;

    private static string Url => Server.UrlOf(Database.Value);

    public void Dispose() => _client.Dispose();

    [Theory]
    [InlineData("options=-c%20search_path%3Dacme", "acme")]
    [InlineData("options=-c+search_path%3Dacme", "acme")]
    [InlineData("schema=acme", "acme")]
    [InlineData("schema=Beta", "Beta")]
    [InlineData("currentSchema=ACME,public", "acme")]
    [InlineData("search_path=$user,%22Beta%22", "Beta")]
    [InlineData("channel_binding=require&require_auth=scram-sha-256&target_session_attrs=read-write", "public")]
    public async Task An_option_chooses_the_schema(string options, string owner) => Assert.Equal(owner, await Owner($"{Url}?{options}"));

    [Theory]
    [InlineData("schema=absent", "does not exist")]
    [InlineData("channel_binding=require&sslmode=disable", "SCRAM")]
    [InlineData("require_auth=md5", "not allowed")]
    [InlineData("target_session_attrs=standby", "suitable host")]
    public Task An_option_that_the_server_does_not_meet_fails(string options, string words) =>
        Fails(() => Owner($"{Url}?{options}"), words);

    [Fact]
    public async Task A_write_goes_to_the_chosen_schema()
    {
        Server.Run(Database.Value, "CREATE TABLE notes (id int); CREATE TABLE acme.notes (id int)");
        await _client.SetAsync(RowsAt(Url + "?schema=acme", "notes"), Parse("""{"id":1}"""));
        Assert.Equal("0|1", Server.Run(Database.Value, "SELECT (SELECT count(*) FROM notes), (SELECT count(*) FROM acme.notes)"));
    }

    [Fact]
    public async Task Keyword_strings_connect()
    {
        var password = TestServer.Password;
        Assert.Equal(
            "acme",
            await Owner(
                $"Host={TestServer.Host};Port={Server.Port};Database={Database.Value};Username=tester;Password=\"{password}\";Search Path=acme"
            )
        );
        Assert.Equal(
            "public",
            await Owner(
                $"host={TestServer.Host} port={Server.Port} dbname={Database.Value} user=tester password='{password.Replace("'", @"\'")}'"
            )
        );
    }

    [Fact]
    public async Task Through_PgBouncer_a_schema_does_not_leak_and_an_idle_timeout_is_survived()
    {
        using var bouncer = new PgBouncer(Server, "client_idle_timeout = 0.3", "ignore_startup_parameters = search_path");
        var url = Server.UrlOf(Database.Value, bouncer.Port);
        Assert.Equal("public", await Owner(url));
        Assert.Equal("acme", await Owner(url + "?schema=acme&pgbouncer=true"));
        Wait.Until(
            () => bouncer.Log.Count(line => line.Contains("closing because: client_idle_timeout")) >= 2,
            () => string.Join('\n', bouncer.Log)
        );
        Assert.Equal("public", await Owner(url));
    }

    [Fact]
    public async Task A_demand_for_TLS_fails_on_a_server_without_it()
    {
        using var plain = new PgBouncer(Server);
        var url = Server.UrlOf(Database.Value, plain.Port);
        Assert.Equal("public", await Owner(url));
        foreach (var demand in "sslMode=VERIFY_IDENTITY SslMode=Required sslaccept=strict tls=true useSSL=true&requireSSL=true".Split(' '))
            await Fails(() => Owner($"{url}?{demand}"), "SSL", "`sslmode`");
    }

    private async Task<string> Owner(string connection) => (await _client.GetAsync(RowsAt(connection, "owner"), ["name"]))[0]["name"].Text;
}
