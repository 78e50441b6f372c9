using System.Text.Json.Nodes;
using ContextEngine.Testing.Lsp;
using static ContextEngine.Lsp.Tests.Features.TwoEditors;

namespace ContextEngine.Lsp.Tests.Features;

/// <summary>Tests each editor feature through the real server. The detailed cases are in ContextEngine.Editor.Tests.</summary>
public sealed class FeatureTests(TwoEditors editors) : IClassFixture<TwoEditors>
{
    private static readonly object Everything = new { start = new { line = 0, character = 0 }, end = new { line = 99, character = 0 } };

    private LspServer Bare => editors.Bare;

    private LspServer Rich => editors.Rich;

    [Theory]
    [InlineData("hover", "hoverProvider")]
    [InlineData("definition", "definitionProvider")]
    [InlineData("completion", "completionProvider")]
    [InlineData("references", "referencesProvider")]
    [InlineData("documentHighlight", "documentHighlightProvider")]
    [InlineData("prepareRename", "renameProvider")]
    [InlineData("rename", "renameProvider")]
    [InlineData("codeAction", "codeActionProvider")]
    [InlineData("documentSymbol", "documentSymbolProvider")]
    [InlineData("foldingRange", "foldingRangeProvider")]
    [InlineData("selectionRange", "selectionRangeProvider")]
    [InlineData("prepareCallHierarchy", "callHierarchyProvider")]
    [InlineData("semanticTokens/full", "semanticTokensProvider")]
    [InlineData("semanticTokens/range", "semanticTokensProvider")]
    [InlineData("inlayHint", "inlayHintProvider")]
    [InlineData("codeLens", "codeLensProvider")]
    public async Task A_feature_is_declared_to_any_client_and_silent_in_other_YAML(string method, string capability)
    {
        Assert.NotNull(Bare.Capabilities[capability]);
        Assert.Null(await Ask(Bare, method, Compose, 2, 13));
    }

    [Fact]
    public async Task Hover_is_Markdown_with_links_or_else_plain_text()
    {
        var (plain, markdown) = (await Ask(Bare, "hover", Page, 0, 24), await Ask(Rich, "hover", Page, 0, 24));
        Assert.Equal(
            ("plaintext", "markdown", "0:22-0:26"),
            ((string)plain["contents"]["kind"], (string)markdown["contents"]["kind"], Span(plain["range"]))
        );
        Assert.StartsWith(
            "shop.user.name\nWhat pages call the user.\n\n_load file from shop.user · field full_name\n",
            (string)plain["contents"]["value"]
        );
        Assert.Contains($"from [shop.user]({Rich.UriOf(Shop)}#L2,1)", (string)markdown["contents"]["value"]);
    }

    [Fact]
    public async Task Definition_is_a_link_or_else_a_location()
    {
        var (location, link) = ((await Ask(Bare, "definition", Page, 0, 18))[0], (await Ask(Rich, "definition", Page, 0, 18))[0]);
        Assert.Equal((Bare.UriOf(Shop), "1:0-1:4"), ((string)location["uri"], Span(location["range"])));
        Assert.Equal(
            (Rich.UriOf(Shop), "0:17-0:21", "1:0-1:4"),
            ((string)link["targetUri"], Span(link["originSelectionRange"]), Span(link["targetSelectionRange"]))
        );
    }

    [Fact]
    public async Task Completion_has_tab_stops_and_commands_only_where_the_client_does()
    {
        var (plain, rich) = (await Ask(Bare, "completion", Page, 4, 2), await Ask(Rich, "completion", Page, 4, 2));
        Assert.Equal("_load:\n    client: File\n    key: \"file.json\"", (string)Item(plain, "_load: File")["textEdit"]["newText"]);
        Assert.Equal("_load:\n  client: File\n  key: \"${1:file.json}\"", (string)Item(rich, "_load: File")["textEdit"]["newText"]);
        Assert.Equal(
            (null, "editor.action.triggerSuggest"),
            (Item(plain, "_load")["command"], (string)Item(rich, "_load")["command"]["command"])
        );
        Assert.Equal("0:22-0:26", Span(Item(await Ask(Bare, "completion", Page, 0, 22), "name")["textEdit"]["range"]));

        static JsonNode Item(JsonNode list, string label) => list.AsArray().Single(item => (string)item["label"] == label);
    }

    [Fact]
    public async Task References_cross_files_and_highlights_do_not()
    {
        Assert.Equal(
            [(Bare.UriOf(Shop), "7:2-7:6"), (Bare.UriOf(Page), "0:22-0:26"), (Bare.UriOf(Shop), "5:10-5:14")],
            Each(await Ask(Bare, "references", Shop, 7, 3), use => ((string)use["uri"], Span(use["range"])))
        );
        Assert.Equal(["0:0-0:2", "4:11-4:13"], Each(await Ask(Bare, "documentHighlight", Shop, 0, 1), use => Span(use["range"])));
    }

