namespace ContextEngine.Clients.Tests.Kvs;

public sealed class RedisOutageTests
{
    [Theory]
    [InlineData("http://:tangerine-walrus@127.0.0.1", "does not start with")]
    [InlineData("redis://:tangerine-walrus/x@127.0.0.1", "not a valid URL")]
    [InlineData("redis://user:12/tangerine-walrus@127.0.0.1", "not a valid URL")]
    [InlineData("redis://127.0.0.1/tangerine-walrus", "not a database number")]
    [InlineData("redis://127.0.0.1?password=tangerine-walrus", "unsupported option")]
    [InlineData("redis://127.0.0.1?sslrootcert=ca.pem", "unsupported option")]
    public Task A_malformed_url_is_rejected_and_not_quoted(string url, string words) =>
        Fails(() => Task.FromResult(KvsClient.Create(url)), words);

    [Theory]
    [InlineData("")]
    [InlineData(":tangerine-walrus-no@")]
    [InlineData("nobody:tangerine-walrus@")]
    public async Task A_wrong_or_missing_password_is_reported(string credentials)
    {
        using var client = new RedisClient($"redis://{credentials}{TestServer.Host}:{RedisServer.Shared.Port}");
        await Fails(async () => await client.GetAsync("key"), "did not accept the user name and password", "URL");
    }

    [Fact]
    public async Task The_next_call_works_once_the_server_is_back()
    {
        using var server = new RedisServer();
        using var client = new RedisClient(server.Url);
        await client.SetAsync("key", 1);

        server.Kill();
        await Fails(async () => await client.GetAsync("key"), $"Redis at 127.0.0.1:{server.Port}");
        await Fails(async () => await client.GetAsync("key"), "refused the connection", "Start the server");

        server.Start();
        await client.SetAsync("key", 2);
        Assert.Equal("2", server.Run("get", "key"));
    }

    [Fact]
    public async Task A_server_that_dies_midway_is_an_error()
    {
        using var proxy = new FaultyProxy(RedisServer.Shared.Port);
        using var client = new RedisClient(RedisServer.UrlAt(proxy.Port));
        var key = NewKey();
        await client.SetAsync(key, "old");

        proxy.Mode = ProxyMode.Cut;
        await Fails(async () => await client.UpdateAsync(key, _ => "new"), "was lost", "try again");
        proxy.Mode = ProxyMode.Pass;
        Assert.Equal("old", (await client.GetAsync(key)).Text);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_call_to_a_server_that_hangs_can_be_cancelled_and_the_next_one_works(bool connected)
    {
        using var proxy = new FaultyProxy(RedisServer.Shared.Port);
        using var client = new RedisClient(RedisServer.UrlAt(proxy.Port));
        if (connected)
            await client.GetAsync(NewKey());

        proxy.Mode = ProxyMode.Hang;
        await CanBeCancelled(token => client.GetAsync(NewKey(), token).AsTask(), proxy.Swallowed);
        proxy.Mode = ProxyMode.Pass;
        Assert.Null(await client.GetAsync(NewKey()).AsTask().WaitAsync(Wait.Limit));
    }
}
