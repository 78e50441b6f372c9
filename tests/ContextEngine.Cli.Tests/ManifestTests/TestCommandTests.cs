using System.Net;
using System.Net.Sockets;
using System.Xml.Linq;
using static ContextEngine.Cli.Tests.ManifestTests.TestProject;

namespace ContextEngine.Cli.Tests.ManifestTests;

public sealed class TestCommandTests
{
    [Theory]
    [InlineData("{}")]
    [InlineData("""{ "manifests": ["app.test.yml"] }""")]
    public void A_manifest_of_the_context_dialect_may_be_named_like_a_test_file(string configuration)
    {
        using var folder = new TempFolder();
        folder.Write("context-engine.json", configuration);
        folder.Write("app.test.yml", "id: { _get: { store: Memory, key: id } }");

        Assert.Equal("7\n", CommandLine.Run(folder.Path, "eval", "id", "--memory", "id=7").Out);
    }

    [Theory]
    [InlineData("{ get: app.user, value: { theme: light, name: Noor, pin: hunter2x }, calls: { db: 1, HTTP: 0 } }")]
    [InlineData("{ get: app.user.pin, value: '********' }")]
    [InlineData(
        "{ get: app.user.name }; reset: { inputs: { app.id: 2 } }; { get: app.user.name, value: Tomas }; reset; { get: app.id, value: 2.0 }"
    )]
    [InlineData(
        "{ get: app.user.name }; advance: 59; reset; { exists: app.user, value: true }; advance: 1; reset; { exists: app.user, value: false }"
    )]
    [InlineData(
        "{ get: app.user.name }; advance: 159; given: { down: [Db] }; reset; { get: app.user.name, value: Noor }; advance: 1; reset; { get: app.user.name, error: LoadFailed, cause: ClientError }; given: { down: [] }; { get: app.user.name, value: Noor }"
    )]
    [InlineData(
        "{ set: app.user.name, value: X, ttl: 5 }; stores: { kvs: { 'user:1': { name: X } } }; advance: 5; stores: { kvs: { 'user:1': null } }"
    )]
    [InlineData("{ set: app.title, value: X, returns: false }; { get: app.note, miss: true }; { delete: app.note, value: false }")]
    [InlineData("{ set: app.id, value: 5 }; stores: { memory: { id: 5 } }; reset; stores: { memory: { id: 9 } }", "memory: { id: 9 }")]
    [InlineData("{ get: app.names, value: [Noor, Tomas, Ines] }")]
    [InlineData("{ get: app.names, value: [A, B, C] }", "loads: { app.names: [{ name: A }, { name: B }, { name: C }] }")]
    [InlineData(
        "{ get: app.age, value: 7 }; given: { env: { AGE: old } }; reset; { get: app.age, error: InvalidValue }",
        "env: { AGE: 7 }"
    )]
    [InlineData("{ get: app.base, error: LoadFailed, cause: NotFound }", "env: { BASE: null }")]
    [InlineData("{ get: app.flags.beta, value: true, calls: { HTTP: 1 } }", "loads: { app.flags: { is_beta: true } }")]
    [InlineData("{ get: app.flags.beta, value: false }", "loads: { app.flags: null }")]
    [InlineData("{ get: app.flags.beta, value: true }", "http: { 'http://flags.invalid/flags': { is_beta: true } }")]
    [InlineData(
        "{ set: app.cart, value: [1] }; stores: { http: { 'http://flags.invalid/cart': [1] } }",
        "http: { 'http://flags.invalid/cart': null }"
    )]
    [InlineData("{ get: app.user.name, value: Noor }; { get: app.names, error: LoadFailed }", "down: [app.names, KVS]")]
    [InlineData("{ get: app.nope, error: KeyNotFound }")]
    public void A_test_passes(string steps, string given = "")
    {
        using var project = new TestProject();
        Assert.Equal("ok   tests/a.test.yml (1 test)\n\n1 passed, 0 failed\n", project.Test(One(steps, given)).Out);
        Assert.Empty(SchemaViolations(One(steps, given).Replace("db: 1", "Db: 1")));
    }

