using System.Text.Json.Nodes;

namespace ContextEngine.Lsp.Tests.Features;

public sealed class CodeTests
{
    private const string Session = "manifests/session.yml",
        Manifest = "user:\n  _load: {client: Env, map: {name: NAME}}\n  # What we call them.\n  name:\n",
        Handler = "src/Handler.cs",
        Call = "var name = await state.GetAsync<string>(\"session.user.name\");\n";

    private static Project Create(string configuration = """{ "code": ["src"] }""") =>
        new(
            ("context-engine.json", configuration),
            (Session, Manifest),
            (Handler, Call),
            ("src/bin/main.rs", "state.get(\"session.user.name\");")
        );

    [Fact]
    public async Task A_key_in_code_has_hover_definition_completion_and_fixes_and_nothing_else_does()
    {
        await using var project = Create();
        var server = await project.StartAsync();
        project.Open(Handler, Call + "state.GetAsync(\"session.user.nmae\"); state.GetAsync(\"\");");

        Assert.Contains("What we call them.", (string)(await project.AskAsync("hover", Handler, "user.na|me"))["contents"]["value"]);
        var target = (await project.AskAsync("definition", Handler, "us|er"))[0];
        Assert.Equal((Session, 0), (project.NameOf(target["uri"]), (int)target["range"]["start"]["line"]));
        Assert.Equal("name", (string)Assert.Single((await project.AskAsync("completion", Handler, "user.|nmae")).AsArray())["label"]);
        Assert.Equal("session.", (string)(await project.AskAsync("completion", Handler, "(\"|\")"))[0]["textEdit"]["newText"]);

        await server.ShowsAsync(Handler, "unknown-key");
        var fixes = (await project.AskAsync("codeAction", Handler, "nm|ae")).AsArray();
        Assert.Contains("GetAsync(\"session.user.name\")", project.After(fixes[0]["edit"])[Handler]);
        Assert.Contains("  nmae:", project.After(fixes[1]["edit"])[Session]);

        foreach (
            var method in new[] { "hover", "definition", "completion", "references", "prepareRename", "foldingRange", "documentSymbol" }
        )
            Assert.Null(await project.AskAsync(method, Handler, "var na|me"));
        var registered = await server.NotificationAsync("client/registerCapability", json => json.ToJsonString().Contains("in code"));
        Assert.DoesNotContain("semanticTokens", registered.ToJsonString());
    }

    [Fact]
    public async Task References_the_lens_and_rename_include_code_with_unsaved_and_unreported_changes()
    {
        await using var project = Create();
        var server = await project.StartAsync();
        project.Open(Handler, $"// unsaved\r\n{Call}{Call}");

        var references = (await project.AskAsync("references", Session, "  na|me:")).AsArray();
        Assert.Equal([Session, Handler, Handler, "src/bin/main.rs"], references.Select(location => project.NameOf(location["uri"])));
        var lens = (await project.AskAsync("codeLens", Session, "|user"))
            .AsArray()
            .Single(item => (string)item["data"]?["key"] == "session.user.name");
        Assert.Equal("4 references", (string)(await server.RequestAsync("codeLens/resolve", lens))["command"]["title"]);

        project.Folder.Write("src/bin/main.rs", "\uFEFFlet moved = state.get(\"session.user.name\");");
        var after = project.After(await project.AskAsync("rename", Session, "  na|me:", "label"));
        Assert.Equal($"// unsaved\r\n{Call}{Call}".Replace("user.name", "user.label"), after[Handler]);
        Assert.Equal("let moved = state.get(\"session.user.label\");", after["src/bin/main.rs"]);
    }

    [Fact]
    public async Task Diagnostics_follow_manifests_files_ignore_rules_and_the_configuration()
    {
        await using var project = Create();
        var server = await project.StartAsync();
        Assert.Empty(await server.ShownAsync());

        server.Open(Session, Manifest.Replace("name", "label"));
        await server.ShowsAsync(Handler, "unknown-key");
        await ShowsAsync(Handler, "src/bin/main.rs");
        project.Folder.Write("src/new/a.py", "state.get('session.user.name')");
        server.Watched(1, "src/new");
        await ShowsAsync(Handler, "src/bin/main.rs", "src/new/a.py");
        project.Folder.Write(Handler, "");
        server.Watched(2, Handler);
        await ShowsAsync("src/bin/main.rs", "src/new/a.py");
        project.Folder.Write("src/.gitignore", "bin/\n");
        server.Watched(1, "src/.gitignore");
        await ShowsAsync("src/new/a.py");
        server.Open(Handler, Call);
        await ShowsAsync(Handler, "src/new/a.py");
        server.Close(Handler);
        Directory.Move(project.Folder.PathOf("src/new"), project.Folder.PathOf("src/moved"));
        server.Watched(3, "src/new");
        await ShowsAsync("src/moved/a.py");
        server.Open("context-engine.json", "{}");
        await ShowsAsync();

        async Task ShowsAsync(params string[] files) => Assert.Equal(files.Select(server.UriOf), (await server.ShownAsync()).Keys);
    }

    [Fact]
    public async Task Without_the_setting_code_is_silent_and_the_editor_offers_it()
    {
        await using var project = Create("{\n  \"manifests\": [\"manifests\"]\n}");
        project.Folder.Write("other/a.js", "state.get('menu.open')");
        var server = await project.StartAsync(
            capabilities => capabilities["window"] = JsonNode.Parse("""{"showMessage": {}}"""),
            (method, json) => method == "window/showMessageRequest" ? json["actions"][0].DeepClone() : null
        );
        project.Open(Handler, Call.Replace("user", "usr"));
        server.Open(Session);
        Assert.Null(await project.AskAsync("hover", Handler, "ses|sion"));
        Assert.Empty(await server.ShownAsync());

        var edit = (await server.NotificationAsync("workspace/applyEdit"))["edit"];
        Assert.Equal("{\n  \"code\": [\"src\"],\n  \"manifests\": [\"manifests\"]\n}", project.After(edit)["context-engine.json"]);
    }

    [Fact]
    public async Task Code_that_is_written_after_the_manifests_is_offered_when_it_is_saved()
    {
        await using var project = new Project(("context-engine.json", "{}"), (Session, Manifest));
        var server = await project.StartAsync(
            capabilities => capabilities["window"] = JsonNode.Parse("""{"showMessage": {}}"""),
            (method, json) => method == "window/showMessageRequest" ? json["actions"][0].DeepClone() : null
        );
        server.Open(Session);
        await server.NotificationAsync("window/logMessage", json => ((string)json["message"]).Contains("No code uses"));

        project.Folder.Write(Handler, Call);
        server.Watched(1, Handler);

        var edit = (await server.NotificationAsync("workspace/applyEdit"))["edit"];
        Assert.Contains("\"code\": [\"src\"]", project.After(edit)["context-engine.json"]);
    }
}
