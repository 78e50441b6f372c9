using System.Text.Json.Nodes;
using ContextEngine.Testing.Lsp;

namespace ContextEngine.Lsp.Tests.Features;

public sealed class ContractTests
{
    private const int DeprecatedTag = 2;

    [Fact]
    public async Task An_edit_in_another_file_reports_an_undeclared_effect_and_a_deprecated_key()
    {
        using var folder = new TempFolder();
        folder.Write("context-engine.json", """{ "manifests": ["."] }""");
        folder.Write("db.yml", "name:\n  _load: { client: File, key: a }\n");
        folder.Write("page.yml", "# effect: file<a>\ntitle: ${db.name}\n");
        await using var server = await LspServer.StartAsync(
            folder.Path,
            new() { Capabilities = JsonNode.Parse(TwoEditors.BareCapabilities) }
        );
        server.Open("db.yml");
        await server.ShowsAsync("page.yml");

        server.Change("db.yml", "name:\n  _load: { client: File, key: b }\n  _state: { deprecated: Use another. }\n");
        var found = await server.ShowsAsync("page.yml", "deprecated-key", "undeclared-effect");

        var byCode = found.ToDictionary(diagnostic => (string)diagnostic["code"]);
        Assert.Equal([DeprecatedTag], byCode["deprecated-key"]["tags"].AsArray().GetValues<int>());
        Assert.Contains(server.UriOf("db.yml"), byCode["undeclared-effect"]["relatedInformation"].ToJsonString());
        var items = (await server.RequestAsync("textDocument/completion", server.At("page.yml", 1, 12))).AsArray();
        Assert.Equal(1, (int)Assert.Single(items)["tags"][0]);
        var actions = await server.RequestAsync(
            "textDocument/codeAction",
            new { textDocument = new { uri = server.UriOf("page.yml") }, range = byCode["undeclared-effect"]["range"] }
        );
        Assert.Equal(
            ["# effect: file<a, b>", "# effect: file<b>"],
            actions
                .AsArray()
                .Select(action => (string)action["edit"]["changes"][server.UriOf("page.yml")][0]["newText"])
                .Where(text => text.StartsWith('#'))
        );
    }
}
