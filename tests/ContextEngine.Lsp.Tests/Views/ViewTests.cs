using System.Text.Json.Nodes;
using ContextEngine.Testing.Lsp;

namespace ContextEngine.Lsp.Tests.Views;

/// <summary>The tests only read, so they share one server.</summary>
public sealed class ViewWorkspace : IAsyncLifetime
{
    public TempFolder Folder { get; } = new();

    public LspServer Server { get; private set; }

    public async ValueTask InitializeAsync()
    {
        Folder.Write(
            "my shop/context-engine.json",
            """
            {
              "defaultProfile": "local",
              "profiles": {
                "local": { "inputs": { "request.id": 7, "request.api_token": "hunter2" }, "memory": { "header.locale": "ja" } },
                "live": { "inputs": { "request": { "id": 8, "api_token": null } } }
              }
            }
            """
        );
        Folder.Write(
            "my shop/request.yml",
            """
            # Who asks.
            id:
              _state: { type: integer }
            api_token:
              _store: { client: InMemory, key: token }
            locale:
              _load: { client: InMemory, key: header.locale }
            """
        );
        Folder.Write(
            "my shop/shop.yml",
            """
            user:
              _store: { client: KVS, key: "user:${request.id}" }
              _load:
                client: HTTP
                url: "https://example.com/${request.locale}/${request.id}"
                headers: { Authorization: "${request.api_token}" }
              name:

            loop: ${loop}
            """
        );
        Folder.Write(
            "large/big.yml",
            "k0: { _state: { default: 1 } }\n" + string.Concat(Enumerable.Range(1, 2499).Select(n => $"k{n}: ${{k0}}\n"))
        );
        Folder.Write("compose.yml", "image: ${TAG}\n");
        Server = await LspServer.StartAsync(Folder.Path);
        await Server.IdleAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        Folder.Dispose();
    }
}

public sealed class ViewTests(ViewWorkspace workspace) : IClassFixture<ViewWorkspace>
{
    private string Shop => UriOf("my shop/shop.yml");

    private string Big => UriOf("large/big.yml");

    [Fact]
    public async Task Sets_come_with_their_files_and_profiles()
    {
        var sets = (await Ask("sets", new { })).AsArray();

        Assert.Equal(["large", "my shop"], Texts(sets, "name"));
        Assert.False(sets[0].AsObject().ContainsKey("configuration"));
        Assert.Equal([UriOf("my shop/request.yml"), Shop], sets[1]["files"].AsArray().GetValues<string>());
        Assert.Equal(UriOf("my shop/context-engine.json"), (string)sets[1]["configuration"]);
        Assert.Equal(["local", "live"], sets[1]["profiles"].AsArray().GetValues<string>());
        Assert.Equal("local", (string)sets[1]["defaultProfile"]);
    }

    [Theory]
    [InlineData(0, 1, "shop.user")]
    [InlineData(3, 6, "shop.user")]
    [InlineData(1, 47, "request.id")]
    [InlineData(6, 3, "shop.user.name")]
    public async Task The_key_at_a_position_is_the_one_named_or_declared_there(int line, int character, string expected) =>
        Assert.Equal(expected, (string)(await Ask("keyAt", new { uri = Shop, position = new { line, character } }))["key"]);

    [Fact]
    public async Task A_child_has_its_source_and_its_lines()
    {
        var user = (await Ask("children", new { uri = Shop }))[0];

        var expected = JsonNode.Parse(
            $$"""
            {
              "key": "shop.user", "name": "user", "branch": true, "load": "HTTP", "store": "KVS", "hasDefault": false, "computed": false,
              "location": { "uri": "{{Shop}}", "line": 1, "column": 1, "endLine": 1, "endColumn": 5 }, "lastLine": 7
            }
            """
        );
        Assert.Equal(expected.ToJsonString(), user.ToJsonString());
        Assert.Equal(["shop.user.name"], Texts(await Ask("children", new { uri = Shop, key = "shop.user" }), "key"));
    }

