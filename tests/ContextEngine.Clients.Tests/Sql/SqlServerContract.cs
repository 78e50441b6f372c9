namespace ContextEngine.Clients.Tests.Sql;

/// <summary>Tests that PostgreSQL, MySQL and MariaDB must pass.</summary>
public abstract class SqlServerContract : SqlContract
{
    protected abstract SqlServer Server { get; }

    /// <summary>
    /// The database with the common schema, a function <c>purge_people()</c> that deletes, and a view <c>tls</c> of this session's cipher.
    /// </summary>
    protected abstract string DatabaseName { get; }

    /// <summary>A query for the number of this client's connections, by the user <c>tenant</c>.</summary>
    protected abstract string CountTenantConnections { get; }

    protected override Value Connection => Server.UrlOf(DatabaseName);

    [Fact]
    public async Task A_connection_may_be_an_object_with_a_string_port_and_further_fields() =>
        Assert.Single(await LoadUser(With(With(Fields(), "port", $"{Server.Port}"), "region", Parse("[1]"))));

    [Fact]
    public async Task A_load_cannot_write()
    {
        await Fails(async () => await Client.GetAsync(Rows("order", "purge_people() = 1"), []), "Database error: ", "read-only");
        Assert.Single(await LoadUser(Connection));
    }

    [Fact]
    public async Task A_wrong_password_user_database_or_port_has_specific_help()
    {
        await Fails(
            () => LoadUser(With(Fields(), "password", TestServer.PasswordCore + "-no")),
            $"at 127.0.0.1:{Server.Port}",
            "`password`"
        );
        await Fails(() => LoadUser(With(Fields(), "password", Value.Null)), "password", "`password`");
        await Fails(() => LoadUser(With(Fields(), "username", "nobody;Port=1")), "nobody;Port=1", "`username`");
        await Fails(() => LoadUser(With(Fields(), "database", "absent")), "absent", "`database`");
        await Fails(() => LoadUser(With(Fields(), "port", TestServer.FreePort())), "refused the connection", "Start the server");
    }

    [Fact]
    public async Task Tls_is_used_and_checked_as_asked()
    {
        var trusting = With(Fields(), "sslrootcert", Server.Certificates.Authority);
        Assert.False(await IsEncrypted(With(Fields(), "sslmode", "disable")));
        Assert.True(await IsEncrypted(Fields()));
        Assert.True(await IsEncrypted(Server.UrlOf(DatabaseName) + "?sslmode=require"));
        Assert.True(await IsEncrypted(trusting));
        Assert.True(await IsEncrypted(With(With(trusting, "host", "localhost"), "sslmode", "verify-ca")));

        await Fails(() => LoadUser(With(trusting, "host", "localhost")), "TLS with", "host name");
        await Fails(() => LoadUser(With(Fields(), "sslmode", "verify-full")), "TLS with", "`sslrootcert`");

        async Task<bool> IsEncrypted(Value connection) =>
            (await Client.GetAsync(RowsAt(connection, "tls"), ["cipher"]))[0]["cipher"].Text is { Length: > 0 };
    }

    [Fact]
    public async Task Requiring_TLS_with_an_authority_checks_the_certificate_unless_that_is_turned_off()
    {
        using var folder = new TempFolder();
        var bundle = File.ReadAllText(Server.Certificates.Authority);
        var unrelated = folder.Write("unrelated.pem", bundle[..bundle.LastIndexOf("-----BEGIN", StringComparison.Ordinal)]);
        var url = $"{Server.UrlOf(DatabaseName)}?sslrootcert={Uri.EscapeDataString(unrelated)}";
        await Fails(() => LoadUser(url + "&sslmode=require"), "TLS with", "`sslrootcert`");
        Assert.Single(await LoadUser(url + "&sslmode=no-verify"));
        await Fails(() => LoadUser(Server.UrlOf(DatabaseName) + "?sslrootcert=system"), "TLS with");
    }

    [Fact]
    public async Task The_first_of_several_hosts_that_answers_is_used()
    {
        using var proxy = new FaultyProxy(Server.Port) { Mode = ProxyMode.Cut };
        var url = Server.UrlOf(DatabaseName, proxy.Port).Replace("@127", $"@{TestServer.Host}:{TestServer.FreePort()},127");
        await Fails(() => LoadUser(url), $",{TestServer.Host}:{proxy.Port}");
        proxy.Mode = ProxyMode.Pass;
        Assert.Single(await LoadUser(url));
    }

    [Fact]
    public async Task A_server_that_dies_midway_is_an_error_and_the_next_call_works()
    {
        using var proxy = new FaultyProxy(Server.Port);
        var url = Server.UrlOf(DatabaseName, proxy.Port);
        await LoadUser(url);
        proxy.Mode = ProxyMode.Cut;
        await Fails(() => LoadUser(url), "was lost", "try again");
        proxy.Mode = ProxyMode.Pass;
        Assert.Single(await LoadUser(url));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_call_to_a_server_that_hangs_can_be_cancelled_and_the_next_one_works(bool connected)
    {
        using var proxy = new FaultyProxy(Server.Port);
        var url = Server.UrlOf(DatabaseName, proxy.Port);
        if (connected)
            await LoadUser(url);
        proxy.Mode = ProxyMode.Hang;
        await CanBeCancelled(token => Client.GetAsync(RowsAt(url, "people"), ["id"], token).AsTask(), proxy.Swallowed);
        proxy.Mode = ProxyMode.Pass;
        Assert.Single(await LoadUser(url));
    }

    [Fact]
    public async Task Pools_are_bounded_in_number_and_size_also_while_they_are_in_use()
    {
        using var client = new DbClient(new() { MaxPools = 2, MaxConnectionsPerPool = 2 });
        // Each certificate path makes a different target, as each tenant's database would be.
        using var folder = new TempFolder();
        var tenants = Enumerable
            .Range(0, 5)
            .Select(i =>
                With(
                    With(Fields(), "username", "tenant"),
                    "sslrootcert",
                    folder.Write($"{i}.pem", File.ReadAllText(Server.Certificates.Authority))
                )
            );
        var loads = tenants.SelectMany(tenant =>
            Enumerable.Range(0, 4).Select(_ => client.GetAsync(RowsAt(tenant, "people"), ["id"]).AsTask())
        );
        Assert.All(await Task.WhenAll(loads), Assert.NotEmpty);

        var count = 0;
        Wait.Until(() => (count = int.Parse(Server.Run(null, CountTenantConnections))) is > 0 and <= 4, () => $"{count} are open.");
        client.Dispose();
        Wait.Until(() => Server.Run(null, CountTenantConnections) == "0", () => "Connections outlive the client.");
    }

    /// <summary>No call is made during the outage, so the pool is full of dead connections afterwards.</summary>
    [Fact]
    public async Task The_first_load_after_a_restart_works()
    {
        var rows = Rows("people");
        await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Client.GetAsync(rows, ["id"]).AsTask()));
        Server.Kill();
        Server.Start();
        Assert.NotEmpty(await Client.GetAsync(rows, ["id"]));
    }

    private Task<IReadOnlyList<Value>> LoadUser(Value connection) =>
        Client.GetAsync(RowsAt(connection, "people", "id = 7"), ["name"]).AsTask();

    private Value Fields() =>
        Value.Map([
            new("driver", Server.Driver),
            new("host", TestServer.Host),
            new("port", Server.Port),
            new("database", DatabaseName),
            new("username", SqlServer.User),
            new("password", TestServer.Password),
        ]);
}
