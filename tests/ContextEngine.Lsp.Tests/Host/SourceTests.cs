using System.Text.Json.Nodes;
using ContextEngine.Testing.Lsp;
using static ContextEngine.Lsp.Tests.Host.Samples;

namespace ContextEngine.Lsp.Tests.Host;

/// <summary>The server follows the files that describe sources, and the selected profile.</summary>
public sealed class SourceTests : IDisposable
{
    private const string Site = "target/site.json";

    private readonly TempFolder _folder = new();

    public SourceTests()
    {
        _folder.Write("app.yml", "site:\n  _load: {client: File, key: site.json, map: {banner: banner}}\n  banner:\n");
        _folder.Write(
            "context-engine.json",
            """{ "defaultProfile": "a", "profiles": { "a": { "fileRoot": "target" }, "b": { "fileRoot": "b" } } }"""
        );
        _folder.Write(Site, """{"banner": 1}""");
        _folder.Write("b/site.json", "{}");
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_change_on_disk_is_followed_even_in_a_folder_that_discovery_skips(bool clientWatches)
    {
        await using var server = await LspServer.StartAsync(_folder.Path, clientWatches ? Watching : null);
        Assert.Empty(await server.ShownAsync());

        _folder.Write(Site, "{");
        server.Watched(Changed, clientWatches ? [Site] : []);
        await server.ShowsAsync(Site, "invalid-source");

        File.Delete(_folder.PathOf(Site));
        server.Watched(Deleted, clientWatches ? [Site] : []);
        await server.ShowsAsync("app.yml", "missing-file");
        await server.ShowsAsync(Site);
    }

    [Fact]
    public async Task The_client_is_asked_for_a_source_files_unsaved_text()
    {
        var capabilities = new { textDocument = new { synchronization = new { dynamicRegistration = true } } };
        var registered = new TaskCompletionSource<JsonNode>();
        await using var server = LspServer.Launch(_folder.Path);
        server.Answer = (_, parameters) => registered.TrySetResult(parameters);
        await server.InitializeAsync(new() { Capabilities = capabilities });

        var registrations = (await registered.Task.WaitAsync(JsonRpcPeer.Patience, TestContext.Current.CancellationToken))["registrations"]
            .AsArray();
        Assert.Equal(3, registrations.Count);
        Assert.All(registrations, each => Assert.Equal("**/site.json", (string)each["registerOptions"]["documentSelector"][0]["pattern"]));

        server.Open(Site, """{"baner": 1}""");
        await server.ShowsAsync("app.yml", "unknown-field");
        server.Change(Site, "{");
        await server.ShowsAsync(Site, "invalid-source");
        server.Close(Site);
        Assert.Empty(await server.ShownAsync());
    }

    [Fact]
    public async Task Checks_use_the_selected_profile()
    {
        await using var server = LspServer.Launch(_folder.Path);
        var configuration = server.UriOf("context-engine.json");
        await server.InitializeAsync(new() { InitializationOptions = new { profiles = new JsonObject { [configuration] = "b" } } });
        await server.ShowsAsync("app.yml", "unknown-field");

        await server.RequestAsync("contextEngine/selectProfiles", new { profiles = new JsonObject { [configuration] = "a" } });
        await server.ShowsAsync("app.yml");
    }

    [Fact]
    public async Task A_wrong_input_is_fixed_and_completed_in_the_configuration()
    {
        await using var server = await LspServer.StartAsync(
            _folder.Path,
            new() { Capabilities = JsonNode.Parse(Features.TwoEditors.BareCapabilities) }
        );
        server.Open("context-engine.json", "{\"profiles\": {\"a\": {\"fileRoot\": \"target\", \"inputs\": {\n\"app.stie\": 1}}}}");
        var diagnostic = (await server.ShowsAsync("context-engine.json", "unknown-input"))[0];

        var textDocument = new { uri = server.UriOf("context-engine.json") };
        var actions = await server.RequestAsync("textDocument/codeAction", new { textDocument, range = diagnostic["range"] });
        var items = await server.RequestAsync("textDocument/completion", server.At("context-engine.json", 1, 3));

        Assert.Equal("app.site", (string)actions[0]["edit"]["changes"][textDocument.uri][0]["newText"]);
        Assert.Contains("\"app.site.banner\"", (items as JsonArray ?? items["items"].AsArray()).Select(item => (string)item["label"]));
    }
}
