namespace ContextEngine.Clients.Tests.Kvs;

public sealed class RedisConnectionTests
{
    private const string Host = TestServer.Host;
    private const string Secret = TestServer.PasswordCore;

    private readonly string _key = NewKey();

    private static RedisServer Server => RedisServer.Shared;

    [Theory]
    [InlineData("valkey://{login}:{port}?db=2&family=0", 2)]
    [InlineData("REDIS://default{login}:{port}/2?DB=2&socket_timeout=5", 2)]
    [InlineData("rediss://{login}:{tls}?ssl_cert_reqs=CERT_NONE", 0)]
    [InlineData("valkeys://{login}:{tls}/#insecure", 0)]
    [InlineData("redis://{login}:{tls}?ssl=true&ssl_ca_certs={ca}", 0)]
    [InlineData("127.0.0.1:{port},password={password},abortConnect=False,defaultDatabase=2", 2)]
    public async Task Each_form_reaches_its_database(string form, int database)
    {
        using var client = new RedisClient(Fill(form));
        await client.SetAsync(_key, 1);
        Assert.Equal("1", Server.Run("-n", $"{database}", "get", _key));
    }

    [Theory]
    [InlineData("127.0.0.1:{tls},password={password},ssl=True", "not trusted")]
    [InlineData("rediss://{login}:{tls}?sslrootcert=system", "not trusted")]
    [InlineData("rediss://localhost:{tls}?sslrootcert={ca}", "another host name")]
    [InlineData("redis://{login}:{port}/1?db=2", "different databases")]
    [InlineData("redis://{login}:{port}?keyPrefix=acme", "`keyPrefix`")]
    [InlineData("rediss://{login}:{tls}?tls=false", "turns off TLS")]
    [InlineData("127.0.0.1:{port},password={password},tls=true", "`tls`")]
    [InlineData("redis+sentinel://{login}:{port}", "does not name the service")]
    [InlineData("redis+sentinel://{login}:{port}/mymaster", "unknown command")]
    public Task What_cannot_be_honoured_is_an_error(string form, string words) => Fails(() => Set(Fill(form)), words);

    [Fact]
    public async Task A_failed_login_never_continues_as_the_default_user()
    {
        using var server = new RedisServer("--requirepass", "");
        server.Run("acl", "setuser", "app", "on", ">" + Secret, "~*", "+@all");
        await Fails(() => Set($"redis://app:{Secret}-typo@{Host}:{server.Port}"), "did not accept the user name and password");
        await Fails(() => Set($"redis://app:@{Host}:{server.Port}"), "did not accept the user name and password");
        await Fails(() => Set($"redis://:{Secret}@{Host}:{server.Port}"), "default user has none");
        Assert.Equal("0", server.Run("dbsize"));

        // The driver reconnects by itself, and the user is gone by then.
        using var client = new RedisClient($"redis://app:{Secret}@{Host}:{server.Port}");
        await client.GetAsync(_key);
        server.Run("acl", "deluser", "app");
        Wait.Until(() => server.Run("client", "list").Contains("name=context-engine"), () => "The driver did not reconnect.");
        await Fails(async () => await client.SetAsync(_key, 1), "did not accept the user name and password");
        Assert.Equal("0", server.Run("dbsize"));
    }

    [Fact]
    public async Task A_missing_permission_is_named_and_the_documented_ones_are_enough()
    {
        Server.Run("acl", "setuser", "data", "on", ">" + Secret, "~*", "+@read", "+@write");
        var error = await Fails(() => Set($"redis://data:{Secret}@{Host}:{Server.Port}"), "the command PING", "ACL SETUSER data +ping");

        var documented = File.ReadLines(Repository.PathOf("docs/clients.md"))
            .First(line => line.StartsWith("ACL SETUSER", StringComparison.Ordinal));
        var commands = documented.Split(' ').Where(word => word[0] == '+').ToArray();
        Assert.Contains(string.Join(' ', commands), error.Help);
        Server.Run(["acl", "setuser", "least", "on", ">" + Secret, "~test:*", .. commands]);
        using var least = new RedisClient($"redis://least:{Secret}@{Host}:{Server.Port}");
        await least.SetAsync(_key, Parse("""{"a":1}"""), TimeSpan.FromHours(1));
        await least.UpdateAsync(_key, old => With(old, "b", 2));
        Assert.Equal(Parse("""{"a":1,"b":2}"""), await least.GetAsync(_key));
        Assert.True(await least.DeleteAsync(_key));
        await least.UpdateAsync(_key, _ => 1);
        await least.UpdateAsync(NewKey(), _ => 1, TimeSpan.FromHours(1));

        Server.Run("acl", "setuser", "least", "-eval", "+multi", "+exec", "+watch", "+unwatch");
        await least.UpdateAsync(_key, _ => 2);
        Assert.Equal("2", Server.Run("get", _key));
    }

