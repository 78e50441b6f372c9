using ContextEngine.Testing.Lsp;

namespace ContextEngine.Lsp.Tests.Host;

/// <summary>Opening, editing, saving and closing documents.</summary>
public sealed class DocumentTests : IDisposable
{
    private const string Publish = "textDocument/publishDiagnostics";

    private readonly TempFolder _folder = new TempFolder().WithSet();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Typing_publishes_a_diagnostic_with_its_range_for_each_version()
    {
        await using var server = await LspServer.StartAsync(_folder.Path);
        server.Open("shop.yml");
        Assert.Empty(await server.DiagnosticsAsync("shop.yml"));

        server.Edit("shop.yml", (4, 21), (4, 21), "x");
        var diagnostic = Assert.Single(await server.DiagnosticsAsync("shop.yml"));
        Assert.Equal("""{"start":{"line":4,"character":17},"end":{"line":4,"character":25}}""", diagnostic["range"].ToJsonString());
        Assert.Equal(
            ("unknown-key", "context-engine", 1),
            ((string)diagnostic["code"], (string)diagnostic["source"], (int)diagnostic["severity"])
        );
        Assert.Contains("usxer", (string)diagnostic["message"]);

        await server.IdleAsync();
        server.TakeNotifications(Publish);
        server.Edit("shop.yml", (5, 0), (5, 0), "# A comment changes nothing.\n");
        Assert.Single(await server.DiagnosticsAsync("shop.yml"));
        await server.IdleAsync();
        Assert.Equal(3, (int)Assert.Single(server.TakeNotifications(Publish))["version"]);
    }

    [Fact]
    public async Task An_edit_shows_in_a_closed_file_and_closing_without_saving_takes_it_back()
    {
        await using var server = await LspServer.StartAsync(_folder.Path, Samples.Watching);
        server.Open("request.yml");
        server.Edit("request.yml", (0, 0), (0, 4), "account");
        await server.ShowsAsync("shop.yml", "unknown-key");
        Assert.Null((await server.NotificationAsync(Publish, file => (string)file["uri"] == server.UriOf("shop.yml")))["version"]);

        server.Close("request.yml");
        Assert.Empty(await server.ShownAsync());

        // The client's watcher has not reported the change yet.
        var renamed = Samples.Request.Replace("user_id", "id");
        server.Open("request.yml", renamed);
        server.Save("request.yml", renamed);
        server.Close("request.yml");
        Assert.Equal([server.UriOf("shop.yml")], await server.ShownUrisAsync());
    }

    [Fact]
    public async Task A_cycle_links_its_steps_in_other_files()
    {
        await using var server = await LspServer.StartAsync(_folder.Path);
        server.Open("request.yml", Samples.Request + "echo: ${shop.echo}\n");
        server.Open("shop.yml", Samples.Shop + "echo: ${request.echo}\n");

        var cycle = Assert.Single(await server.DiagnosticsAsync("shop.yml"));

        Assert.StartsWith("circular-", (string)cycle["code"]);
        var step = Assert.Single(cycle["relatedInformation"].AsArray(), related =>
            (string)related["location"]["uri"] == server.UriOf("request.yml")
        );
        Assert.Equal(4, (int)step["location"]["range"]["start"]["line"]);
    }

    [Fact]
    public async Task Changes_apply_one_after_another_in_UTF16_units_and_text_that_looks_like_a_date_stays_as_it_is()
    {
        await using var server = await LspServer.StartAsync(_folder.Path);
        server.Open("shop.yml", Samples.Shop.ReplaceLineEndings("\r\n") + "note: \"😀|\"\r\n");
        static object Insert(int line, int character, string text) =>
            new { range = new { start = new { line, character }, end = new { line, character } }, text };

        server.ChangeBy(
            "shop.yml",
            Insert(0, 0, "\r\n"),
            Insert(6, 10, "/Date(5)/"),
            Insert(6, 9, "2024-01-02T03:04:05Z"),
            Insert(999, 999, "last: 1")
        );

        Assert.Equal("😀2024-01-02T03:04:05Z|/Date(5)/", (string)(await server.EvaluateAsync("shop.note"))["value"]);
        Assert.Equal(1, (int)(await server.EvaluateAsync("shop.last"))["value"]);
    }

