namespace ContextEngine.Clients.Tests.Kvs;

public sealed class RedisTests : KvsContract, IDisposable
{
    private readonly string _key = NewKey();

    protected override RedisClient Client { get; } = new(Server.Url);

    private static RedisServer Server => RedisServer.Shared;

    public void Dispose() => Client.Dispose();

    [Fact]
    public async Task A_ttl_is_given_or_kept()
    {
        await Client.SetAsync(_key, 1);
        Assert.Equal(-1, Ttl());
        await Client.SetAsync(_key, 2, TimeSpan.FromSeconds(5000));
        await Client.SetAsync(_key, 3);
        await Client.UpdateAsync(_key, _ => 4);
        Assert.InRange(Ttl(), 4000, 5000);
        await Client.UpdateAsync(_key, _ => 5, TimeSpan.FromSeconds(9000));
        Assert.InRange(Ttl(), 8000, 9000);
        Assert.Equal("5", Server.Run("get", _key));

        await Client.SetAsync(_key, 6, TimeSpan.MaxValue);
        await Client.UpdateAsync(_key, _ => 7, TimeSpan.MaxValue);
        await Client.SetAsync(_key, 8, TimeSpan.FromTicks(1));
        Wait.Until(() => Ttl() == -2, () => "The entry did not expire.");

        long Ttl() => long.Parse(Server.Run("ttl", _key));
    }

    [Fact]
    public async Task The_binary_encoding_is_written_on_request_and_always_readable()
    {
        using var binary = new RedisClient(Server.Url, KvsEncoding.Binary);
        await binary.UpdateAsync(_key, old => With(old, "id", 7));
        Assert.Equal('\u0003', Server.Run("get", _key)[0]);

        await Client.UpdateAsync(_key, old => With(old, "n", 8));
        Assert.Equal("""{"id":"7","n":8}""", Server.Run("get", _key));
    }

    [Fact]
    public async Task The_url_chooses_the_database()
    {
        using var third = new RedisClient(Server.Url + "/3");
        await third.SetAsync(_key, 1);
        Assert.Equal("1", Server.Run("-n", "3", "get", _key));
        Assert.Null(await Client.GetAsync(_key));

        using var absent = new RedisClient(Server.Url + "/99");
        await Fails(async () => await absent.GetAsync(_key), "database", "URL");
    }

    [Fact]
    public async Task A_user_without_scripts_or_admin_rights_can_update_its_own_keys()
    {
        Server.Run(
            "acl",
            "setuser",
            "narrow",
            "on",
            ">" + TestServer.PasswordCore,
            "~test:*",
            "+@read",
            "+@write",
            "+@connection",
            "+@transaction"
        );
        using var narrow = new RedisClient($"redis://narrow:{TestServer.PasswordCore}@{TestServer.Host}:{Server.Port}");
        await Task.WhenAll(Enumerable.Range(0, 5).Select(i => narrow.UpdateAsync(_key, old => With(old, $"f{i}", i)).AsTask()));
        Assert.Equal(5, (await narrow.GetAsync(_key)).Fields.Count);
        await Fails(async () => await narrow.GetAsync("foreign"), "denies this user", "ACL");
    }

    [Fact]
    public async Task Tls_checks_the_certificate()
    {
        var url = RedisServer.UrlAt(Server.TlsPort, "rediss");
        using var trusting = new RedisClient($"{url}?sslrootcert={Uri.EscapeDataString(Server.Certificates.Authority)}");
        await trusting.SetAsync(_key, "private");
        Assert.Equal("private", (await Client.GetAsync(_key)).Text);

        using var untrusting = new RedisClient(url);
        await Fails(async () => await untrusting.GetAsync(_key), "TLS with Redis at 127.0.0.1", "sslrootcert");
        using var missingFile = new RedisClient(url + "?sslrootcert=absent.pem");
        await Fails(async () => await missingFile.GetAsync(_key), "absent.pem does not exist");
        using var wrongFile = new RedisClient($"{url}?sslrootcert={Server.Certificates.Key}");
        await Fails(async () => await wrongFile.GetAsync(_key), "cannot be read", "PEM");
    }

    [Fact]
    public async Task A_server_that_requires_a_client_certificate_gets_it()
    {
        using var server = new RedisServer("--tls-auth-clients", "yes");
        var (authority, certificate, key) = server.Certificates;
        using var client = new RedisClient(
            $"{RedisServer.UrlAt(server.TlsPort, "rediss")}?sslrootcert={authority}&sslcert={certificate}&sslkey={key}"
        );
        await client.SetAsync(_key, 1);
        Assert.Equal("1", server.Run("get", _key));
    }

    [Fact]
    public async Task Entries_in_other_formats_are_bad_data_and_are_not_overwritten()
    {
        Server.Run("set", _key, TestServer.PasswordCore);
        await Fails(async () => await Client.GetAsync(_key), "not JSON", failure: ClientFailure.BadData);
        await Fails(async () => await Client.UpdateAsync(_key, _ => 1), "not JSON", failure: ClientFailure.BadData);
        Assert.Equal(TestServer.PasswordCore, Server.Run("get", _key));

        Server.Run("hset", _key + "hash", "a", "1");
        await Fails(async () => await Client.GetAsync(_key + "hash"), "hash", failure: ClientFailure.BadData);
        await Fails(async () => await Client.UpdateAsync(_key + "hash", _ => 1), "hash", failure: ClientFailure.BadData);

        Server.Run("setrange", _key, "17000000", "x");
        await Fails(async () => await Client.GetAsync(_key), "over 16 MiB", failure: ClientFailure.TooLarge);
    }

    [Fact]
    public async Task Filling_an_absent_entry_takes_one_command()
    {
        using var server = new RedisServer();
        using var client = new RedisClient(server.Url);
        await client.GetAsync(_key);
        server.Run("config", "resetstat");
        await client.UpdateAsync(_key, old => With(old, "a", 1));
        var counts = server.Run("info", "commandstats");
        Assert.Matches("cmdstat_set(nx)?:calls=1,", counts);
        Assert.DoesNotMatch("cmdstat_(get|eval):", counts);
    }
}
