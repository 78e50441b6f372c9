namespace ContextEngine.Clients.Tests.Sql;

/// <summary>One test restarts the shared server, so all tests that use it run sequentially.</summary>
[Collection(nameof(MySqlServer))]
public sealed class MySqlTests : SqlServerContract
{
    private static readonly Lazy<string> Created = new(() =>
        MySqlServer.Shared.CreateDatabase(
            $"""
            {Schema.Replace('"', '`')}
            CREATE VIEW tls AS SELECT variable_value AS cipher FROM performance_schema.session_status WHERE variable_name = 'Ssl_cipher';
            CREATE USER tenant@'%' IDENTIFIED BY '{TestServer.Password.Replace("'", "''")}';
            GRANT SELECT ON *.* TO tenant@'%';
            DELIMITER //
            CREATE FUNCTION purge_people() RETURNS integer BEGIN DELETE FROM people; RETURN 1; END //
            """
        )
    );

    protected override SqlServer Server => MySqlServer.Shared;

    protected override string DatabaseName => Created.Value;

    protected override string SchemaName => DatabaseName;

    protected override string CountTenantConnections => "SELECT count(*) FROM information_schema.processlist WHERE user = 'tenant'";

    [Fact]
    public Task The_first_load_after_wait_timeout_works() => SurvivesWaitTimeout(Server, DatabaseName);

    /// <summary>The timeout is the server's, so the caller must be in that server's collection.</summary>
    internal static async Task SurvivesWaitTimeout(SqlServer server, string database)
    {
        using var client = new DbClient();
        var rows = RowsAt(server.UrlOf(database), "people");
        server.Run(null, "SET GLOBAL wait_timeout = 1");
        try
        {
            await client.GetAsync(rows, []);
        }
        finally
        {
            server.Run(null, "SET GLOBAL wait_timeout = DEFAULT");
        }
        var count = $"SELECT count(*) FROM information_schema.processlist WHERE db = '{database}'";
        Wait.Until(() => server.Run(null, count) == "0", () => "The connection was not closed.");
        Assert.NotEmpty(await client.GetAsync(rows, []));
    }
}
