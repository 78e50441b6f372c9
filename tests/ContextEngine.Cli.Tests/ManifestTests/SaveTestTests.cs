using ContextEngine.Runtime;
using ContextEngine.Testing.Servers;

namespace ContextEngine.Cli.Tests.ManifestTests;

public sealed class SaveTestTests
{
    private const string Saved = "tests/saved.test.yml";

    private static string Save(TestProject project, params string[] args)
    {
        var outcome = project.Run(["eval", .. args, "--save-test", Saved]);
        Assert.True(outcome.Error.Contains("Saved the test"), outcome.Error);
        var passed = project.Run("test", Saved);
        var text = File.ReadAllText(project.Folder.PathOf(Saved));
        Assert.True(passed.Status == 0, passed.Out + text);
        Assert.Empty(TestProject.SchemaViolations(text));
        return text;
    }

    [Fact]
    public void A_saved_test_has_what_the_sources_returned_and_needs_none_of_them()
    {
        using var project = new TestProject();
        Assert.Equal(
            """
            version: 1
            tests:
              - name: app.user
                inputs: { app.id: 1 }
                given:
                  loads:
                    app.user: { name: Noor, code: stand-in-1, theme: null }
                steps:
                  - { get: app.user, value: { name: Noor, pin: stand-in-1, theme: light }, calls: { Db: 1 } }

            """.ReplaceLineEndings("\n"),
            Save(project, "app.user")
        );
        Assert.DoesNotContain("42", Save(project, "app.user", "--input", "app.id=2"));
        Assert.Contains("cause: NotFound", Save(project, "app.user.name", "--input", "app.id=9"));
        Assert.Contains("value: [Noor, Tomas, Ines]", Save(project, "app.names"));
        Assert.Contains("miss: true", Save(project, "app.note"));

        File.Delete(project.Folder.PathOf("db.sql"));
        project.Folder.Write("note.json", "1");
        Assert.Contains("down: [app.user]", Save(project, "app.user.name"));
        project.Folder.Write("app.yml", TestProject.Manifest.Replace("theme: light", "theme: blue"));
        Assert.EndsWith("5 passed, 1 failed\n", project.Run("test").Out);
    }

    [Fact]
    public void Secrets_get_the_same_stand_in_in_inputs_store_keys_and_responses()
    {
        const string Token = "s3cr3t/+tok";
        using var web = new WebServer(request =>
            new(200, $$"""{ "rows": [{ "pw": "zzTOPzz1" }], "echo": "for {{Token}}", "t": "zzTOPzz2" }""")
        );
        using var project = new TestProject(
            $$""" "env": { "BASE": "{{web.Url}}", "DSN": "postgres://app:zzTOPzz3@db.invalid/x", "P": "zzTOP-4455" } """
        );
        project.Folder.Write(
            "auth.yml",
            """
            token: { _store: { client: InMemory, key: token } }
            session:
              _store: { client: HTTP, url: "${app.base}/s/${auth.token}" }
              t: { _state: { secret: true } }
              rows: { _state: { secret: true } }
            dsn: { _load: { client: Env, pick: DSN } }
            pin: { _state: { secret: true, pattern: '^[a-zA-Z]{5}-[0-9]{4}$' }, _load: { client: Env, pick: P } }
            password: zzTOPzz5
            """
        );
        var text = Save(project, "auth", "--input", $"auth.token={Token}");
        Assert.DoesNotContain("zzTOP", text);
        Assert.DoesNotContain("s3cr3t", text);
        Assert.Contains("@db.invalid/x", text);
    }

    [Fact]
    public void No_planted_secret_is_saved()
    {
        using var web = new WebServer(PlantedSecrets.Answer);
        using var folder = PlantedSecrets.Write(web.Url);
        var outcomes = PlantedSecrets
            .Keys.Select(key => CommandLine.Run(folder.Path, "eval", key, "-m", "sound", "--save-test", Saved))
            .ToList();
        Assert.All(outcomes, outcome => Assert.True(outcome.Error.Contains("Saved the test"), outcome.Error));
        var text = File.ReadAllText(folder.PathOf(Saved)) + string.Concat(outcomes.Select(outcome => outcome.Error));
        Assert.DoesNotContain(PlantedSecrets.Marker, text, StringComparison.OrdinalIgnoreCase);
        Assert.Equal(0, CommandLine.Run(folder.Path, "test", Saved).Status);
    }

    [Fact]
    public void Any_value_survives_the_trip_through_YAML()
    {
        using var project = new TestProject();
        string[] texts =
        [
            "",
            " ",
            "null",
            "True",
            "007",
            "1e3",
            "a: b",
            "a #b",
            "- a",
            "${x}",
            "<<",
            "é😀",
            "\u0085\u2028\uFEFF\t\r\n\0\\\"",
            new('x', 300),
        ];
        var fields = texts.Select(text =>
            KeyValuePair.Create(text is "" or " " || text.Contains('\n') ? $"n{text.Length}" : text, (Value)text)
        );
        var value = Value.List([
            Value.Map(fields),
            Value.List(texts.Select(text => Value.List([text, text]))),
            Value.Parse("[{}, [], 1.50, -2E+400, null]"),
        ]);
        project.Folder.Write("note.json", value.ToUtf8Json());
        Save(project, "app.note");
    }

    [Theory]
    [InlineData("# Mine.\r\ntests:\r\n- name: app.title # Kept.\r\n  steps: [{ get: app.id }] # Also kept.\r\n\r\nprofile: local")]
    [InlineData("tests:\n  -\n    name: a\n    steps:\n      - get: app.title\n        value: |-\n          Shop\n")]
    [InlineData("tests: []\nprofile: local\n")]
    [InlineData("# Nothing yet.")]
    public void A_test_is_added_to_an_existing_file(string before)
    {
        using var project = new TestProject();
        project.Folder.Write(Saved, before);
        var after = Save(project, "app.title");
        Assert.All(before.Replace(" []", "").Split('\n'), line => Assert.Contains(line, after));
        Assert.Contains("- { get: app.title, value: Shop }", after);
    }

    [Theory]
    [InlineData("End it in .test.yml", "app.title", "--save-test", "app.yml")]
    [InlineData("Put it under", "app.title", "--save-test", "../elsewhere.test.yml")]
    [InlineData("broken.test.yml:1", "app.title", "--save-test", "broken.test.yml")]
    [InlineData("No test was saved", "app.nope", "--save-test", Saved)]
    [InlineData("--reveal", "app.user", "--reveal", "--save-test", Saved)]
    public void Saving_is_refused(string reason, params string[] args)
    {
        using var project = new TestProject();
        project.Folder.Write("broken.test.yml", "tests: 1");
        var outcome = project.Run(["eval", .. args]);
        Assert.Equal(2, outcome.Status);
        Assert.Contains(reason, outcome.Error);
        Assert.False(File.Exists(project.Folder.PathOf(Saved)));
    }
}
