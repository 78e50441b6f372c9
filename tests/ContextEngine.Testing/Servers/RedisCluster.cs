namespace ContextEngine.Testing.Servers;

/// <summary>Three Redis nodes, each the primary of a third of the slots.</summary>
public sealed class RedisCluster : IDisposable
{
    private const int Slots = 16_384;
    private const int Size = 3;

    public RedisCluster()
    {
        var buses = Enumerable.Range(0, Size).Select(_ => $"{TestServer.FreePort()}").ToArray();
        Nodes =
        [
            .. buses.Select(bus => new RedisServer(
                "--cluster-enabled",
                "yes",
                "--cluster-port",
                bus,
                "--cluster-require-full-coverage",
                "no"
            )),
        ];
        for (var i = 0; i < Size; i++)
        {
            var next = (i + 1) % Size;
            Nodes[i].Run("cluster", "addslotsrange", $"{Slots * i / Size}", $"{(Slots * (i + 1) / Size) - 1}");
            Nodes[i].Run("cluster", "meet", TestServer.Host, $"{Nodes[next].Port}", buses[next]);
        }
        WaitUntilWhole();
    }

    public IReadOnlyList<RedisServer> Nodes { get; }

    public void WaitUntilWhole()
    {
        foreach (var node in Nodes)
        {
            var info = "";
            Wait.Until(() => (info = node.Run("cluster", "info")).Contains("state:ok") && info.Contains($"slots_ok:{Slots}"), () => info);
        }
    }

    public void Dispose()
    {
        foreach (var node in Nodes)
            node.Dispose();
    }
}