    [Fact]
    public async Task Rename_also_follows_a_profile_s_inputs_and_gives_its_refusals_as_errors()
    {
        Assert.Equal("id", (string)(await Ask(Bare, "prepareRename", Shop, 4, 12))["placeholder"]);
        var changes = (await Ask(Bare, "rename", Shop, 4, 12))["changes"];
        Assert.Equal(["0:0-0:2 fresh", "4:11-4:13 fresh"], Edits(changes[Bare.UriOf(Shop)]));
        Assert.Equal(["0:35-0:44 \"shop.fresh\""], Edits(changes[Bare.UriOf(Configuration)]));
        Assert.Contains(
            "already exists",
            (await Assert.ThrowsAsync<LspErrorException>(() => Ask(Bare, "rename", Shop, 0, 0, "user"))).Message
        );
    }

    [Fact]
    public async Task Renaming_a_file_s_segment_moves_the_file_where_the_client_can()
    {
        var changes = (await Ask(Rich, "rename", Page, 0, 13))["documentChanges"].AsArray();
        Assert.Equal(["0:12-0:16 fresh"], Edits(changes[0]["edits"]));
        Assert.Equal(1, (int)changes[0]["textDocument"]["version"]);
        Assert.True(changes[1]["textDocument"].AsObject().TryGetPropertyValue("version", out var ofClosedFile) && ofClosedFile is null);
        Assert.Equal(("rename", Rich.UriOf(Shop)), ((string)changes[^1]["kind"], (string)changes[^1]["oldUri"]));
        Assert.EndsWith("/fresh.yml", (string)changes[^1]["newUri"]);
        Assert.Contains(
            "Rename that file",
            (await Assert.ThrowsAsync<LspErrorException>(() => Ask(Bare, "prepareRename", Page, 0, 13))).Message
        );
    }

    [Theory]
    [InlineData("a (b)/mall.yaml", "0:12-0:16 mall")]
    [InlineData("a (b)/shop.yaml", null)]
    [InlineData("a (b)/two words.yml", null)]
    [InlineData("mall.yml", null)]
    public async Task Placeholders_follow_a_file_that_is_renamed_in_its_folder(string to, string? edit)
    {
        Assert.Equal("file", (string)Bare.Capabilities["workspace"]["fileOperations"]["willRename"]["filters"][0]["pattern"]["matches"]);
        var result = await Bare.RequestAsync(
            "workspace/willRenameFiles",
            new { files = new[] { new { oldUri = Bare.UriOf(Shop), newUri = Bare.UriOf(to) } } }
        );
        Assert.Equal(edit, result is null ? null : Edits(result["changes"][Bare.UriOf(Page)]).Single());
    }

    [Fact]
    public async Task Quick_fixes_name_their_diagnostic_and_create_files_only_where_the_client_can()
    {
        var spelling = (await Ask(Bare, "codeAction", Shop))
            .AsArray()
            .First(action => (string)action["diagnostics"][0]["code"] == "client-spelling");
        Assert.Equal(("quickfix", true), ((string)spelling["kind"], (bool)spelling["isPreferred"]));
        Assert.Equal(["3:12-3:16 File"], Edits(spelling["edit"]["changes"][Bare.UriOf(Shop)]));

        Assert.DoesNotContain(await TitlesAsync(Bare), title => title.StartsWith("Create", StringComparison.Ordinal));
        Assert.Contains("Create billing.yml with 'billing.plan'", await TitlesAsync(Rich));
        var creation = (await Ask(Rich, "codeAction", Page))[0]["edit"]["documentChanges"];
        Assert.Equal(("create", "0:0-0:0 plan:\n"), ((string)creation[0]["kind"], Edits(creation[1]["edits"]).Single()));

        static async Task<List<string>> TitlesAsync(LspServer server) =>
            Each(await Ask(server, "codeAction", Page), action => (string)action["title"]);
    }

    [Fact]
    public async Task Fix_all_comes_only_when_asked_for()
    {
        var only = new
        {
            textDocument = new { uri = Bare.UriOf(Shop) },
            range = Everything,
            context = new { only = new[] { "source.fixAll" } },
        };
        var action = Assert.Single((await Bare.RequestAsync("textDocument/codeAction", only)).AsArray());
        Assert.Equal(["3:12-3:16 File"], Edits(action["edit"]["changes"][Bare.UriOf(Shop)]));
        Assert.Equal(["quickfix", "refactor.rewrite"], Each(await Ask(Bare, "codeAction", Shop), each => (string)each["kind"]).Distinct());
    }

    [Fact]
    public async Task Symbols_are_nested_or_else_flat_and_are_found_in_the_workspace()
    {
        Assert.Equal(["id", "user", "name"], Each(await Ask(Bare, "documentSymbol", Shop), symbol => (string)symbol["name"]));
        var user = (await Ask(Rich, "documentSymbol", Shop))[1];
        Assert.Equal(("← file", "1:0-7:7", "name"), ((string)user["detail"], Span(user["range"]), (string)user["children"][0]["name"]));
        Bare.Open("git:/shop.yml?HEAD", "user:\n  _store: null\n  name:\n");
        var found = Assert.Single((await Bare.RequestAsync("workspace/symbol", new { query = "usernam" })).AsArray());
        Assert.Equal(("shop.user.name", Bare.UriOf(Shop)), ((string)found["name"], (string)found["location"]["uri"]));
    }