    [Fact]
    public async Task A_replica_is_named_as_the_cause_and_sentinels_lead_to_the_new_primary()
    {
        using var primary = new RedisServer("--repl-diskless-sync-delay", "0");
        using var replica = new RedisServer("--replicaof", Host, $"{primary.Port}", "--masterauth", TestServer.Password);
        Wait.Until(() => replica.Run("info", "replication").Contains("link_status:up"), () => "The replica did not connect.");
        using (var direct = new RedisClient(replica.Url))
        {
            await Fails(async () => await direct.SetAsync(_key, 1), "read-only replica", "primary");
            await Fails(async () => await direct.UpdateAsync(_key, _ => 1), "read-only replica", "primary");
            Assert.Null(await direct.GetAsync(_key));
        }

        using var sentinel = new RedisSentinel(primary);
        var url = $"{RedisServer.UrlAt(TestServer.FreePort(), "redis+sentinel")},{Host}:{sentinel.Port}";
        await Fails(() => Set(url + "/other"), "No service named \"other\"");
        using var client = new RedisClient($"{url}/{RedisSentinel.Service}/1");
        await client.SetAsync(_key, 1);
        Assert.Equal("1", primary.Run("-n", "1", "get", _key));

        Wait.Until(
            () => sentinel.Run("sentinel", "replicas", RedisSentinel.Service).Contains("master-link-status\nok"),
            () => "No replica."
        );
        primary.Kill();
        Wait.Until(() => sentinel.Log.Any(line => line.Contains("+switch-master")), () => string.Join('\n', sentinel.Log));
        await client.SetAsync(_key, 2);
        Assert.Equal("2", replica.Run("-n", "1", "get", _key));
    }

    [Fact]
    public async Task The_client_follows_the_sentinels_while_the_old_primary_still_accepts_writes()
    {
        using RedisServer old = new(),
            next = new();
        using RedisSentinel hung = new(old),
            sentinel = new(next, $"sentinel monitor other {Host} {old.Port} 1");
        hung.Suspend();
        using var client = new RedisClient($"{RedisServer.UrlAt(hung.Port, "redis+sentinel")},{Host}:{sentinel.Port}/other");
        await client.SetAsync(_key, 1);
        Assert.Equal("1", old.Run("get", _key));

        // Unlike a failover, this never turns the old primary into a replica.
        sentinel.Run("sentinel", "remove", "other");
        sentinel.Run("sentinel", "monitor", "other", Host, $"{next.Port}", "1");
        Wait.Until(
            () =>
            {
                client.SetAsync(_key, 2).AsTask().Wait();
                return next.Run("get", _key) == "2";
            },
            () => "The client stayed with the old primary."
        );
    }

    [Fact]
    public async Task A_sentinel_may_have_its_own_password()
    {
        using var sentinel = new RedisSentinel(Server, "requirepass other");
        var form = $"{Host}:{sentinel.Port},serviceName={RedisSentinel.Service},password={TestServer.Password}";
        await Fails(() => Set(form), "not accepted by the sentinel", "sentinelPassword");
        await Set(form + ",sentinelPassword=other");
        Assert.Equal("1", Server.Run("get", _key));
    }

    private static string Fill(string form) =>
        form.Replace("{login}", $":{Uri.EscapeDataString(TestServer.Password)}@{Host}")
            .Replace("{password}", TestServer.Password)
            .Replace("{port}", $"{Server.Port}")
            .Replace("{tls}", $"{Server.TlsPort}")
            .Replace("{ca}", Uri.EscapeDataString(Server.Certificates.Authority));

    private async Task Set(string url)
    {
        using var client = new RedisClient(url);
        await client.SetAsync(_key, 1);
    }
}
