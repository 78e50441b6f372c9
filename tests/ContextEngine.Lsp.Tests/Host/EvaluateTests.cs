using ContextEngine.Testing.Lsp;
using ContextEngine.Testing.Servers;

namespace ContextEngine.Lsp.Tests.Host;

public sealed class EvaluateTests : IDisposable
{
    private const string Stored = """
        theme:
          _store: { client: File, key: theme.json }
        api_token: hunter2-hunter2

        """;

    private readonly TempFolder _folder = new TempFolder().WithSet(shop: Samples.Shop + Stored);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Evaluation_uses_unsaved_buffers_masks_secrets_and_reports_locations_as_URIs()
    {
        await using var server = await LspServer.StartAsync(_folder.Path);
        var memory = new Dictionary<string, object>
        {
            ["user"] = 7,
            ["user:7"] = "Aiko",
            ["user:8"] = "2024-01-02T03:04:05Z",
        };
        Assert.Equal("Hello Aiko", (string)(await server.EvaluateAsync("shop.greeting", new { memory }))["value"]);

        server.Open("shop.yml", Samples.Shop.Replace("Hello", "Welcome") + Stored);
        var result = await server.EvaluateAsync(
            "shop.greeting",
            new { memory, inputs = new Dictionary<string, int> { ["request.user_id"] = 8 } }
        );
        Assert.Equal("Welcome 2024-01-02T03:04:05Z", (string)result["value"]);
        Assert.Equal(server.UriOf("shop.yml"), (string)result["trace"][0]["location"]["uri"]);

        Assert.DoesNotContain("hunter2", (await server.EvaluateAsync("shop.api_token")).ToJsonString());
        Assert.Equal("hunter2-hunter2", (string)(await server.EvaluateAsync("shop.api_token", new { reveal = true }))["value"]);

        // No request's InMemory values are left for the next.
        Assert.Equal("error", (string)(await server.EvaluateAsync("shop.greeting"))["status"]);
    }

    [Fact]
    public async Task A_file_root_that_does_not_exist_is_a_warning_in_the_trace_of_the_keys_that_need_it()
    {
        _folder.Write("context-engine.json", """{ "profiles": { "local": { "fileRoot": "gone" } } }""");
        await using var server = await LspServer.StartAsync(_folder.Path);

        var trace = (await server.EvaluateAsync("shop.theme"))["trace"].AsArray();
        Assert.Contains("`fileRoot`", (string)Assert.Single(trace, step => (string)step["action"] == "warning")["message"]);
        Assert.DoesNotContain("fileRoot", (await server.EvaluateAsync("shop.api_token")).ToJsonString());
    }

    [Fact]
    public async Task A_write_is_a_dry_run_unless_it_is_asked_for()
    {
        await using var server = await LspServer.StartAsync(_folder.Path);

        Assert.True((bool)(await server.EvaluateAsync("shop.theme", new { operation = "set", value = "dark" }))["value"]);
        Assert.False(File.Exists(_folder.PathOf("theme.json")));

        await server.EvaluateAsync(
            "shop.theme",
            new
            {
                operation = "set",
                value = "dark",
                write = true,
            }
        );
        Assert.Equal("\"dark\"", File.ReadAllText(_folder.PathOf("theme.json")).Trim());
        Assert.True((bool)(await server.EvaluateAsync("shop.theme", new { operation = "exists" }))["value"]);
    }

    [Fact]
    public async Task An_invalid_command_gives_an_error_result_or_a_message_if_it_has_no_id()
    {
        await using var server = await LspServer.StartAsync(_folder.Path);
        (object Arguments, string Kind, string Mention)[] invalidCommands =
        [
            (new { profile = "nowhere" }, "BadConfiguration", "nowhere"),
            (new { uri = server.UriOf("other.yml") }, "BadRequest", "other.yml"),
            (new { operation = "drop" }, "BadRequest", "operation"),
            (new { write = "yes" }, "BadRequest", "write"),
            (new { inputs = 7 }, "BadRequest", "inputs"),
            (
                new
                {
                    operation = "set",
                    value = 1,
                    ttl = 1e300,
                },
                "BadRequest",
                "ttl"
            ),
        ];
        foreach (var (arguments, kind, mention) in invalidCommands)
        {
            var error = (await server.EvaluateAsync("shop.theme", arguments))["error"];
            Assert.Equal(kind, (string)error["kind"]);
            Assert.Contains(mention, (string)error["message"]);
        }

        await server.ExecuteAsync("contextEngine.server.evaluate", new { uri = server.UriOf("shop.yml"), key = "shop.api_token" });
        Assert.Equal("shop.api_token = \"********\"", (string)(await server.NotificationAsync("window/showMessage"))["message"]);
        await server.ExecuteAsync("contextEngine.server.evaluate", new { uri = server.UriOf("shop.yml"), key = "shop.nothing" });
        Assert.Equal(1, (int)(await server.NotificationAsync("window/showMessage"))["type"]);
    }

    [Fact]
    public async Task Typing_neither_waits_for_an_evaluation_nor_ends_it_but_cancelling_does()
    {
        using var asked = new SemaphoreSlim(0);
        var allowed = new TaskCompletionSource();
        using var web = new WebServer(_ =>
            new(200)
            {
                Write = async (stream, cancellation) =>
                {
                    asked.Release();
                    await allowed.Task.WaitAsync(cancellation);
                    await stream.WriteAsync("\"late\""u8.ToArray(), cancellation);
                },
            }
        );
        _folder.Write("context-engine.json", """{ "profiles": { "patient": { "timeoutSeconds": 120 } } }""");
        await using var server = await LspServer.StartAsync(_folder.Path);
        server.Open("shop.yml", $"slow:\n  _load: {{ client: HTTP, url: \"{web.Url}/slow\" }}\n");
        await server.IdleAsync();
        Assert.Empty(web.Requests);

        string[] ids = [await server.StartEvaluatingAsync("shop.slow"), await server.StartEvaluatingAsync("shop.slow")];
        foreach (var _ in ids)
            Assert.True(await asked.WaitAsync(JsonRpcPeer.Patience));
        server.Change("shop.yml", Samples.ShopWithTypo);
        Assert.Equal(["unknown-key"], (await server.DiagnosticsAsync("shop.yml")).Codes());

        await server.ExecuteAsync("contextEngine.server.cancel", ids[0]);
        Assert.Equal("Cancelled", (string)(await server.EvaluatedAsync(ids[0]))["error"]["kind"]);
        allowed.SetResult();
        Assert.Equal("late", (string)(await server.EvaluatedAsync(ids[1]))["value"]);
    }

    [Fact]
    public async Task In_an_untrusted_workspace_editing_works_and_evaluating_does_not()
    {
        using var web = new WebServer(_ => new(200, "1"));
        await using var server = await LspServer.StartAsync(_folder.Path, new() { InitializationOptions = new { trusted = false } });
        server.Open("shop.yml", Samples.ShopWithTypo + $"remote:\n  _load: {{ client: HTTP, url: \"{web.Url}/\" }}\n");

        Assert.Equal(["unknown-key"], (await server.DiagnosticsAsync("shop.yml")).Codes());
        Assert.Equal("Untrusted", (string)(await server.EvaluateAsync("shop.remote"))["error"]["kind"]);
        Assert.Empty(web.Requests);
    }
}
