using System.IO.Pipelines;
using ContextEngine.Testing.Lsp;
using Newtonsoft.Json.Linq;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Tests.Host;

/// <summary>The host's guarantees to every handler. The host runs in this process, so that tests can register faulty handlers.</summary>
public sealed class RouteTests : IAsyncLifetime
{
    private const string Uri = "untitled:a+b%2b%3a";

    private readonly Pipe _toServer = new(),
        _fromServer = new();
    private readonly SemaphoreSlim _released = new(0);
    private JsonRpcPeer _client;
    private Task<int> _served;

    public async ValueTask InitializeAsync()
    {
        _served = Task.Factory.StartNew(
            () => ServerHost.Run(_toServer.Reader.AsStream(), _fromServer.Writer.AsStream(), Register),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        _client = new(_toServer.Writer.AsStream(), _fromServer.Reader.AsStream());
        _client.Answer = (method, _) =>
            method == "workspace/configuration" ? new object[] { new { inlayHints = new { sources = true } } } : null;
        await _client.RequestAsync(
            "initialize",
            new
            {
                capabilities = new { workspace = new { configuration = true, inlayHint = new { refreshSupport = true } } },
                initializationOptions = new { settings = new { inlayHints = new { sources = false } } },
            }
        );
    }

    public async ValueTask DisposeAsync()
    {
        await _toServer.Writer.CompleteAsync();
        await _served.WaitAsync(JsonRpcPeer.Patience);
        await _fromServer.Writer.CompleteAsync();
        _released.Dispose();
    }

    [Fact]
    public async Task A_failure_stays_in_its_request_and_its_stack_trace_in_the_server()
    {
        foreach (var method in (string[])["test/throws", "test/unwritable"])
        {
            var error = await Assert.ThrowsAsync<LspErrorException>(() => _client.RequestAsync(method));
            Assert.Equal(
                (-32603, $"An internal error occurred in {method}. See the Context Engine log for details."),
                (error.Code, error.Message)
            );
            var logged = await _client.NotificationAsync("window/logMessage", line => (int)line["type"] == 1);
            Assert.DoesNotContain("   at ", (string)logged["message"]);
        }
        var refusal = await Assert.ThrowsAsync<LspErrorException>(() => _client.RequestAsync("test/refuses"));
        Assert.Equal((-32803, "That name is taken."), (refusal.Code, refusal.Message));
        Assert.Equal(-32602, (await Assert.ThrowsAsync<LspErrorException>(() => _client.RequestAsync("test/uris", new { uri = 7 }))).Code);

        var edit = await _client.RequestAsync("test/uris", new { uri = Uri });
        Assert.Equal(Uri, Assert.Single(edit["changes"].AsObject()).Key);
    }

    [Fact]
    public async Task A_slow_request_keeps_its_snapshot_blocks_nothing_and_can_be_cancelled()
    {
        _client.Notify(
            "textDocument/didOpen",
            new
            {
                textDocument = new
                {
                    uri = Uri,
                    version = 1,
                    text = "before",
                },
            }
        );
        int[] slow = [_client.Request("test/slow"), _client.Request("test/slow")];
        _client.Notify(
            "textDocument/didChange",
            new { textDocument = new { uri = Uri, version = 2 }, contentChanges = new[] { new { text = "after" } } }
        );
        await _client.NotificationAsync("textDocument/publishDiagnostics", file => (int)file["version"] == 2);

        _client.Notify("$/cancelRequest", new { id = slow[0] });
        Assert.Equal(-32800, (await Assert.ThrowsAsync<LspErrorException>(() => _client.ResultAsync(slow[0]))).Code);
        _released.Release();
        Assert.Equal("before", (string)await _client.ResultAsync(slow[1]));
    }

    [Fact]
    public async Task Settings_come_with_initialize_or_are_pulled_or_pushed_and_each_change_refreshes_the_views()
    {
        Assert.False((bool)await _client.RequestAsync("test/setting"));
        Assert.Empty(_client.TakeNotifications("workspace/configuration"));

        _client.Notify("initialized");
        await _client.NotificationAsync("workspace/inlayHint/refresh");
        Assert.True((bool)await _client.RequestAsync("test/setting"));

        _client.Notify(
            "workspace/didChangeConfiguration",
            new { settings = new { contextEngine = new { inlayHints = new { sources = false } } } }
        );
        Assert.False((bool)await _client.RequestAsync("test/setting"));
        await _client.NotificationAsync("workspace/inlayHint/refresh");
    }

    private void Register(Routes routes)
    {
        routes.Request<JToken, object>("test/throws", (_, _) => throw new InvalidOperationException("A bug."));
        routes.Request<JToken, object>("test/unwritable", (_, _) => new MemoryStream());
        routes.Request<JToken, object>("test/refuses", (_, _) => throw new RequestFailedException("That name is taken."));
        routes.Request<JToken, bool>("test/setting", (context, _) => context.Settings.IsOn("inlayHints.sources"));
        routes.Request<TextDocumentIdentifier, WorkspaceEdit>("test/uris", (context, document) =>
            new() { Changes = new Dictionary<DocumentUri, IEnumerable<TextEdit>> { [context.UriOf(context.PathOf(document.Uri))] = [] } }
        );
        routes.Request<JToken, string>("test/slow", (context, _) =>
        {
            _released.Wait(context.Cancellation);
            return context.Snapshot.Buffers[Uri].Text.Content;
        });
    }
}
