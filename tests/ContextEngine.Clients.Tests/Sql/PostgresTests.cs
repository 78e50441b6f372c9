using System.Net;
using System.Net.Sockets;

namespace ContextEngine.Clients.Tests.Sql;

/// <summary>One test restarts the shared server, so all tests that use it run sequentially.</summary>
[Collection(nameof(PostgresServer))]
public sealed class PostgresTests : SqlServerContract
{
    private static readonly Lazy<string> Created = new(() =>
        PostgresServer.Shared.CreateDatabase(
            $"""
            {Schema}
            CREATE FUNCTION purge_people() RETURNS integer LANGUAGE sql AS 'DELETE FROM people; SELECT 1';
            CREATE VIEW tls AS SELECT cipher FROM pg_stat_ssl WHERE pid = pg_backend_pid();
            CREATE USER tenant SUPERUSER PASSWORD '{TestServer.Password.Replace("'", "''")}';
            CREATE TYPE mood AS ENUM ('calm');
            CREATE DOMAIN picture AS bytea;
            """
        )
    );

    private static readonly (string Sql, string Json)[] Types =
    [
        ("9223372036854775807::bigint", "9223372036854775807"),
        ("123456789012345678901234567890.123456789012345678900", "123456789012345678901234567890.123456789012345678900"),
        ("0.1::real", "0.1"),
        ("'NaN'::float8", "\"NaN\""),
        ("true", "true"),
        ("NULL::integer", "null"),
        ("'2024-02-29'::date", "\"2024-02-29\""),
        ("'03:04:05.25'::time", "\"03:04:05.25\""),
        ("'2024-01-02 03:04:05.123456'::timestamp", "\"2024-01-02T03:04:05.123456\""),
        ("'2024-01-02 12:04:05+09'::timestamptz", "\"2024-01-02T03:04:05Z\""),
        ("'infinity'::timestamptz", "\"infinity\""),
        ("'1 year 2 months 3 days 04:05:06.5'::interval", "\"P1Y2M3DT4H5M6.5S\""),
        ("'1 day -90 minutes'::interval", "\"P1DT-1H-30M\""),
        ("'0'::interval", "\"PT0S\""),
        ("'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'::uuid", "\"a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11\""),
        ("""'{"a": [1.10, "é"]}'::jsonb""", """{"a":[1.10,"é"]}"""),
        ("'[1]'::json", "[1]"),
        ("ARRAY[[1, NULL], [3, 4]]", "[[1,null],[3,4]]"),
        ("ARRAY['a,b']", """["a,b"]"""),
        (@"'\x00ff'::bytea", "\"AP8=\""),
        (@"ARRAY['\x00ff'::bytea]", """["AP8="]"""),
        (@"'\x00ff'::picture", "\"AP8=\""),
        (@"'\x00ff'::text", @"""\\x00ff"""),
        ("'calm'::mood", "\"calm\""),
        ("'192.0.2.0/24'::cidr", "\"192.0.2.0/24\""),
        ("(-32768)::smallint", "-32768"),
        ("2147483647", "2147483647"),
        ("'é'::char(3)", "\"é  \""),
        ("'7'::varchar(9)", "\"7\""),
    ];

    protected override SqlServer Server => PostgresServer.Shared;

    protected override string DatabaseName => Created.Value;

    protected override string SchemaName => "public";

    protected override string CountTenantConnections => "SELECT count(*) FROM pg_stat_activity WHERE usename = 'tenant'";

    [Fact]
    public async Task Another_server_on_the_port_is_not_reported_as_a_bad_certificate()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var url = Server.UrlOf("any", ((IPEndPoint)listener.LocalEndpoint).Port);
        var failing = Fails(
            async () => await Client.GetAsync(new(url, "people", []), ["id"]),
            "did not respond with the PostgreSQL protocol",
            "the port"
        );
        using var socket = await listener.AcceptSocketAsync();
        await socket.SendAsync("220 mail\r\n"u8.ToArray());
        await failing;
    }

    [Fact]
    public async Task Each_column_type_is_converted_exactly()
    {
        Server.Run(DatabaseName, $"CREATE TABLE types AS SELECT {string.Join(", ", Types.Select((type, i) => $"{type.Sql} AS c{i}"))}");
        var row = Assert.Single(await Client.GetAsync(Rows("types"), [.. Types.Select((_, i) => $"c{i}")]));
        Assert.Equal(Types.Select(type => type.Json), row.Fields.Values.Select(value => value.ToString()));

        // The second load knows which columns are plain.
        Assert.Equal(row.ToString(), Assert.Single(await Client.GetAsync(Rows("types"), [.. row.Fields.Keys])).ToString());
        Assert.Single(await Client.GetAsync(Rows("types", "c14 = ? AND c6 = ?", row["c14"], row["c6"]), []));
    }

    [Fact]
    public async Task A_column_is_read_by_its_new_type_after_a_migration()
    {
        Server.Run(DatabaseName, "CREATE TABLE prices AS SELECT 7 AS amount, 'EUR'::text AS currency");
        foreach (var (type, json) in new[] { ("integer", "7"), ("text", "\"7\""), ("numeric(3, 2)", "7.00"), ("bigint", "7") })
        {
            Server.Run(DatabaseName, $"ALTER TABLE prices ALTER amount TYPE {type} USING amount::{type}");
            var row = Assert.Single(await Client.GetAsync(Rows("prices"), ["amount", "currency"]));
            Assert.Equal($$"""{"amount":{{json}},"currency":"EUR"}""", row.ToString());
        }
    }

    [Fact]
    public async Task A_load_takes_one_round_trip()
    {
        using var proxy = new FaultyProxy(Server.Port);
        var rows = RowsAt(Server.UrlOf(DatabaseName, proxy.Port) + "?sslmode=disable", "people", "id = ?", 7);
        await Client.GetAsync(rows, ["name"]);
        var before = proxy.RoundTrips;
        for (var i = 0; i < 5; i++)
            await Client.GetAsync(rows, ["name"]);
        Assert.Equal(5, proxy.RoundTrips - before);
    }

    [Fact]
    public async Task Cancelling_stops_the_query_on_the_server()
    {
        const string Sleepers = "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'";
        var rows = Rows("people", "pg_sleep(600) IS NULL");
        await CanBeCancelled(
            token => Client.GetAsync(rows, [], token).AsTask(),
            Task.Run(() => Wait.Until(() => Server.Run(null, Sleepers) == "1", () => "No query."))
        );
        Wait.Until(() => Server.Run(null, Sleepers) == "0", () => "The query is still running.");
    }

    [Fact]
    public async Task A_row_over_the_limit_is_too_large()
    {
        Server.Run(DatabaseName, "CREATE VIEW large AS SELECT repeat('x', 17000000) AS body");
        await Fails(async () => await Client.GetAsync(Rows("large"), ["body"]), "over 16 MiB", failure: ClientFailure.TooLarge);
    }
}
