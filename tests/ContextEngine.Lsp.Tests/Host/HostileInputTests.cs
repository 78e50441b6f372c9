using ContextEngine.Testing.Lsp;

namespace ContextEngine.Lsp.Tests.Host;

/// <summary>One server with a 1 GiB heap receives every hostile input, and must keep serving a normal file.</summary>
public sealed class HostileInputTests(HostileInputTests.CappedServer capped) : IClassFixture<HostileInputTests.CappedServer>
{
    private const string Block = "known:\n  _load: { client: InMemory, key: known }\n";

    public static TheoryData<string> Names => [.. Hostile.Manifests.Keys];

    private LspServer Server => capped.Server;

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_hostile_buffer_gets_its_diagnostic(string name)
    {
        var (code, text) = Hostile.Manifests[name];
        Server.Open("hostile.yml", Block + text());

        var diagnostics = await Server.DiagnosticsAsync("hostile.yml");

        Assert.InRange(diagnostics.Count, 1, 1000);
        Assert.Equal(code, diagnostics.Codes()[0]);
        Assert.All(diagnostics, diagnostic => Assert.InRange(diagnostic.ToJsonString().Length, 1, 10_000));
        Server.Edit("hostile.yml", (0, 0), (0, 0), "typed: 1\n");
        Assert.Equal(diagnostics.Codes(), (await Server.DiagnosticsAsync("hostile.yml")).Codes());
        await Server.RequestAsync("textDocument/hover", Server.At("hostile.yml", 3, 2));
        await AssertStillServesAsync();
        Server.Close("hostile.yml");
    }

    [Theory]
    [InlineData(true, "yaml-syntax")]
    [InlineData(false, "limit-exceeded")]
    public async Task A_hostile_file_on_disk_gets_its_diagnostic(bool isBinary, string code)
    {
        var bytes = isBinary ? Hostile.Binary() : System.Text.Encoding.UTF8.GetBytes(Hostile.Manifests["17 MiB"].Text());
        var path = capped.Folder.Write("on-disk.yml", bytes);
        Server.Watched(Samples.Created, path);

        await Server.ShowsAsync(path, code);
        await AssertStillServesAsync();
        File.Delete(path);
        Server.Watched(Samples.Deleted, path);
        await Server.ShowsAsync(path);
    }

    [Fact]
    public async Task A_value_that_grows_without_end_is_an_error()
    {
        using var endless = Hostile.EndlessServer();
        Server.Open("growing.yml", $"{Hostile.MultiplyingTemplates}reply:\n  _load: {{ client: HTTP, url: \"{endless.Url}/\" }}\n");

        foreach (var key in (string[])["growing.t12", "growing.reply"])
        {
            Assert.Equal("LimitExceeded", (string)(await Server.EvaluateAsync(key))["error"]["kind"]);
        }
        await AssertStillServesAsync();
        Server.Close("growing.yml");
    }

    private async Task AssertStillServesAsync()
    {
        Server.Change("shop.yml", Samples.ShopWithTypo);
        Assert.Equal(["unknown-key"], (await Server.DiagnosticsAsync("shop.yml")).Codes());
        Server.Change("shop.yml", Samples.Shop);
        Assert.Empty(await Server.DiagnosticsAsync("shop.yml"));
        Assert.DoesNotContain(Server.TakeNotifications("window/logMessage"), line => (int)line["type"] == 1);
    }

    public sealed class CappedServer : IAsyncLifetime
    {
        public TempFolder Folder { get; } = new TempFolder().WithSet();

        public LspServer Server { get; private set; }

        public async ValueTask InitializeAsync()
        {
            Folder.Write("context-engine.json", """{ "manifests": ["."], "profiles": { "patient": { "timeoutSeconds": 60 } } }""");
            Server = await LspServer.StartAsync(
                Folder.Path,
                Samples.Watching with
                {
                    Environment = new() { ["DOTNET_GCHeapHardLimit"] = Hostile.HeapCap },
                }
            );
            Server.Open("shop.yml");
        }

        public async ValueTask DisposeAsync()
        {
            await Server.DisposeAsync();
            Folder.Dispose();
        }
    }
}
