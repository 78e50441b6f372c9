using ContextEngine.Testing.Lsp;

namespace ContextEngine.Lsp.Tests.Features;

public sealed class TestFileTests
{
    private const string Session = "manifests/session.yml",
        Manifest = "user:\n  _load: {client: Env, map: {name: NAME, token: TOKEN}}\n  # What we call them.\n  name: Noor\n  token:\n",
        Tests = "tests/session.test.yml",
        Test =
            "tests:\n  - name: one\n    given: { loads: { session.user: null } }\n    steps:\n      - { get: session.user.name, value: Noor }\n";

    private static Project Create() =>
        new(
            ("context-engine.json", """{ "profiles": { "local": { "env": { "TOKEN": "hunter2x" } } } }"""),
            (Session, Manifest),
            (Tests, Test)
        );

    [Fact]
    public async Task Keys_in_a_test_file_have_hover_definition_completion_and_diagnostics()
    {
        await using var project = Create();
        var server = await project.StartAsync();
        project.Open(Tests, Test.Replace("user.name", "user.nmae"));
        await server.ShowsAsync(Tests, "unknown-key");
        project.Open(Tests, Test + "      - get: \n");
        await server.ShowsAsync(Tests, "invalid-test");

        Assert.Contains("What we call them.", (string)(await project.AskAsync("hover", Tests, "user.na|me"))["contents"]["value"]);
        Assert.Equal(Session, project.NameOf((await project.AskAsync("definition", Tests, "us|er: null"))[0]["uri"]));
        Assert.Equal(
            ["name", "token"],
            (await project.AskAsync("completion", Tests, "user.|name")).AsArray().Select(item => (string)item["label"])
        );
        Assert.Equal("session.", (string)(await project.AskAsync("completion", Tests, "- get: |"))[0]["textEdit"]["newText"]);
    }

    [Fact]
    public async Task A_closed_test_file_follows_renames_and_changes_of_manifests_and_of_the_disk()
    {
        await using var project = Create();
        var server = await project.StartAsync();
        await server.IdleAsync();
        project.Open(Session, Manifest);
        var after = project.After(await project.AskAsync("rename", Session, "us|er:", "member"));
        Assert.Equal(Test.Replace("session.user", "session.member"), after[Tests]);

        server.Change(Session, Manifest.Replace("  name: Noor", "  label: Noor"));
        await server.ShowsAsync(Tests, "unknown-key");
        File.Delete(project.Folder.PathOf(Tests));
        server.Watched(3, Tests);
        await server.ShowsAsync(Tests);
        Assert.Empty((await server.RequestAsync("contextEngine/tests", new { })).AsArray());
    }

    [Fact]
    public async Task A_rename_changes_the_fields_of_inputs_and_values_but_not_of_stubs()
    {
        const string Text = """
            tests:
              - name: one
                inputs: { session: { user: { NAME: Ada } } }
                given: { loads: { session.user: { name: Ada } }, kvs: { other: &row { name: Ada } } }
                steps:
                  - { get: session.user, value: { "NAME": Ada, token: { name: x } } }
                  - reset: { inputs: { session.user: &user { NAME: Bo } } }
                  - { set: session.user, value: *user }
                  - { get: session.user, value: *row }
            """;
        await using var project = Create();
        var server = await project.StartAsync();
        project.Open(Session, Manifest);
        project.Open(Tests, Text.Replace("NAME", "name"));

        var edit = await project.AskAsync("rename", Session, "  na|me:", "label");
        Assert.Equal(Text.Replace("NAME", "label"), project.After(edit)[Tests]);
        var warning = edit["changeAnnotations"] ?? await server.NotificationAsync("window/showMessage");
        Assert.Contains("the old name is kept at session.test.yml:4", warning.ToString());
    }

    [Fact]
    public async Task Tests_are_listed_run_and_saved_on_unsaved_text()
    {
        await using var project = Create();
        var server = await project.StartAsync();
        project.Open(Session, Manifest.Replace("Noor", "Ada"));
        project.Open(Tests, Test + "  - { name: two, steps: [{ get: session.user.name, value: Ada }] }\n");
        var uri = server.UriOf(Tests);

        var listed = (await server.RequestAsync("contextEngine/tests", new { }))[0]["tests"].AsArray();
        Assert.Equal(["one 2", "two 6"], listed.Select(test => $"{test["name"]} {test["line"]}"));
        var report = await server.RequestAsync("contextEngine/runTests", new { files = new[] { new { uri } }, coverage = true });
        Assert.Equal(("\"Ada\"", "passed"), ((string)report["tests"][0]["failure"]["actual"], (string)report["tests"][1]["status"]));
        Assert.Equal(server.UriOf(Session), (string)report["coverage"][0]["location"]["uri"]);
        string[] names = ["two"];
        Assert.Single(
            (await server.RequestAsync("contextEngine/runTests", new { files = new[] { new { uri, names } } }))["tests"].AsArray()
        );

        var saved = await server.RequestAsync(
            "contextEngine/saveTest",
            new
            {
                uri = server.UriOf(Session),
                key = "session.user",
                reveal = true,
            }
        );
        Assert.Equal((uri, 8), ((string)saved["uri"], (int)saved["line"]));
        Assert.Contains("value: { name: Ada, token: stand-in-1 }", (string)saved["text"]);
        Assert.StartsWith(project.TextOf(Tests), (string)saved["text"]);
    }

    [Fact]
    public async Task An_untrusted_workspace_lists_tests_but_neither_runs_nor_saves_them()
    {
        using var folder = new TempFolder();
        folder.Write("context-engine.json", "{}");
        folder.Write(Tests, Test);
        await using var server = await LspServer.StartAsync(folder.Path, new() { InitializationOptions = new { trusted = false } });
        Assert.Single((await server.RequestAsync("contextEngine/tests", new { })).AsArray());
        foreach (var method in new[] { "contextEngine/runTests", "contextEngine/saveTest" })
            Assert.Contains(
                "not trusted",
                (await Assert.ThrowsAsync<LspErrorException>(() => server.RequestAsync(method, new { }))).Message
            );
    }
}
