using System.Diagnostics;
using ContextEngine.Testing.Lsp;

namespace ContextEngine.Lsp.Tests.Host;

public sealed class LifecycleTests : IDisposable
{
    private readonly TempFolder _folder = new TempFolder().WithSet();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Shutdown_and_exit_end_it_with_0_and_nothing_is_answered_between_them()
    {
        await using var server = await LspServer.StartAsync(_folder.Path);

        Assert.Null(await server.RequestAsync("shutdown"));
        Assert.Equal(-32600, (await Assert.ThrowsAsync<LspErrorException>(server.IdleAsync)).Code);
        server.Notify("exit");

        Assert.Equal((0, ""), await server.ExitAsync());
    }

    [Fact]
    public async Task It_starts_with_an_empty_cache_a_damaged_one_and_one_that_cannot_be_made()
    {
        await ServeAsync("cache");
        // With one core the runtime keeps no profile.
        var profiles = Directory.GetFiles(_folder.PathOf("cache"));
        Assert.Equal(Environment.ProcessorCount > 1 ? 1 : 0, profiles.Length);
        foreach (var profile in profiles)
            File.WriteAllBytes(profile, [.. File.ReadAllBytes(profile).Take(5000), .. Hostile.Binary()]);
        await ServeAsync("cache");
        await ServeAsync("shop.yml/cache");

        async Task ServeAsync(string cache)
        {
            LspOptions options = new() { Environment = new() { ["CONTEXT_ENGINE_CACHE"] = _folder.PathOf(cache) } };
            await using var server = await LspServer.StartAsync(_folder.Path, options);
            server.Open("shop.yml", Samples.ShopWithTypo);
            await server.ShowsAsync("shop.yml", "unknown-key");
            await server.RequestAsync("shutdown");
            server.Notify("exit");
            Assert.Equal((0, ""), await server.ExitAsync());
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("Content-Length: 500\r\n\r\n{\"jsonrpc\":")]
    public async Task It_ends_with_its_input_even_in_the_middle_of_a_message(string last)
    {
        await using var server = await LspServer.StartAsync(_folder.Path);

        server.SendRaw(last);
        server.Process.StandardInput.Close();

        Assert.Equal((1, ""), await server.ExitAsync());
    }

    [Fact]
    public async Task It_ends_when_the_editor_dies_though_its_input_stays_open()
    {
        using var editor = Process.Start(
            new ProcessStartInfo(LspServer.Executable, ["lsp"]) { RedirectStandardInput = true, RedirectStandardOutput = true }
        );
        await using var server = await LspServer.StartAsync(_folder.Path, new() { ProcessId = editor.Id });
        await server.IdleAsync();

        editor.Kill();

        Assert.Equal(1, (await server.ExitAsync()).Status);
    }

    [Theory]
    [InlineData("hello there\r\n\r\n")]
    [InlineData("Content-Length: many\r\n\r\n{}")]
    public async Task Garbage_for_a_header_is_an_error_that_shows_it(string garbage)
    {
        await using var server = LspServer.Launch(_folder.Path);

        server.SendRaw(garbage);

        var (status, errors) = await server.ExitAsync();
        Assert.Equal(2, status);
        Assert.Contains(garbage.Split('\r')[0], errors);
        Assert.DoesNotContain("   at ", errors);
    }

    [Fact]
    public async Task A_client_that_waits_for_no_answer_is_served_in_order()
    {
        await using var server = LspServer.Launch(_folder.Path);

        var early = server.Request("contextEngine/idle");
        var initialize = server.Request("initialize", new { capabilities = new { }, processId = int.MaxValue });
        server.Notify("initialized");
        server.Open("shop.yml", Samples.ShopWithTypo);

        Assert.Equal(-32002, (await Assert.ThrowsAsync<LspErrorException>(() => server.ResultAsync(early))).Code);
        var first = await server.MessageAsync("any message", _ => true);
        Assert.Equal(initialize, (int)first["id"]);
        Assert.Equal("Context Engine", (string)first["result"]["serverInfo"]["name"]);
        Assert.Equal(["unknown-key"], (await server.DiagnosticsAsync("shop.yml")).Codes());
    }

    [Fact]
    public async Task A_bad_message_affects_no_other_and_shows_no_stack_trace()
    {
        await using var server = await LspServer.StartAsync(_folder.Path);
        server.Open("shop.yml");

        string[] bodies =
        [
            "{not json",
            "",
            "7",
            """{"jsonrpc": {}, "method": []}""",
            new('[', 100_000),
            """{"jsonrpc": "1.0", "method": "x"}""",
        ];
        foreach (var body in bodies)
        {
            server.SendBody(body);
            var refusal = await server.MessageAsync(body, message => message["error"] is not null);
            Assert.True(refusal.AsObject().ContainsKey("id"));
            Assert.Contains((int)refusal["error"]["code"], (int[])[-32700, -32600]);
        }
        server.Notify("textDocument/didOpen", new { textDocument = 7 });
        server.Change("never-opened.yml", "a: 1");
        server.Notify("$/unheardOf");
        server.Send(
            new
            {
                jsonrpc = "2.0",
                id = "unasked",
                result = 1,
            }
        );
        Assert.Equal(-32601, (await Assert.ThrowsAsync<LspErrorException>(() => server.RequestAsync("textDocument/unheardOf"))).Code);
        Assert.Equal(-32602, (await Assert.ThrowsAsync<LspErrorException>(() => server.ExecuteAsync("unheardOf"))).Code);

        server.SendRaw("Content-Type: application/vscode-jsonrpc; charset=utf-8\r\n");
        server.Change("shop.yml", Samples.ShopWithTypo);
        Assert.Equal(["unknown-key"], (await server.DiagnosticsAsync("shop.yml")).Codes());
        var log = server.TakeNotifications("window/logMessage").ConvertAll(line => (string)line["message"]);
        Assert.Contains(log, line => line.Contains("never-opened.yml is not open"));
        Assert.DoesNotContain(log, line => line.Contains("   at "));
    }

    [Fact]
    public async Task Every_client_gets_the_same_static_capabilities()
    {
        var dynamic = new { dynamicRegistration = true };
        var eager = new
        {
            textDocument = new
            {
                hover = dynamic,
                definition = dynamic,
                synchronization = dynamic,
                completion = new { completionItemKind = "odd" },
            },
            workspace = new { executeCommand = dynamic, symbol = dynamic },
        };

        await using var plain = await LspServer.StartAsync(_folder.Path);
        await using var other = await LspServer.StartAsync(_folder.Path, new() { Capabilities = eager });

        Assert.Equal(plain.Capabilities.ToJsonString(), other.Capabilities.ToJsonString());
        Assert.NotNull(plain.Capabilities["hoverProvider"]);
        Assert.NotNull(plain.Capabilities["definitionProvider"]);
        Assert.Equal(2, (int)plain.Capabilities["textDocumentSync"]["change"]);
        Assert.Contains(
            "contextEngine.server.evaluate",
            plain.Capabilities["executeCommandProvider"]["commands"].AsArray().GetValues<string>()
        );
        await other.IdleAsync();
        Assert.Empty(other.TakeNotifications("client/registerCapability"));
    }
}