    [Theory]
    [InlineData("{ get: app.user.name, value: Ada }", "", "a.test.yml:5:9", "expected: \"Ada\"\n  actual:   \"Noor\"", "read KVS user:1")]
    [InlineData("{ get: app.id, value: '1' }", "", "actual:   1")]
    [InlineData("{ get: app.id, value: 10 }", "", "actual:   1")]
    [InlineData("{ get: app.user, value: { name: Noor } }", "", "\"theme\": \"light\"")]
    [InlineData("{ get: app.user.name, value: '********' }", "", "Noor")]
    [InlineData("{ get: app.user.pin, value: hunter2y }", "", "They differ in a secret")]
    [InlineData("{ get: app.note, value: null }", "", "actual:   a miss")]
    [InlineData("{ get: app.title, miss: true }", "", "expected: a miss")]
    [InlineData("{ get: app.user.name }", "down: [Db]", "Db is down in this test.", "error LoadFailed: ClientError")]
    [InlineData("{ get: app.user.name, error: LoadFailed, cause: NotFound }", "down: [Db]", "expected: error LoadFailed: NotFound")]
    [InlineData("{ get: app.user.name, calls: { Db: 0 } }", "", "actual:   Db: 1")]
    [InlineData("{ set: app.title, value: X }", "", "has no store")]
    [InlineData("{ get: app.user.name }; stores: { kvs: { 'user:1': null } }", "", "expected: no entry", "\"pin\": \"********\"")]
    [InlineData("{ get: app.flags, error: LoadFailed }", "", "Add `loads: { app.flags: { is_beta: … } }`")]
    [InlineData("{ get: app.cart }", "", "Add `http: { \"http://flags.invalid/cart\": null }`")]
    [InlineData("{ get: app.title }", "loads: { app.flagz: 1 }", "Did you mean `app.flags`?")]
    [InlineData("{ get: app.title }", "loads: { app.title: 1 }", "has no load")]
    [InlineData("{ get: app.title }", "loads: { app.user: 1 }", "is not an object")]
    [InlineData("{ get: app.title }", "down: [Redis]", "Unknown client `Redis`")]
    [InlineData("{ get: app.title }", "files: { ../x.json: 1 }", "outside the root")]
    public void A_test_fails(string steps, string given, params string[] shown)
    {
        using var project = new TestProject();
        var outcome = project.Test(One(steps, given));
        Assert.Equal(1, outcome.Status);
        Assert.All(shown, text => Assert.Contains(text, outcome.Out));
        Assert.DoesNotContain("hunter2", outcome.Out);
    }

    [Theory]
    [InlineData("version: 2\ntests: []", "1:10", "Update Context Engine.")]
    [InlineData("test: []", "1:1", "Did you mean `tests`?")]
    [InlineData("tests: { a: b }", "1:8", "must be a list")]
    [InlineData("tests: [{ name: a }]", "1:17", "no step that can fail")]
    [InlineData("tests: [{ steps: [{ get: app.id }] }]", "1:9", "has no `name`")]
    [InlineData("tests: [{ name: a, steps: [{ gett: app.id }] }]", "1:30", "Did you mean `get`?")]
    [InlineData("tests: [{ name: a, steps: [{ get: app.id, valeu: 1 }] }]", "1:43", "Did you mean `value`?")]
    [InlineData("tests: [{ name: a, steps: [{ get: app.id, value: 1, miss: true }] }]", "1:59", "both `value` and `miss`")]
    [InlineData("tests: [{ name: a, steps: [{ get: app.id, error: LoadFaild }] }]", "1:50", "Did you mean `LoadFailed`?")]
    [InlineData("tests: [{ name: a, steps: [{ exists: app.id }] }]", "1:30", "no expected result")]
    [InlineData("tests: [{ name: a, steps: [{ advance: -1 }] }]", "1:39", "whole number")]
    [InlineData("tests: [{ name: a, steps: [{ stores: {} }] }]", "1:28", "checks nothing")]
    public void An_invalid_file_is_reported_and_fails_the_schema(string yaml, string position, string message)
    {
        using var project = new TestProject();
        var outcome = project.Test(yaml);
        Assert.Equal(1, outcome.Status);
        Assert.Contains($"a.test.yml:{position}\n", outcome.Out);
        Assert.Contains(message, outcome.Out);
        Assert.NotEmpty(SchemaViolations(yaml));
    }

    [Fact]
    public void A_profile_with_real_servers_gets_no_connection()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var at = listener.LocalEndpoint;
        using var project = new TestProject(
            $$""" "env": { "BASE": "http://{{at}}" }, "kvs": { "url": "redis://{{at}}" }, "connections": { "main": "postgres://app@{{at}}/db" }, "timeoutSeconds": 0.5 """
        );
        string[] steps =
        [
            "get: app.user.name",
            "get: app.names",
            "get: app.flags.beta",
            "set: app.cart, value: 1",
            "set: app.user.name, value: A",
        ];
        var tests = steps.Select((step, i) => $"  - {{ name: t{i}, steps: [{{ {step} }}] }}\n");

        var results = project.Test($"tests:\n{string.Concat(tests)}", "--format", "json").Json["tests"].AsArray();

