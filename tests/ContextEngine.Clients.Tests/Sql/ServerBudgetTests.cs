namespace ContextEngine.Clients.Tests.Sql;

/// <summary>The server itself enforces the limit: the test's user may open only a few more connections than the budget.</summary>
public abstract class ServerBudgetTests
{
    protected const int ServerLimit = 12;

    private const int Tenants = 6;

    protected abstract SqlServer Server { get; }

    protected abstract string Sleep { get; }

    [Fact]
    public async Task Many_tenants_at_once_stay_within_one_budget()
    {
        var databases = Enumerable
            .Range(0, Tenants)
            .Select(tenant => Server.CreateDatabase($"CREATE TABLE t AS SELECT {tenant} AS tenant"))
            .ToList();
        CreateLimitedUser(databases);
        using var client = new DbClient(new() { MaxConnectionsPerServer = 4 });

        // One tenant after another, so that idle connections add up, and then all at once.
        for (var tenant = 0; tenant < Tenants; tenant++)
            await Task.WhenAll(Enumerable.Repeat(tenant, 4).Select(LoadAsync));
        await Task.WhenAll(Enumerable.Range(0, 64).Select(request => LoadAsync(request % Tenants)));

        async Task LoadAsync(int tenant)
        {
            var url = $"{Server.Driver}://limited:limited@{TestServer.Host}:{Server.Port}/{databases[tenant]}";
            var rows = await client.GetAsync(new(url, "t", [new SqlText(Sleep)]), ["tenant"]);
            Assert.Equal(tenant, rows[0]["tenant"].As<int>());
        }
    }

    protected abstract void CreateLimitedUser(IReadOnlyList<string> databases);
}

[Collection(nameof(PostgresServer))]
public sealed class PostgresBudgetTests : ServerBudgetTests
{
    protected override SqlServer Server => PostgresServer.Shared;

    protected override string Sleep => "pg_sleep(0.02) IS NOT NULL";

    protected override void CreateLimitedUser(IReadOnlyList<string> databases) =>
        Server.Run(null, $"CREATE USER limited PASSWORD 'limited' CONNECTION LIMIT {ServerLimit} IN ROLE pg_read_all_data");
}

[Collection(nameof(MariaDbServer))]
public sealed class MariaDbBudgetTests : ServerBudgetTests
{
    protected override SqlServer Server => MariaDbServer.Shared;

    protected override string Sleep => "SLEEP(0.02) = 0";

    protected override void CreateLimitedUser(IReadOnlyList<string> databases) =>
        Server.Run(
            null,
            $"CREATE USER limited IDENTIFIED BY 'limited' WITH MAX_USER_CONNECTIONS {ServerLimit};"
                + string.Concat(databases.Select(database => $"GRANT SELECT ON {database}.* TO limited;"))
        );
}
