using static ContextEngine.Clients.Tests.Sql.SqlContract;

namespace ContextEngine.Clients.Tests.Sql;

/// <summary>The client has one connection, so the view <c>prepared</c> lists the queries that its loads have prepared.</summary>
[Collection(nameof(PostgresServer))]
public sealed class PostgresPrepareTests : IDisposable
{
    private readonly ManualClock _clock = new();
    private readonly DbClient _client;
    private readonly string _database = Server.CreateDatabase(
        """
        CREATE VIEW prepared AS SELECT count(*) FROM pg_prepared_statements WHERE statement LIKE 'SELECT%';
        CREATE TABLE users (id integer, email text, name text, age integer, seen timestamptz);
        INSERT INTO users VALUES (1, 'aiko@example.com', 'Aiko', 30, '2024-01-02'), (2, 'ben@example.com', 'Ben', 40, '2024-01-02');
        """
    );

    private string _url;

    public PostgresPrepareTests() => (_client, _url) = (new(new() { MaxConnectionsPerPool = 1, Clock = _clock }), Server.UrlOf(_database));

    private static PostgresServer Server => PostgresServer.Shared;

    public void Dispose() => _client.Dispose();

    [Fact]
    public async Task Only_a_frequent_query_is_prepared_and_only_for_a_period()
    {
        for (var i = 0; i < 2 * PostgresSession.RunsBeforePrepare; i++, _clock.Seconds++)
            await Load("id = ?", 1);
        Assert.Equal(0, await CountPrepared());

        await Repeat("id = ?", 1);
        await Repeat("id > 1");
        Assert.Equal(2, await CountPrepared());
        Assert.Equal(("Aiko", "Ben", null), (await Load("id = ?", 1), await Load("id = ?", "2"), await Load("id = ?", 3)));

        EndPeriod();
        Assert.Equal(0, await CountPrepared());
        await Repeat("id = ?", 1);
        Assert.Equal(1, await CountPrepared());
    }

    [Theory]
    [InlineData("ALTER id TYPE bigint; UPDATE users SET id = 3000000000 WHERE id = 2", "3000000000", "40")]
    [InlineData("ALTER id TYPE text; UPDATE users SET id = 'b' WHERE id = '2'", "b", "40")]
    [InlineData("ALTER id TYPE text", "2", "40")]
    [InlineData("ALTER age TYPE numeric USING age + 0.5", "2", "40.5")]
    [InlineData("ALTER age TYPE bigint USING age * 1000000000::bigint", "2", "40000000000")]
    [InlineData("RENAME TO old; CREATE TABLE users AS SELECT 2 AS id, 41 AS age", "2", "41")]
    public async Task A_prepared_query_follows_an_altered_table_at_once(string change, string id, string age)
    {
        await Repeat("id = ?", 1, "age");
        Assert.Equal(1, await CountPrepared());

        Server.Run(_database, $"ALTER TABLE users {change}");

        Assert.Equal(age, await Load("id = ?", id, "age"));
        await Repeat("id = ?", id, "age");
        Assert.Equal(1, await CountPrepared());
    }

    [Fact]
    public async Task A_new_type_that_causes_no_error_applies_after_the_period()
    {
        await Repeat("email = ?", "ben@example.com");
        Server.Run(_database, "CREATE EXTENSION citext; ALTER TABLE users ALTER email TYPE citext");

        EndPeriod();

        Assert.Equal("Ben", await Load("email = ?", "BEN@example.com"));
    }

    [Fact]
    public async Task A_bad_value_fails_and_keeps_the_connection()
    {
        await Repeat("id = ?", 1);

        await Fails(() => Load("id = ?", "abc"), "invalid input syntax");

        Assert.Equal(1, await CountPrepared());
        Assert.Equal("Aiko", await Load("id = ?", 1));
    }

    [Fact]
    public async Task A_missing_table_fails_only_its_own_queries_and_only_while_it_is_missing()
    {
        await Repeat("id = ?", 1, "seen");
        Server.Run(_database, "ALTER TABLE users RENAME TO old");
        for (var i = 0; i < 2 * PostgresSession.RunsBeforePrepare; i++)
            await Fails(() => Load("id = ?", 1), "does not exist");

        EndPeriod();
        Assert.Equal(0, await CountPrepared());

        Server.Run(_database, "ALTER TABLE old RENAME TO users");
        Assert.Equal("Aiko", await Load("id = ?", 1));
    }

    [Fact]
    public async Task A_prepared_query_cannot_write_and_reads_the_chosen_schema()
    {
        Server.Run(_database, "CREATE SEQUENCE visits; CREATE SCHEMA acme; CREATE TABLE acme.users AS SELECT 1 AS id, 'Acme' AS name");
        _url += "?search_path=acme,public";
        const string Where = "CASE WHEN id = ? THEN true ELSE nextval('visits') > 0 END";
        await Repeat(Where, 1);

        Assert.Equal((1, "Acme"), (await CountPrepared(), await Load(Where, 1)));
        await Fails(() => Load(Where, 2), "read-only");
    }

    [Theory]
    [InlineData("seen < now()", 1)]
    [InlineData("seen < 'now'", 0)]
    [InlineData("seen < timestamptz 'Today 08:00'", 0)]
    public async Task A_query_with_a_literal_for_the_current_time_is_not_prepared(string where, int prepared)
    {
        await Repeat(where);
        Assert.Equal(prepared, await CountPrepared());
    }

    [Fact]
    public async Task Nothing_is_prepared_through_PgBouncer()
    {
        using var bouncer = new PgBouncer(Server);
        _url = Server.UrlOf(_database, bouncer.Port);
        await Repeat("id = ?", 1);
        Assert.Equal(0, await CountPrepared());
    }

    [Fact]
    public async Task Nothing_is_prepared_if_the_connection_names_a_pooler()
    {
        _url += "?pgbouncer=true";
        await Repeat("id = ?", 1);
        Assert.Equal(0, await CountPrepared());
    }

    [Fact]
    public async Task Nothing_is_prepared_if_the_server_hides_its_process_id()
    {
        Server.Run(
            _database,
            $"""
            CREATE ROLE {_database}_reader;
            GRANT SELECT ON users, prepared TO {_database}_reader;
            REVOKE EXECUTE ON FUNCTION pg_backend_pid FROM PUBLIC
            """
        );
        _url += $"?options=-c%20role%3D{_database}_reader";
        await Repeat("id = ?", 1);
        Assert.Equal(0, await CountPrepared());
    }

    private void EndPeriod() => _clock.Seconds += (long)PostgresSession.Period.TotalSeconds;

    private async Task<string> Load(string where, Value value = null, string column = "name") =>
        (await _client.GetAsync(RowsAt(_url, "users", where, value is null ? [] : [value]), [column])) is [var row, ..]
            ? row[column].Text
            : null;

    private async Task Repeat(string where, Value value = null, string column = "name")
    {
        for (var i = 0; i < 2 * PostgresSession.RunsBeforePrepare; i++)
            Assert.NotNull(await Load(where, value, column));
    }

    private async Task<int> CountPrepared() => (await _client.GetAsync(RowsAt(_url, "prepared"), ["count"]))[0]["count"].As<int>();
}