        Assert.All(results.Take(4), result => Assert.StartsWith("Nothing stubs", (string)result["failure"]["message"]));
        Assert.Equal("passed", (string)results[4]["status"]);
        Assert.False(listener.Pending());
        project.Run("eval", "app.flags.beta");
        Assert.True(listener.Pending());
    }

    [Fact]
    public void Tests_see_neither_the_process_nor_each_other_nor_change_the_disk()
    {
        using var project = new TestProject(
            """ "envFile": ".env", "env": { "AGE": "${env:PATH}" }, "connections": { "main": "${env:PATH}" } """
        );
        project.Folder.Write(".env", "BASE=${PATH:-unset}\n");
        project.Folder.Write("note.json", "1");
        project.Folder.Write("path.yml", "value: { _load: { client: Env, pick: PATH } }");
        const string Steps = """
            [{ get: app.base, value: unset }, { get: path.value, error: LoadFailed }, { get: app.age, error: LoadFailed },
                  { get: app.note, value: 1 }, { set: app.note, value: 2 }, { exists: app.user, value: false }, { set: app.user.name, value: A }]
            """;
        var outcome = project.Test($"tests:\n  - name: a\n    steps: &steps {Steps}\n  - name: b\n    steps: *steps\n");
        Assert.EndsWith("2 passed, 0 failed\n", outcome.Out);
        Assert.Equal("1", File.ReadAllText(project.Folder.PathOf("note.json")));

        File.Delete(project.Folder.PathOf(".env"));
        Assert.Contains("Nothing stubs the Db load of `app.names`", project.Test(One("{ get: app.names }")).Out);
    }

    [Fact]
    public void A_script_that_cannot_be_built_is_not_an_expected_outage()
    {
        using var project = new TestProject();
        project.Folder.Write("db.sql", $"ATTACH '{project.Folder.PathOf("other.db")}' AS other;");
        Assert.Contains("db.sql cannot be built.", project.Test(One("{ get: app.names, error: LoadFailed }")).Out);
        Assert.False(File.Exists(project.Folder.PathOf("other.db")));
    }

    [Fact]
    public void Formats_filter_and_coverage()
    {
        using var project = new TestProject();
        var yaml =
            "\uFEFF"
            + (
                One("{ get: app.user.theme, value: light }") + "  - { name: \"Two <&\\e>\", steps: [{ get: app.title, value: 1 }] }\n"
            ).Replace("\n", "\r\n");

        var json = project.Test(yaml, "--format", "json", "--coverage");
        Assert.Empty(Schemas.Violations("test", json.Out));
        Assert.Equal(
            ["store app.user", "load app.user", "default app.user.theme", "default app.title"],
            json.Json["coverage"].AsArray().Where(item => (int)item["hits"] > 0).Select(item => $"{item["kind"]} {item["key"]}")
        );
        var suite = XDocument.Parse(project.Run("test", "--format", "junit", "--coverage").Out).Root.Element("testsuite");
        Assert.Equal(("2", "1"), (suite.Attribute("tests").Value, suite.Attribute("failures").Value));
        Assert.Contains("\"Shop\"", suite.Descendants("failure").Single().Value);

        var text = project.Run("test", "tests/a.test.yml", "--filter", "ONE", "--coverage", "--lcov", "out/lcov.info");
        Assert.Equal(0, text.Status);
        Assert.Contains(
            "Coverage: 1 of 4 stores, 1 of 5 loads, 1 of 3 defaults\n  app.yml:1: the store of `app.id` was not used",
            text.Out
        );
        var lcov = File.ReadAllText(project.Folder.PathOf("out/lcov.info"));
        Assert.StartsWith("SF:app.yml\nDA:1,0\n", lcov);
        Assert.EndsWith("DA:19,0\nLF:12\nLH:3\nend_of_record\n", lcov);
        Assert.Equal(2, project.Run("test", "--filter", "three").Status);
    }

    [Fact]
    public void The_file_chooses_its_set_and_profile_and_files_of_other_tools_are_skipped()
    {
        using var project = new TestProject();
        project.Folder.Write("docker-compose.test.yml", "services: { web: { image: app } }");
        Assert.Equal(2, project.Run("test").Status);
        project.Folder.Write("other/app.yml", "title: Other\nid: { _store: { client: InMemory, key: id } }");
        project.Folder.Write("other/plain.yml", "size: 3");
        var test = One("{ get: app.title, value: Other }; { get: plain.size, value: 3 }");

        Assert.Contains("Add `manifests:` at its top, with one of: ., other.", project.Test(test).Out);
        Assert.Contains("Did you mean `local`?", project.Test($"manifests: other\nprofile: locl\n{test}").Out);
        Assert.Equal(0, project.Test($"manifests: other\nprofile: local\n{test}").Status);
        Assert.Equal(0, CommandLine.Run(project.Folder.PathOf("tests"), "test").Status);
    }

    [Fact]
    public void The_tests_of_the_examples_and_of_the_manual_pass()
    {
        var examples = CommandLine.Run(Repository.PathOf("manifests-examples"), "test");
        Assert.True(examples.Status == 0, examples.Out + examples.Error);

        using var folder = new TempFolder();
        var example = Repository.PathOf("manifests-examples/multi-tenant");
        foreach (var file in Directory.GetFiles(example, "*", SearchOption.AllDirectories))
            folder.Write(Path.GetRelativePath(example, file), File.ReadAllBytes(file));
        var yaml = File.ReadAllText(Repository.PathOf("docs/testing.md")).Split("```yaml")[1].Split("```")[0];
        folder.Write("manual.test.yml", yaml);
        Assert.EndsWith(" passed, 0 failed\n", CommandLine.Run(folder.Path, "test", "manual.test.yml").Out);
        Assert.Empty(SchemaViolations(yaml));
    }
}
