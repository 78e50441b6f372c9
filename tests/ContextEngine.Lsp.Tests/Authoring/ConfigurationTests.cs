using ContextEngine.Lsp.Tests.Features;
using ContextEngine.Manifests.Text;
using ContextEngine.Testing.Lsp;
using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Lsp.Tests.Authoring;

public sealed class ConfigurationTests
{
    private const string Request = "user_id:\n  _store: { client: InMemory, key: user_id }\n";
    private const string Settings = "mail:\n  _load: { client: Env, map: { host: MAIL_HOST, port: MAIL_PORT } }\n  host:\n  port:\n";

    [Fact]
    public async Task The_first_run_lists_manifests_and_code_and_leaves_nothing_for_a_second()
    {
        await using var project = new Project(
            ("manifests/request.yml", Request),
            ("manifests/request.test.yml", ""),
            ("manifests/admin/settings.yml", Settings),
            ("manifests/admin/compose.yml", "services:\n  web: {}\n"),
            ("src/Page.cs", """class Page { async Task Show(State state) => await state.GetAsync("request.user_id"); }""")
        );
        await project.StartAsync();
        Assert.Null(await project.SendAsync("updateConfiguration", "manifests/request.yml"));

        var text = (string)(await project.SendAsync("newConfiguration", "manifests/request.yml"))["text"];
        Assert.Contains("\"manifests\": [\".\", \"admin/settings.yml\"]", text);
        Assert.Contains("\"code\": [\"../src\"]", text);
        project.Write("manifests/context-engine.json", text);
        Assert.Empty((await project.SendAsync("updateConfiguration", "manifests/request.yml"))["edits"].AsArray());
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public async Task A_second_run_adds_what_is_missing_and_keeps_the_rest(string newLine)
    {
        const string Before = """
            {
            	"manifests": ["request.yml"], // ours
            	"code": [],
            	"defaultProfile": "live",
            	"profiles": {
            		"live": {},
            		"dev": { // my laptop
            			"inputs": { "request": { "user_id": 7 } },
            			"env": {
            				"MAIL_HOST": "smtp" // no comma
            			}
            		}
            	}
            }
            """;
        await using var project = new Project(
            ("context-engine.json", Before.ReplaceLineEndings(newLine)),
            ("request.yml", Request),
            ("settings.yml", Settings + "seen:\n  _store: { client: KVS, key: seen }\n"),
            ("fixtures/broken.yml", "a:\n  _load: { client: Nothing }\n")
        );
        await project.StartAsync();

        var change = await project.SendAsync("updateConfiguration", "settings.yml", new { profile = "dev" });
        var expected = Before
            .Replace("[\"request.yml\"]", "[\"settings.yml\", \"request.yml\"]")
            .Replace("\"env\": {", "\"env\": {\n\t\t\t\t\"MAIL_PORT\": null,")
            .Replace(
                "laptop",
                "laptop\n\t\t\t// The embedded store. For Redis, write \"redis://localhost:6379\".\n\t\t\t\"kvs\": { \"url\": \"memory:\" },"
            );
        Assert.Equal(expected.ReplaceLineEndings(newLine), project.Apply(change));
        Assert.Equal("""["settings.yml","MAIL_PORT","kvs"]""", change["added"].ToJsonString());
        Assert.Empty((await project.SendAsync("updateConfiguration", "settings.yml", new { profile = "dev" }))["edits"].AsArray());
    }

    [Fact]
    public async Task The_first_profile_becomes_the_default_and_keeps_the_levels_of_rules()
    {
        await using var project = new Project(
            ("context-engine.json", """{ "rules": { "missing-dollar": "off" } }"""),
            ("settings.yml", Settings)
        );
        await project.StartAsync();

        var text = project.Apply(await project.SendAsync("updateConfiguration", "settings.yml"));
        Assert.Contains("\"defaultProfile\": \"local\"", text);
        Assert.Contains("\"shared-store-key\": \"error\"", text);
        Assert.DoesNotContain("\"missing-dollar\": \"error\"", text);
    }

    [Fact]
    public async Task An_empty_folder_gets_a_connection_to_fill_in_and_a_damaged_file_is_not_edited()
    {
        await using var project = new Project();
        await project.StartAsync();

        project.Write("context-engine.json", (string)(await project.SendAsync("newConfiguration", "."))["text"]);
        Assert.Equal("""["main"]""", (await project.SendAsync("manifestSources", "."))["otherConnections"].ToJsonString());
        await project.AssertNoDiagnosticsAsync();

        project.Open("context-engine.json", "{\n  \"profiles\": ");
        var refusal = await Assert.ThrowsAsync<LspErrorException>(() => project.SendAsync("updateConfiguration", "."));
        Assert.Contains("error on line 2", refusal.Message);
    }

    [Theory]
    [InlineData("")]
    [InlineData("// mine")]
    [InlineData("{}")]
    [InlineData("{ /* mine */ }")]
    [InlineData("{ // mine\n}")]
    [InlineData("{\"code\": null, \"profiles\": null}")]
    [InlineData("{\"code\": [], \"profiles\": {\"a\": {}}}")]
    [InlineData("{\"code\": [\n\"..\",\n], \"profiles\": {\"b\": {}, \"a\": {\"env\": {\"B\": \"1\"},},},}")]
    public void A_merge_into_any_layout_is_valid(string before)
    {
        JsonField[] fields =
        [
            JsonField.OfList("code", ["."], "A comment."),
            JsonField.OfObject("profiles", [JsonField.OfObject("a", [JsonField.OfObject("env", [new("A", "null")], "Another.")])]),
        ];
        var text = new SourceText(before);
        foreach (var edit in new ConfigurationMerge(text, fields).Edits.OrderByDescending(edit => edit.Span.Start))
            text = text.Replace(edit.Span, edit.NewText);

        var merged = ConfigurationReader.Read(Path.Join(AppContext.BaseDirectory, Configuration.FileName), text);
        Assert.Empty(merged.Errors);
        Assert.NotEmpty(merged.Code.Folders);
        Assert.Contains(merged.Profiles.Single(profile => profile.Name == "a").Section("env"), variable => variable.Name == "A");
        Assert.Equal(before.Contains("mine"), text.Content.Contains("mine"));
    }
}
