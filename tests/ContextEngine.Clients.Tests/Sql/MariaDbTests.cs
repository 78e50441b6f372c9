namespace ContextEngine.Clients.Tests.Sql;

/// <summary>One test restarts the shared server, so all tests that use it run sequentially.</summary>
[Collection(nameof(MariaDbServer))]
public sealed class MariaDbTests : SqlServerContract
{
    private static readonly Lazy<string> Created = new(() =>
        MariaDbServer.Shared.CreateDatabase(
            $"""
            {Schema.Replace('"', '`')}
            CREATE VIEW tls AS SELECT variable_value AS cipher FROM information_schema.session_status WHERE variable_name = 'Ssl_cipher';
            GRANT SELECT ON *.* TO tenant@'%' IDENTIFIED BY '{TestServer.Password.Replace("'", "''")}';
            DELIMITER //
            CREATE FUNCTION purge_people() RETURNS integer BEGIN DELETE FROM people; RETURN 1; END //
            """
        )
    );

    private static readonly (string Type, string Sql, string Json)[] Types =
    [
        ("BIGINT UNSIGNED", "18446744073709551615", "18446744073709551615"),
        ("INT(5) ZEROFILL", "7", "7"),
        ("DECIMAL(60,20)", "-123456789012345678901234567890.1234567890123456789", "-123456789012345678901234567890.12345678901234567890"),
        ("DECIMAL(6,2) ZEROFILL", "0.5", "0.50"),
        ("FLOAT", "0.1", "0.1"),
        ("DOUBLE", "1e300", "1E+300"),
        ("BOOLEAN", "true", "true"),
        ("TINYINT(1)", "5", "5"),
        ("TINYINT", "1", "1"),
        ("BIT(8)", "5", "5"),
        ("INT", "NULL", "null"),
        ("DATE", "'2024-02-29'", "\"2024-02-29\""),
        ("DATE", "'0000-00-00'", "null"),
        ("YEAR", "2024", "2024"),
        ("DATETIME(6)", "'2024-01-02 03:04:05.123456'", "\"2024-01-02T03:04:05.123456\""),
        ("TIMESTAMP NULL", "'2024-01-02 12:04:05'", "\"2024-01-02T03:04:05Z\""),
        ("TIME", "'03:04:05'", "\"03:04:05\""),
        ("TIME(2)", "'-100:00:00.25'", "\"-100:00:00.25\""),
        ("UUID", "'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'", "\"a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11\""),
        ("CHAR(36)", "'word'", "\"word\""),
        ("JSON", """'{"a": [1.10, "é"]}'""", """{"a":[1.10,"é"]}"""),
        ("LONGTEXT", "'[1]'", "\"[1]\""),
        ("BLOB", "x'00ff'", "\"AP8=\""),
        ("ENUM('calm')", "'calm'", "\"calm\""),
    ];

    protected override SqlServer Server => MariaDbServer.Shared;

    protected override string DatabaseName => Created.Value;

    protected override string SchemaName => DatabaseName;

    protected override string CountTenantConnections => "SELECT count(*) FROM information_schema.processlist WHERE user = 'tenant'";

    [Fact]
    public async Task Each_column_type_is_converted_exactly()
    {
        Server.Run(
            DatabaseName,
            $"""
            CREATE TABLE types ({string.Join(", ", Types.Select((type, i) => $"c{i} {type.Type}"))});
            INSERT INTO types VALUES ({string.Join(", ", Types.Select(type => type.Sql))});
            GRANT SELECT ON types TO reader@'%' IDENTIFIED BY '{TestServer.Password.Replace("'", "''")}';
            """
        );
        var reader = Server.UrlOf(DatabaseName).Replace(SqlServer.User, "reader");
        var row = Assert.Single(await Client.GetAsync(RowsAt(reader, "types"), [.. Types.Select((_, i) => $"c{i}")]));
        Assert.Equal(Types.Select(type => type.Json), row.Fields.Values.Select(value => value.ToString()));
    }

    [Fact]
    public Task The_first_load_after_wait_timeout_works() => MySqlTests.SurvivesWaitTimeout(Server, DatabaseName);

    [Fact]
    public async Task Values_are_bound_on_the_server_and_not_interpolated_by_the_driver()
    {
        const string Executions = "SELECT variable_value FROM information_schema.global_status WHERE variable_name = 'Com_stmt_execute'";
        var rows = Rows("people", "id = ?", 7);
        var before = int.Parse(Server.Run(null, Executions));
        await Client.GetAsync(rows, ["name"]);
        Assert.Equal(before + 1, int.Parse(Server.Run(null, Executions)));
    }

    [Fact]
    public async Task Text_that_is_not_a_number_neither_finds_nor_deletes_a_row_by_its_primary_key()
    {
        Server.Run(DatabaseName, "CREATE TABLE keyed (id INT PRIMARY KEY); INSERT INTO keyed VALUES (0), (7);");
        foreach (var text in new[] { "7 OR 1=1", "abc" })
        {
            await Fails(async () => await Client.GetAsync(Rows("keyed", "id = ?", text), ["id"]), "MySQL", "placeholders");
            await Fails(async () => await Client.DeleteAsync(Rows("keyed", "id = ?", text)), "MySQL", "placeholders");
        }
        Assert.Single(await Client.GetAsync(Rows("people", "code = 42 AND name = ?", "Aiko"), ["id"])); // Here MySQL truncates a column, not a parameter.
        Assert.Equal("2", Server.Run(DatabaseName, "SELECT count(*) FROM keyed"));
    }
}
