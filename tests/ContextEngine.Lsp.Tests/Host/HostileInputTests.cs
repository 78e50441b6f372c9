using ContextEngine.Testing.Servers;

namespace ContextEngine.Lsp.Tests.Host;

/// <summary>One server, with 1 GiB of heap, meets them all and goes on serving the file beside them.</summary>
public sealed class HostileInputTests(HostileInputTests.CappedServer capped) : IClassFixture<HostileInputTests.CappedServer>
{
    private const string Block = "known:\n  _load: { client: InMemory, key: known }\n";

    private static readonly Dictionary<string, Func<string>> Texts = new()
    {
        ["nine levels of nine aliases"] = () =>
            "l0: &l0 [x]\n" + Lines(9, i => $"l{i + 1}: &l{i + 1} [{string.Join(", ", Enumerable.Repeat($"*l{i}", 9))}]"),
        ["an alias of itself"] = () => "loop: &loop\n  again: *loop\n",
        ["100,000 open brackets"] = () => "deep: " + new string('[', 100_000),
        ["3,000 levels of indentation"] = () => Lines(3000, i => new string(' ', i) + "k:"),
        ["17 MiB"] = () => Lines(17 * 1024, i => $"k{i}: {new string('x', 1024)}"),
        ["50,000 lines of merge conflicts"] = () => Lines(10_000, i => $"<<<<<<< HEAD\nk{i}: ours\n=======\nk{i}: theirs\n>>>>>>> branch"),
        ["a cycle through 50,000 keys"] = () =>
            Lines(50_000, i => $"k{i}:\n  _load: {{ client: State, key: \"${{k{(i + 1) % 50_000}}}\" }}"),
    };

    private LspServer Server => capped.Server;

    [Theory]
    [InlineData("nine levels of nine aliases", "limit-exceeded")]
    [InlineData("an alias of itself", "yaml-syntax|limit-exceeded")]
    [InlineData("100,000 open brackets", "yaml-syntax|limit-exceeded")]
    [InlineData("3,000 levels of indentation", "limit-exceeded")]
    [InlineData("17 MiB", "limit-exceeded")]
    [InlineData("50,000 lines of merge conflicts", "yaml-syntax")]
    [InlineData("a cycle through 50,000 keys", "circular-placeholder")]
    public async Task A_hostile_buffer_gets_its_diagnostic(string name, string code)
    {
        Server.Open("hostile.yml", Block + Texts[name]());

        var diagnostics = await Server.DiagnosticsAsync("hostile.yml");

        Assert.InRange(diagnostics.Count, 1, 1000);
        Assert.Matches(code, diagnostics.Codes()[0]);
        Assert.All(diagnostics, diagnostic => Assert.InRange(diagnostic.ToJsonString().Length, 1, 10_000));
        await Server.RequestAsync("textDocument/hover", Server.At("hostile.yml", 3, 2));
        await AssertStillServesAsync();
        Server.Close("hostile.yml");
    }

    [Theory]
    [InlineData(true, "yaml-syntax")]
    [InlineData(false, "limit-exceeded")]
    public async Task A_hostile_file_on_disk_gets_its_diagnostic(bool isBinary, string code)
    {
        var bytes = isBinary ? new byte[100_000] : System.Text.Encoding.UTF8.GetBytes(Texts["17 MiB"]());
        if (isBinary)
            new Random(1).NextBytes(bytes);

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
        using var endless = new WebServer(_ =>
            new(200)
            {
                Write = async (stream, cancellation) =>
                {
                    var spaces = System.Text.Encoding.ASCII.GetBytes(new string(' ', 65_536));
                    while (true)
                        await stream.WriteAsync(spaces, cancellation);
                },
            }
        );
        var templates = "t0: xxxxxxxxxx\n" + Lines(12, i => $"t{i + 1}: \"{string.Concat(Enumerable.Repeat($"${{t{i}}}", 10))}\"");
        Server.Open("growing.yml", $"{templates}reply:\n  _load: {{ client: HTTP, url: \"{endless.Url}/\" }}\n");

        foreach (var key in (string[])["growing.t12", "growing.reply"])
        {
            Assert.Equal("LimitExceeded", (string)(await Server.EvaluateAsync(key))["error"]["kind"]);
        }
        await AssertStillServesAsync();
        Server.Close("growing.yml");
    }

    private static string Lines(int count, Func<int, string> line) => string.Concat(Enumerable.Range(0, count).Select(i => line(i) + "\n"));

    private async Task AssertStillServesAsync()
    {
        Server.Change("shop.yml", Samples.Mistaken);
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
                    Environment = new() { ["DOTNET_GCHeapHardLimit"] = "0x40000000" },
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
