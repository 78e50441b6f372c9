using ContextEngine.Lsp.Tests.Features;
using ContextEngine.Lsp.Tests.Host;
using ContextEngine.Testing.Lsp;

namespace ContextEngine.Lsp.Tests.Authoring;

public sealed class NewManifestTests
{
    private const string Api = """
        openapi: 3.0.3
        info: { title: Flags, version: "1" }
        servers: [{ url: "https://flags.example/v2" }]
        paths:
          /orgs/{org}/flags:
            get:
              summary: The flags of an organization.
              responses:
                "200":
                  description: OK
                  content:
                    application/json:
                      schema:
                        type: object
                        properties:
                          beta: { type: boolean, description: Whether it gets new features first. }
                          org: { type: string }
          /events:
            post: { responses: {} }
        """;

    [Fact]
    public async Task A_script_in_an_empty_folder_gives_a_manifest_that_evaluates()
    {
        await using var project = new Project(("shop.sql", ClientSteps.Script + "INSERT INTO users VALUES (7, 'Ada');"));
        await project.StartAsync();

        Assert.Equal(
            """[{"connection":"sqlite:shop.sql","table":"users"},{"connection":"sqlite:shop.sql","table":"names","columns":["name"]}]""",
            (await project.SendAsync("manifestSources", "."))["tables"].ToJsonString()
        );
        var users = await project.SendAsync("newManifest", "app.yml", new { connection = "sqlite:shop.sql", table = "users" });
        project.Write("app.yml", (string)users["text"]);
        var names = await project.SendAsync(
            "newManifest",
            "view.yml",
            new
            {
                connection = "sqlite:shop.sql",
                table = "names",
                by = "name",
            }
        );

        Assert.Null(users["configuration"]);
        Assert.Contains("where: name = ${names_name}", ((string)names["text"]).Replace("\"", ""));
        await project.AssertNoDiagnosticsAsync();
        var inputs = new Dictionary<string, int> { ["app.users_id"] = 7 };
        Assert.Equal(
            "Ada",
            (string)(await project.Server.EvaluateAsync("app.users.name", new { uri = project.Server.UriOf("app.yml"), inputs }))["value"]
        );
    }

    [Fact]
    public async Task A_join_table_gives_a_list_for_the_input_that_the_set_has()
    {
        const string Roles = """
            CREATE TABLE user_roles (user_id INTEGER, role_id INTEGER, PRIMARY KEY (user_id, role_id));
            INSERT INTO user_roles VALUES (7, 2), (7, 1), (8, 3);
            """;
        await using var project = new Project(
            ("shop.sql", ClientSteps.Script + Roles),
            ("request.yml", "user_id:\n  _store: { client: InMemory, key: user }\n")
        );
        await project.StartAsync();
        const string connection = "sqlite:shop.sql";

        var tables = (await project.SendAsync("manifestSources", "."))["tables"].AsArray();
        Assert.Equal("""["user_id","role_id"]""", Assert.Single(tables, table => table["listBy"] is not null)["listBy"].ToJsonString());
        var users = await project.SendAsync("newManifest", "app.yml", new { connection, table = "users" });
        Assert.Contains("where: id = ${request.user_id}\n", (string)users["text"]);
        var roles = await project.SendAsync(
            "newManifest",
            "app.yml",
            new
            {
                connection,
                table = "user_roles",
                by = "user_id",
            }
        );
        project.Write("app.yml", (string)roles["text"]);

        await project.AssertNoDiagnosticsAsync();
        var inputs = new Dictionary<string, int> { ["request.user_id"] = 7 };
        var result = await project.Server.EvaluateAsync("app.user_roles", new { uri = project.Server.UriOf("app.yml"), inputs });
        Assert.Equal("[1,2]", result["value"].ToJsonString());
    }

    [Theory]
    [InlineData("orgId", "${first.orgId}")]
    [InlineData("id", "${flags_id}")]
    public async Task A_second_endpoint_does_not_collide_with_the_input_of_the_first(string parameter, string placeholder)
    {
        await using var project = new Project(("api/flags.yaml", Api.Replace("{org}", $"{{{parameter}}}")));
        await project.StartAsync();
        var source = new
        {
            document = project.Server.UriOf("api/flags.yaml"),
            urlStart = "https://flags.example",
            path = $"/orgs/{{{parameter}}}/flags",
        };

        foreach (var file in new[] { "first.yml", "second.yml" })
        {
            project.Write(file, (string)(await project.SendAsync("newManifest", file, source))["text"]);
            await project.AssertNoDiagnosticsAsync();
        }

        Assert.Contains($"/orgs/{placeholder}/flags", project.TextOf("second.yml"));
    }