    [Fact]
    public async Task A_large_set_is_listed_in_part_and_searched_in_full()
    {
        var listed = await Ask("keys", new { uri = Big });
        var found = await Ask("keys", new { uri = Big, query = "k2499" });

        Assert.Equal((2000, 2501), (listed["keys"].AsArray().Count, (int)listed["total"]));
        Assert.Equal(["big.k2499"], Texts(found["keys"], "key"));
    }

    [Fact]
    public async Task Inputs_say_what_the_profile_gives_and_mask_secrets()
    {
        var local = await Ask("inputs", new { uri = Shop, key = "shop.user.name" });
        var live = await Ask(
            "inputs",
            new
            {
                uri = Shop,
                key = "shop.user.name",
                profile = "live",
            }
        );

        Assert.Equal(["request.id", "request.api_token", "request.locale"], Texts(local, "key"));
        Assert.Equal(
            """{"key":"request.id","type":"integer","description":"Who asks.","secret":false,"given":"7"}""",
            local[0].ToJsonString()
        );
        Assert.True((bool)local[1]["secret"]);
        Assert.Equal(["7", "********", "ja"], Texts(local, "given"));
        Assert.Equal(["8", null, null], Texts(live, "given"));
    }

    [Fact]
    public async Task A_graph_marks_inputs_and_cycles()
    {
        var graph = await Ask("graph", new { uri = Shop, scope = "file" });

        Assert.Equal(["request.id", "request.locale", "request.api_token"], Texts(graph["nodes"], "key", "input"));
        Assert.Equal(["shop.loop"], Texts(graph["nodes"], "key", "cycle"));
        Assert.Equal("""{"from":"shop.user","to":"request.id","kind":"store","cycle":false}""", graph["edges"][0].ToJsonString());
        Assert.Equal(["shop.loop"], Texts(graph["nodes"], "key", "computed"));
        Assert.Null(graph["center"]);
        Assert.Equal(
            [("shop.user.name", "shop.user")],
            graph["nodes"].AsArray().Where(node => node["parent"] is not null).Select(node => ((string)node["key"], (string)node["parent"]))
        );
    }

    [Fact]
    public async Task A_large_graph_is_cut_around_the_key()
    {
        var graph = await Ask(
            "graph",
            new
            {
                uri = Big,
                scope = "set",
                key = "big.k2000",
            }
        );

        Assert.Equal((150, 2500, "big.k2000"), (graph["nodes"].AsArray().Count, (int)graph["total"], (string)graph["center"]));
    }

    [Fact]
    public async Task A_new_configuration_is_offered_and_not_written()
    {
        var file = await Ask("newConfiguration", new { uri = Big });

        Assert.Equal(UriOf("large/context-engine.json"), (string)file["uri"]);
        Assert.Contains("\"profiles\"", (string)file["text"]);
        Assert.False(File.Exists(workspace.Folder.PathOf("large/context-engine.json")));
    }

    [Theory]
    [InlineData("children")]
    [InlineData("inputs")]
    [InlineData("graph")]
    public async Task Other_YAML_and_undeclared_keys_get_null(string method)
    {
        Assert.Null(await Ask(method, new { uri = UriOf("compose.yml"), scope = "file" }));
        Assert.Null(
            await Ask(
                method,
                new
                {
                    uri = Shop,
                    key = "shop.gone",
                    scope = "key",
                }
            )
        );
    }

    [Fact]
    public async Task A_missing_parameter_is_named()
    {
        Assert.Contains("'uri' is missing", (await Assert.ThrowsAnyAsync<Exception>(() => Ask("keys", new { }))).Message);
        Assert.Contains("'scope' must be", (await Assert.ThrowsAnyAsync<Exception>(() => Ask("graph", new { uri = Shop }))).Message);
    }

    private string UriOf(string file) => workspace.Server.UriOf(file);

    private Task<JsonNode> Ask(string method, object parameters) => workspace.Server.RequestAsync($"contextEngine/{method}", parameters);

    /// <summary>Selects one field of each item, optionally only of the items that have a flag set.</summary>
    private static string[] Texts(JsonNode items, string field, string flag = null) =>
        [.. items.AsArray().Where(item => flag is null || (bool)item[flag]).Select(item => (string)item[field])];
}
