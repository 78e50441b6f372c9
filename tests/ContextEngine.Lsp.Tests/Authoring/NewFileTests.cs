using ContextEngine.Lsp.Tests.Features;

namespace ContextEngine.Lsp.Tests.Authoring;

public sealed class NewFileTests
{
    [Fact]
    public async Task Blocks_are_completed_only_where_a_manifest_may_be_starting()
    {
        await using var project = new Project(
            ("shop/request.yml", "user_id:\n  _store: { client: InMemory, key: user_id }\n"),
            ("old/app.yml", "a:\n  _get: { store: Env, map: { b: B } }\n  b:\n")
        );
        await project.StartAsync();
        (string File, string Text, string Snippet)[] cases =
        [
            ("alone/a.yml", "user:\n  _lo|", "_load: Db"),
            ("alone/b.yml", "|", "_store: KVS"),
            ("alone/c.yml", "user:\n  |", null),
            ("shop/d.yml", "user:\r\n  |", "_load: Db"),
            ("shop/e.yml", "# Users.\n|", "_load: HTTP"),
            ("shop/f.yml", "port: 80\nuser:\n  _|", "_load: Db"),
            ("shop/g.yml", "port: 80\nuser:\n  |", null),
            ("shop/h.yml", "services:\n  web:\n    _|", null),
            ("shop/i.yml", "user: _lo|", null),
            ("shop/j.test.yml", "_lo|", null),
            ("old/k.yml", "user:\n  |", "_get: Db"),
        ];
        foreach (var (file, text, snippet) in cases)
        {
            project.Open(file, text.Replace("|", ""));
            var labels = (await project.AskAsync("completion", file, text))?.AsArray().Select(item => (string)item["label"]) ?? [];
            Assert.True(snippet is null ? !labels.Any() : labels.Contains(snippet), $"{file}: {string.Join(", ", labels)}");
        }
    }

    [Theory]
    [InlineData("user", "request.user_id")]
    [InlineData("org", "session.ids.org_id")]
    [InlineData("team", "request.team_id")]
    public async Task The_Db_snippet_selects_its_row_by_a_request_input(string key, string input)
    {
        await using var project = new Project(
            ("request.yml", "user_id:\n  _store: { client: InMemory, key: user_id }\n"),
            ("session.yml", "ids:\n  org_id:\n    _store: { client: InMemory, key: org_id }\n")
        );
        await project.StartAsync();
        project.Open("app.yml", $"{key}:\n  _lo");

        var items = (await project.AskAsync("completion", "app.yml", "_lo|")).AsArray();
        var snippet = items.Single(item => (string)item["label"] == "_load: Db");
        Assert.Contains($"where: \"id = ${{{input}}}\"\n", (string)snippet["textEdit"]["newText"]);
    }

    [Fact]
    public async Task One_action_declares_all_map_targets()
    {
        const string Load = """
            user:
              _load:
                client: Db
                connection: sqlite:shop.sql
                table: users
                where: id = 1
                map: { id: id, name: name, card.title: name, card.number: id, more.label: name }

            """;
        const string Integer = "_state: { type: integer }",
            Text = "_state: { type: string }";
        await using var project = new Project(("shop.sql", ClientSteps.Script));
        await project.StartAsync();
        (string Before, string After)[] cases =
        [
            (
                "",
                $"  id:\n    {Integer}\n  name:\n    {Text}\n  card:\n    title:\n      {Text}\n    number:\n      {Integer}\n  more:\n    label:\n      {Text}\n"
            ),
            (
                "  id: # mine\n  card:\n    title:\n",
                $"  id: # mine\n  card:\n    title:\n    number:\n      {Integer}\n  name:\n    {Text}\n  more:\n    label:\n      {Text}\n"
            ),
        ];
        foreach (var (before, after) in cases)
        {
            project.Open("app.yml", Load + before);
            var action = (await project.AskAsync("codeAction", "app.yml", "more.la|bel")).AsArray().Single(IsDeclareAll);
            Assert.Equal(Load + after, project.After(action["edit"])["app.yml"]);

            project.Server.Close("app.yml");
            project.Open("app.yml", Load + after);
            await project.AssertNoDiagnosticsAsync();
            Assert.DoesNotContain((await project.AskAsync("codeAction", "app.yml", "more.la|bel")).AsArray(), IsDeclareAll);
            project.Server.Close("app.yml");
        }

        static bool IsDeclareAll(System.Text.Json.Nodes.JsonNode action) =>
            ((string)action["title"]).StartsWith("Declare all", StringComparison.Ordinal);
    }
}