    [Fact]
    public async Task The_snapshot_and_the_dialect_are_used_and_the_new_file_is_listed()
    {
        await using var project = new Project(
            ("shop.sql", ClientSteps.Script),
            ("old.yml", "a:\n  _get: { store: Db, connection: main, table: users, where: id = 1, map: { name: name } }\n  name:\n"),
            ("context-engine.json", """{"manifests": ["old.yml"], "profiles": {"a": {"connections": {"main": "sqlite:shop.sql"}}}}""")
        );
        await project.StartAsync();
        await project.SendAsync("pullSchema", "old.yml");
        File.Delete(project.Folder.PathOf("shop.sql"));

        var created = await project.SendAsync("newManifest", "app.yml", new { connection = "main", table = "users" });
        Assert.Contains("  _get:\n    store: Db\n    connection: main\n", (string)created["text"]);
        Assert.StartsWith("""{"manifests": ["app.yml", "old.yml"], "profiles""", project.Apply(created["configuration"]));
    }

    [Theory]
    [InlineData("https://flags.example", "https://flags.example/v2/orgs/${flags_org}/flags")]
    [InlineData("https://flags.example/v2/", "https://flags.example/v2/orgs/${flags_org}/flags")]
    [InlineData("https://flags.example/v2/orgs", "https://flags.example/v2/orgs/${flags_org}/flags")]
    public async Task An_endpoint_gives_a_load_that_is_checked_against_its_document(string urlStart, string url)
    {
        await using var project = new Project(("api/flags.yaml", Api));
        await project.StartAsync();
        var document = project.Server.UriOf("api/flags.yaml");

        var created = await project.SendAsync(
            "newManifest",
            "app.yml",
            new
            {
                document,
                urlStart,
                path = "/orgs/{org}/flags",
            }
        );
        var text = (string)created["text"];
        Assert.Contains($"url: \"{url}\"", text);
        Assert.Contains("  # Whether it gets new features first.\n  beta:\n    _state: { type: boolean }\n", text);
        project.Write("app.yml", text);
        project.Apply(created["configuration"]);
        await project.AssertNoDiagnosticsAsync();

        Assert.Equal(
            "/orgs/{org}/flags",
            (string)Assert.Single((await project.SendAsync("manifestSources", "."))["endpoints"].AsArray())["path"]
        );
        project.Open("app.yml", text.Replace("beta: beta", "beta: betta"));
        await project.Server.ShowsAsync("app.yml", "unknown-field");
    }

    [Fact]
    public async Task A_sample_gives_its_types_only_and_bad_input_is_explained()
    {
        await using var project = new Project(("notes.yml", "a: 1"));
        await project.StartAsync();

        Assert.Equal("", (string)(await project.SendAsync("newManifest", "app.yml"))["text"]);
        var created = await project.SendAsync("newManifest", "app.yml", new { sample = "\uFEFF{\"name\": \"Ada\", \"_id\": 1}" });
        Assert.Equal("name:\n  _state: { type: string }\n", (string)created["text"]);
        Assert.Contains("_id", (string)Assert.Single(created["warnings"].AsArray()));

        (string File, object Source, string Message)[] mistakes =
        [
            ("app.yml", new { sample = "{\n  oops" }, "not valid JSON at line 2"),
            ("app.yml", new { sample = "1" }, "no object with fields"),
            ("app.yml", new { connection = "main", table = "users" }, "users is not known"),
            (
                "app.yml",
                new
                {
                    document = project.Server.UriOf("notes.yml"),
                    urlStart = "https://a.example",
                    path = "/",
                },
                "notes.yml: "
            ),
            ("app.yml", new { urlStart = "https://me:hunter2@a.example", path = "/" }, "contains a secret"),
            ("a.b.yml", null, "cannot contain a dot"),
            ("app.txt", null, "must end in .yml"),
        ];
        foreach (var (file, source, message) in mistakes)
            Assert.Contains(
                message,
                (await Assert.ThrowsAsync<LspErrorException>(() => project.SendAsync("newManifest", file, source))).Message
            );
    }
}
