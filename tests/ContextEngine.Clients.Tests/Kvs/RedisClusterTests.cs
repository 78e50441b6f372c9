namespace ContextEngine.Clients.Tests.Kvs;

public sealed class RedisClusterTests
{
    private static readonly string[] Keys = [.. Enumerable.Range(0, 30).Select(i => $"user:{i}")];

    [Fact]
    public async Task All_nodes_are_discovered_from_one_and_the_others_work_while_one_is_down()
    {
        using var cluster = new RedisCluster();
        using var client = new RedisClient(cluster.Nodes[0].Url);
        foreach (var key in Keys)
        {
            await client.SetAsync(key, Parse("""{"a":1}"""), TimeSpan.FromHours(1));
            await client.UpdateAsync(key, old => With(old, "b", 2));
            Assert.Equal(Parse("""{"a":1,"b":2}"""), await client.GetAsync(key));
        }
        var keysByNode = cluster.Nodes.Select(node => node.Run("keys", "*").Split('\n', StringSplitOptions.RemoveEmptyEntries)).ToArray();
        Assert.All(keysByNode, Assert.NotEmpty);

        foreach (var node in cluster.Nodes)
            node.Run($"acl setuser least on >{TestServer.PasswordCore} ~user:* +ping +get +cluster|nodes +cluster|slots +info".Split(' '));
        using (var least = new RedisClient($"redis://least:{TestServer.PasswordCore}@{TestServer.Host}:{cluster.Nodes[0].Port}"))
        {
            foreach (var keys in keysByNode)
                Assert.NotNull(await least.GetAsync(keys[0]));
        }

        using var numbered = new RedisClient(cluster.Nodes[0].Url + "/1");
        await Fails(async () => await numbered.GetAsync("key"), "Redis at", "only database 0");

        cluster.Nodes[2].Kill();
        await Fails(async () => await client.GetAsync(keysByNode[2][0]), "Redis at");
        Assert.True(await client.DeleteAsync(keysByNode[1][0]));

        cluster.Nodes[2].Start();
        cluster.WaitUntilWhole();
        await client.SetAsync(keysByNode[2][0], 3);
        Assert.Equal("3", cluster.Nodes[2].Run("get", keysByNode[2][0]));

        using var seeded = new RedisClient($"{RedisServer.UrlAt(TestServer.FreePort())}?node={TestServer.Host}:{cluster.Nodes[1].Port}");
        Assert.Equal(Parse("3"), await seeded.GetAsync(keysByNode[2][0]));
    }
}
