using ContextEngine.Testing.Lsp;
using ContextEngine.Testing.Servers;

namespace ContextEngine.Lsp.Tests.Host;

/// <summary>A short soak test. The benchmark has a long one.</summary>
public sealed class SoakTests
{
    [Fact]
    public async Task Edits_and_evaluations_keep_neither_old_texts_nor_new_connections()
    {
        using var redis = new RedisServer();
        using var folder = new TempFolder().WithSet();
        folder.Write("context-engine.json", $$"""{ "profiles": { "local": { "kvs": { "url": "{{redis.Url}}" } } } }""");

        // Each version of the text takes 1 MiB, so keeping them would take ten times the heap that there is.
        var capped = Samples.Watching with { Environment = new() { ["DOTNET_GCHeapHardLimit"] = "0x6000000" } };
        await using var server = await LspServer.StartAsync(folder.Path, capped);
        server.Open("shop.yml", $"count: 0\nstored:\n  _store: {{ client: KVS, key: soak }}\nballast: {new string('x', 512 * 1024)}\n");
        List<string> connections = [];

        for (var round = 0; round < 100; round++)
        {
            for (var edit = 0; edit < 10; edit++)
            {
                server.Edit("shop.yml", (0, 7), (0, 99), $"{(round * 10) + edit}");
                Assert.Empty(await server.DiagnosticsAsync("shop.yml"));
            }
            Assert.True(
                (bool)
                    (
                        await server.EvaluateAsync(
                            "shop.stored",
                            new
                            {
                                operation = "set",
                                value = round,
                                write = true,
                            }
                        )
                    )["value"]
            );
            if (round is 5 or 99)
                connections.Add(redis.Run("info", "clients").Split('\n').Single(line => line.StartsWith("connected_clients")));
        }

        Assert.Equal("99", redis.Run("get", "soak").Trim());
        Assert.Equal(connections[0], connections[1]);
    }
}