    [Fact]
    public async Task Folding_and_selection_follow_the_entries()
    {
        Assert.Equal(["1-7", "2-5"], Each(await Ask(Bare, "foldingRange", Shop), fold => $"{fold["startLine"]}-{fold["endLine"]}"));
        var selection = (await Ask(Bare, "selectionRange", Page, 0, 18))[0];
        Assert.Equal(("0:17-0:21", "0:12-0:26"), (Span(selection["range"]), Span(selection["parent"]["range"])));
    }

    [Fact]
    public async Task The_call_hierarchy_leads_both_ways()
    {
        var item = (await Ask(Bare, "prepareCallHierarchy", Shop, 7, 3))[0];
        var needed = Assert.Single((await Bare.RequestAsync("callHierarchy/outgoingCalls", new { item })).AsArray());
        Assert.Equal(
            ("shop.id", "load", "4:9-4:14"),
            ((string)needed["to"]["name"], (string)needed["to"]["detail"], Span(needed["fromRanges"][0]))
        );
        var user = Assert.Single((await Bare.RequestAsync("callHierarchy/incomingCalls", new { item })).AsArray());
        Assert.Equal(("page.title", "0:10-0:27"), ((string)user["from"]["name"], Span(user["fromRanges"][0])));
    }

    [Fact]
    public async Task Tokens_are_encoded_by_the_legend()
    {
        var types = Each(Bare.Capabilities["semanticTokensProvider"]["legend"]["tokenTypes"], type => (string)type);
        foreach (var method in new[] { "semanticTokens/full", "semanticTokens/range" })
        {
            Assert.Equal(
                ["2 2 5 keyword", "1 12 4 class", "1 9 2 macro", "0 2 2 variable", "0 2 1 macro"],
                Each((await Ask(Bare, method, Shop))["data"], number => (int)number)
                    .Chunk(5)
                    .Select(token => $"{token[0]} {token[1]} {token[2]} {types[token[3]]}")
            );
        }
    }

    [Fact]
    public async Task Hints_obey_their_settings()
    {
        Assert.Equal(["shop.", "← full_name"], Each(await Ask(Bare, "inlayHint", Shop), hint => (string)hint["label"]));
        Assert.Equal(["shop."], Each(await Ask(Rich, "inlayHint", Shop), hint => (string)hint["label"]));
    }

    [Fact]
    public async Task Lenses_run_the_client_s_commands_or_else_the_server_s()
    {
        var (bare, rich) = (await Ask(Bare, "codeLens", Shop), await Ask(Rich, "codeLens", Shop));
        Assert.Equal(["1 reference", "Evaluate", "1 reference", "2 references"], Each(bare, lens => (string)lens["command"]["title"]));
        Assert.Equal(("", "contextEngine.server.evaluate"), ((string)bare[0]["command"]["command"], (string)bare[1]["command"]["command"]));
        Assert.Equal("contextEngine.evaluateKey", (string)rich[1]["command"]["command"]);
        var count = (await Rich.RequestAsync("codeLens/resolve", rich[0]))["command"];
        Assert.Equal(("1 reference", "contextEngine.showReferences"), ((string)count["title"], (string)count["command"]));
        Assert.Equal((Rich.UriOf(Shop), "4:11-4:13"), ((string)count["arguments"][0], Span(count["arguments"][2][0]["range"])));

        await Bare.ExecuteAsync((string)bare[1]["command"]["command"], bare[1]["command"]["arguments"][0]);
        // The server is shared, so other tests may have left messages unread.
        var shown = await Bare.NotificationAsync("window/showMessage", json => ((string)json["message"]).Contains("shop.user"));
        Assert.StartsWith("shop.user (shop.yml:3:3): The file `7.json`", (string)shown["message"]);
    }

    /// <summary>Sends a request with the parameters of every request type. Each handler reads only its own.</summary>
    private static Task<JsonNode> Ask(
        LspServer server,
        string method,
        string file,
        int line = 0,
        int character = 0,
        string newName = "fresh"
    )
    {
        var position = new { line, character };
        return server.RequestAsync(
            $"textDocument/{method}",
            new
            {
                textDocument = new { uri = server.UriOf(file) },
                position,
                positions = new[] { position },
                range = Everything,
                newName,
                context = new { includeDeclaration = true },
            }
        );
    }

    private static List<T> Each<T>(JsonNode list, Func<JsonNode, T> read) => [.. list.AsArray().Select(read)];

    private static List<string> Edits(JsonNode edits) => Each(edits, edit => $"{Span(edit["range"])} {edit["newText"]}");

    private static string Span(JsonNode range) =>
        $"{range["start"]["line"]}:{range["start"]["character"]}-{range["end"]["line"]}:{range["end"]["character"]}";
}