    [Fact]
    public async Task A_close_never_runs_before_its_open_and_superseded_edits_are_dropped()
    {
        await using var server = await LspServer.StartAsync(_folder.Path);
        var large = Samples.Shop + string.Concat(Enumerable.Range(0, 3000).Select(i => $"key{i}: \"${{user}} {i}\"\n"));
        for (var i = 0; i < 100; i++)
        {
            server.Open("request.yml", "other: 1");
            server.Close("request.yml");
        }
        server.Open("shop.yml", large);
        for (var i = 0; i < 300; i++)
            server.Edit("shop.yml", (0, 0), (0, 0), "#\n");

        Assert.Empty(await server.DiagnosticsAsync("shop.yml"));
        Assert.Empty(await server.ShownAsync());
        var versions = server
            .TakeNotifications(Publish)
            .Where(file => (string)file["uri"] == server.UriOf("shop.yml"))
            .Select(file => (int?)file["version"])
            .ToList();
        Assert.Equal(versions.Order(), versions);
        Assert.InRange(versions.Count, 1, 300);
    }

    [Fact]
    public async Task A_diff_view_of_a_manifest_neither_shows_diagnostics_nor_changes_the_file_and_an_untitled_buffer_stands_alone()
    {
        await using var server = await LspServer.StartAsync(_folder.Path);
        var old = server.UriOf("request.yml").Replace("file://", "git:") + "?%7B%22ref%22%3A%22HEAD%22%7D";

        server.Open(old, Samples.Request.Replace("user_id", "gone").Replace("InMemory", "Nonsense"));
        server.Open("untitled:Untitled-1", Samples.Request.Replace("InMemory", "Nonsense"));

        Assert.Equal(["unknown-client"], (await server.DiagnosticsAsync("untitled:Untitled-1")).Codes());
        Assert.Equal(["untitled:Untitled-1"], await server.ShownUrisAsync());
        server.Close("untitled:Untitled-1");
        Assert.Empty(await server.ShownAsync());
    }

    [Fact]
    public async Task Other_YAML_gets_no_diagnostic_and_a_buffer_that_was_never_saved_joins_its_set()
    {
        _folder.Write("docker-compose.yml", "services:\n  web:\n    image: \"app:${TAG}\"\n    ports: [80\n");
        await using var server = await LspServer.StartAsync(_folder.Path);

        server.Open("docker-compose.yml");
        server.Open("fresh.yml", Samples.Shop);

        Assert.Empty(await server.ShownAsync());
        server.Change("fresh.yml", Samples.ShopWithTypo);
        Assert.Equal([server.UriOf("fresh.yml")], await server.ShownUrisAsync());
        server.Close("fresh.yml");
        Assert.Empty(await server.ShownAsync());
    }

    [Fact]
    public async Task Special_characters_in_a_path_work_and_an_open_document_keeps_its_URI_encoding()
    {
        const string odd = "a b/100%/%41/#1/c+d/設定";
        _folder.WithSet(odd, Samples.ShopWithTypo);
        await using var server = await LspServer.StartAsync(_folder.PathOf(odd));
        Assert.Equal([server.UriOf("shop.yml")], await server.ShownUrisAsync());

        var encoded = server.UriOf("shop.yml").Replace("%2B", "+").Replace("%E8", "%e8").Replace("shop", "%73hop");
        server.Open(encoded, Samples.ShopWithTypo);
        Assert.Equal([encoded], await server.ShownUrisAsync());

        server.Change(encoded, Samples.Shop);
        Assert.Empty(await server.ShownAsync());
        server.Close(encoded);
        Assert.Equal([server.UriOf("shop.yml")], await server.ShownUrisAsync());
    }

    [Fact]
    public async Task A_workspace_that_is_opened_through_a_link_is_named_through_it()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making a link needs a privilege.");
        _folder.WithSet("real", Samples.ShopWithTypo);
        Directory.CreateSymbolicLink(_folder.PathOf("link"), _folder.PathOf("real"));
        await using var server = await LspServer.StartAsync(_folder.PathOf("link"));
        Assert.Equal([server.UriOf("shop.yml")], await server.ShownUrisAsync());

        server.Open("request.yml", Samples.Request.Replace("user_id", "user_ID"));

        Assert.Empty(await server.ShownAsync());
    }
}
