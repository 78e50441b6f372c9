using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces.ManifestTests;

namespace ContextEngine.Cli.Tests.ManifestTests;

/// <summary>A small application with a manifest for each kind of store and load.</summary>
internal sealed class TestProject : IDisposable
{
    public const string Manifest = """
        id: { _store: { client: InMemory, key: id } }
        user:
          _store: { client: KVS, key: "user:${app.id}", ttl: 60, stale: 100 }
          _load: { client: Db, connection: main, table: users, where: "id = ${app.id}", map: { name: name, pin: code, theme: theme } }
          name:
          pin: { _state: { secret: true } }
          theme: light
        names:
          _load: { client: Db, connection: main, table: users, where: "id > 0 ORDER BY id", many: true, pick: name }
        age:
          _state: { type: integer, convert: true }
          _load: { client: Env, pick: AGE }
        base: { _load: { client: Env, pick: BASE } }
        flags:
          _load: { client: HTTP, url: "${app.base}/flags", map: { beta: is_beta } }
          beta: false
        cart: { _store: { client: HTTP, url: "${app.base}/cart" } }
        note: { _store: { client: File, key: note.json } }
        title: Shop

        """;

    public TestProject(
        string profile =
            """ "kvs": { "url": "memory:" }, "env": { "BASE": "http://flags.invalid" }, "connections": { "main": { "driver": "sqlite", "database": "db.sql" } } """
    )
    {
        Folder.Write("app.yml", Manifest);
        Folder.Write(
            "db.sql",
            """
            CREATE TABLE users (id INTEGER PRIMARY KEY, name TEXT, code TEXT, theme TEXT);
            INSERT INTO users VALUES (1, 'Noor', 'hunter2x', NULL), (2, 'Tomas', '42', 'dark'), (3, 'Ines', NULL, NULL);
            """
        );
        Folder.Write("context-engine.json", $$"""{ "profiles": { "local": { "inputs": { "app.id": 1 }, {{profile}} } } }""");
    }

    public TempFolder Folder { get; } = new();

    public static List<string> SchemaViolations(string yaml) =>
        Schemas.Violations("test-file", TestFields.ValueOf(SyntaxTree.Parse(new SourceText(yaml)).Root).ToString());

    /// <summary>A file with one test. Its steps are separated by <c>;</c>.</summary>
    public static string One(string steps, string given = "") =>
        $"tests:\n  - name: one\n    given: {{ {given} }}\n    steps:\n{string.Concat(steps.Split(';').Select(step => $"      - {step.Trim()}\n"))}";

    public Outcome Run(params string[] args) => CommandLine.Run(Folder.Path, args);

    public Outcome Test(string yaml, params string[] args)
    {
        Folder.Write("tests/a.test.yml", yaml);
        return Run(["test", .. args]);
    }

    public void Dispose() => Folder.Dispose();
}
