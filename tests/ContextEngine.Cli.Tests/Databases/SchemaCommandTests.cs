using System.Text.Json.Nodes;
using ContextEngine.Testing.Servers;

namespace ContextEngine.Cli.Tests.Databases;

public class SchemaCommandTests
{
    private const string Manifest = """
        id: 1
        user:
          _load:
            client: Db
            connection: main
            table: users
            where: id = ${app.id}
            map: { name: full_name, mail: email }
          name:
          mail:
        """;

    private const string Users = """
        CREATE TABLE users (id INTEGER PRIMARY KEY, team INTEGER, full_name VARCHAR(40) NOT NULL, email VARCHAR(80), tags JSON, UNIQUE (team, email));
        CREATE INDEX by_name ON users (full_name);
        CREATE VIEW names AS SELECT id, full_name FROM users;
        INSERT INTO users VALUES (1, 1, 'A row of data', NULL, NULL);
        """;

    public static TheoryData<string> Drivers => ["postgres", "mariadb", "mysql", "sqlite"];

    [Theory]
    [MemberData(nameof(Drivers))]
    public void A_pull_saves_the_schema_and_nothing_else_and_check_finds_what_changed(string driver)
    {
        using var project = Project(driver);
        project.Pull();

        var snapshot = project.Snapshot;
        Assert.Empty(Schemas.Violations("db", snapshot));
        var tables = JsonNode.Parse(snapshot)["connections"]["main"]["tables"];
        Assert.True((bool)tables["names"]["view"]);
        Assert.Equal(
            ["email string True", "full_name string False", "id integer False", "tags  True", "team integer True"],
            tables["users"]
                ["columns"]
                .AsObject()
                .Select(column => $"{column.Key} {column.Value["valueType"]} {(bool)column.Value["nullable"]}")
        );
        Assert.Equal(
            """[{"kind":"primary","columns":["id"]},{"kind":"unique","columns":["team","email"]},{"kind":"index","columns":["full_name"]}]""",
            tables["users"]["indexes"].ToJsonString()
        );
        Assert.All(["A row of data", "127.0.0.1", "localhost", SqlServer.User, TestServer.PasswordCore, "test_"], text =>
            Assert.DoesNotContain(text, snapshot)
        );
        Assert.Equal(
            (0, "context-engine.db.json is up to date.\n"),
            (project.Run("schema", "check").Status, project.Run("schema", "check").Out)
        );
        Assert.Empty(project.Check());

        project.Execute("DROP VIEW names; ALTER TABLE users RENAME COLUMN full_name TO name;");
        var drift = project.Run("schema", "check");
        Assert.Equal(1, drift.Status);
        Assert.Contains(
            "  The view `names` was removed.\n  The column `users.full_name` was removed.\n    affects app.user.name\n  The column `users.name` was added.\n",
            drift.Out
        );
        Assert.Equal(snapshot, project.Snapshot);

        project.Pull();
        Assert.Equal(["error unknown-column full_name"], project.Check());
    }

    [Theory]
    [MemberData(nameof(Drivers))]
    public void Live_reports_the_verdict_of_the_server_at_its_cause_and_so_does_an_evaluation(string driver)
    {
        using var project = Project(driver);
        Assert.Equal(0, project.Run("check", "--live").Status);

        foreach (
            var (right, wrong, expected) in new[]
            {
                ("full_name", "fullname", "unknown-column fullname"),
                ("table: users", "table: userz", "unknown-table userz"),
                ("id = ${app.id}", "lower(emial) = 'a'", "unknown-column emial"),
                ("id = ${app.id}", "id IN (SELECT id FROM nowhere)", "unknown-table nowhere"),
                ("id = ${app.id}", "id = 1 2", "invalid-where id = 1 2"),
            }
        )
        {
            var text = Manifest.Replace(right, wrong);
            project.Folder.Write("app.yml", text);
            Assert.Empty(project.Check());
            Assert.Equal([$"error {expected}"], project.Check("--live"));
            var at = project.Run("eval", "app.user", "--format", "json").Json["error"]["location"];
            Assert.Equal(
                expected.Split(' ', 2)[1],
                text.Split('\n')[(int)at["line"] - 1][((int)at["column"] - 1)..((int)at["endColumn"] - 1)]
            );
        }
    }

    [Fact]
    public void Live_does_not_run_the_query()
    {
        using var project = Project("postgres");
        project.Folder.Write("app.yml", Manifest.Replace("id = ${app.id}", "id = 1 / (id - 1)"));

        Assert.Contains("division by zero", project.Run("eval", "app.user").Error);
        Assert.Equal(0, project.Run("check", "--live").Status);
    }

    [Fact]
    public void The_order_of_migrations_does_not_change_the_bytes()
    {
        using var one = Project("postgres", "CREATE TABLE a (x INT UNIQUE, y INT UNIQUE); CREATE TABLE b (z TEXT);");
        using var other = Project(
            "postgres",
            "CREATE TABLE b (z TEXT); CREATE TABLE a (y INT CONSTRAINT k UNIQUE); ALTER TABLE a ADD x INT UNIQUE;"
        );
        one.Pull();
        other.Pull();

        Assert.Equal(one.Snapshot, other.Snapshot);
    }

    [Fact]
    public void PostgreSQL_has_schemas_comments_and_keys_on_expressions()
    {
        using var project = Project(
            "postgres",
            """
            CREATE SCHEMA billing; CREATE TABLE billing.users (id INT, full_name TEXT, email TEXT, gone BOOLEAN);
            CREATE UNIQUE INDEX ON billing.users (id, lower(email)) INCLUDE (full_name) WHERE NOT gone;
            COMMENT ON COLUMN billing.users.email IS 'Für "Post"';
            """
        );
        project.Pull();

        Assert.Contains("""{ "kind": "unique", "columns": ["id", null], "partial": true }""", project.Snapshot);
        Assert.Contains(""" "comment": "Für \"Post\"" }""", project.Snapshot);
        Assert.Contains("Did you mean `billing.users`?", project.Run("check").Out);

        project.Connect(("main", project.Url + "?schema=billing"));
        project.Pull();
        Assert.Empty(project.Check("--live"));
    }

    [Fact]
    public void An_unreachable_connection_keeps_its_entry_and_no_message_has_its_password()
    {
        using var project = Project("postgres");
        project.Folder.Write("local.sql", "CREATE TABLE old (id INT);");
        project.Connect(("main", project.Url), ("local", "sqlite:local.sql"));
        project.Pull();
        project.Folder.Write("local.sql", "CREATE TABLE fresh (id INT);");
        project.Connect(("main", project.Url.Replace(TestServer.PasswordCore, "wrong-secret")), ("local", "sqlite:local.sql"));

        foreach (var outcome in new[] { project.Run("schema", "pull"), project.Run("schema", "check"), project.Run("check", "--live") })
        {
            Assert.Equal(1, outcome.Status);
            Assert.Contains("`main`", outcome.Error);
            Assert.DoesNotContain("wrong-secret", outcome.Out + outcome.Error);
        }
        var connections = JsonNode.Parse(project.Snapshot)["connections"];
        Assert.Equal(["fresh"], connections["local"]["tables"].AsObject().Select(table => table.Key));
        Assert.NotNull(connections["main"]["tables"]["users"]);
    }

    [Fact]
    public void A_url_in_a_manifest_is_filed_without_its_host_or_password()
    {
        using var project = Project("postgres");
        project.Connect();
        project.Folder.Write("app.yml", Manifest.Replace("main", $"'{project.Url}'").Replace("full_name", "fullname"));
        project.Pull();

        Assert.Matches("^inline:[0-9a-f]{8}$", JsonNode.Parse(project.Snapshot)["connections"].AsObject().Single().Key);
        Assert.Contains("error unknown-column fullname", project.Check());

        // Another password is the same database, and another search path is not.
        var manifest = File.ReadAllText(project.Folder.PathOf("app.yml"));
        project.Folder.Write("app.yml", manifest.Replace(TestServer.PasswordCore, "rotated"));
        Assert.Contains("error unknown-column fullname", project.Check());
        project.Folder.Write("app.yml", manifest.Replace(project.Url, project.Url + "?schema=other"));
        Assert.DoesNotContain("error unknown-column fullname", project.Check());
    }

    [Fact]
    public void A_pull_keeps_the_entries_of_other_sets_and_drops_those_of_none()
    {
        using var project = Project("sqlite");
        project.Folder.Write("context-engine.db.json", """{"version": 1, "connections": {"unused": {"driver": "mysql", "tables": {}}}}""");
        project.Folder.Write("a/app.yml", Manifest);
        project.Folder.Write("b/app.yml", Manifest.Replace("main", "${app.url}") + "\nurl: sqlite:shop.db");

        Assert.Equal(0, project.Run("schema", "pull", "-m", "a").Status);
        Assert.Equal(["${app.url}", "main"], JsonNode.Parse(project.Snapshot)["connections"].AsObject().Select(entry => entry.Key));
    }

    [Fact]
    public void A_pull_replaces_a_merge_conflict_but_not_a_later_version()
    {
        using var project = Project("sqlite");
        project.Folder.Write("context-engine.db.json", "{\n<<<<<<< HEAD\n");
        Assert.Contains("has a merge conflict", project.Run("check").Out);
        Assert.Contains("context-engine.db.json:2: The schema snapshot has a merge conflict.", project.Run("schema", "check").Error);
        project.Pull();

        project.Folder.Write("context-engine.db.json", """{"version": 2}""");
        Assert.Equal((1, """{"version": 2}"""), (project.Run("schema", "pull").Status, project.Snapshot));
    }

    [Fact]
    public void Two_thousand_tables_are_pulled_with_progress()
    {
        using var project = Project(
            "postgres",
            Users + "DO $$ BEGIN FOR i IN 1..1998 LOOP EXECUTE format('CREATE TABLE t%s (a INT, b INT)', i); END LOOP; END $$;"
        );

        var pull = project.Run("schema", "pull");
        Assert.Contains("Reading main: 0 of 2,000 tables\n", pull.Error);
        Assert.StartsWith("main: 1,999 tables, 1 view\n", pull.Out);
        Assert.Empty(project.Check());
    }

    [Fact]
    public void The_example_ships_the_snapshot_of_its_databases() =>
        Assert.Equal(
            "context-engine.db.json is up to date.\n",
            CommandLine.Run(Repository.PathOf("manifests-examples/multi-tenant"), "schema", "check").Out
        );

    [Theory]
    [InlineData("schema", "`schema` needs a command: pull or check.")]
    [InlineData("schema pul", "Did you mean `pull`?")]
    [InlineData("schema pull --nope", "See `context-engine schema pull --help`.")]
    public void A_usage_error_names_the_subcommands(string line, string expected) =>
        Assert.Contains(expected, CommandLine.Run(Repository.PathOf("manifests-examples/multi-tenant"), line.Split(' ')).Error);

    [Fact]
    public void Types_uses_columns_only_when_asked()
    {
        using var project = Project("sqlite");
        project.Folder.Write("app.yml", Manifest.Replace("mail: email", "mail: email, team: team") + " 0");
        var before = project.Run("types", "--lang", "typescript").Out;
        project.Pull();

        Assert.Equal(before, project.Run("types", "--lang", "typescript").Out);
        var typed = project.Run("types", "--lang", "typescript", "--column-types").Out;
        Assert.All([@"name\??: string", @"team\??: number", @"mail\??: unknown"], field => Assert.Matches(field, typed));
        project.Folder.Write("context-engine.db.json", "{");
        Assert.Equal((1, ""), (project.Run("types", "--column-types").Status, project.Run("types", "--column-types").Out));
    }

    [Fact]
    public void Types_takes_the_columns_of_the_profile_in_the_variable()
    {
        using var project = Project("sqlite");
        project.Folder.Write("shop.sql", Users);
        project.Folder.Write("context-engine.json", """{"profiles": {"a": {}, "b": {"connections": {"main": "sqlite:shop.sql"}}}}""");
        var commandLine = new CommandLine(project.Folder.Path) { Variables = { ["CONTEXT_ENGINE_PROFILE"] = "b" } };

        Assert.Matches(@"name\??: string", commandLine.With("types", "--lang", "typescript", "--column-types").Out);
    }

    [Fact]
    public void A_table_without_a_name_does_not_stop_the_live_check_of_other_loads()
    {
        using var project = Project("sqlite");
        project.Folder.Write(
            "app.yml",
            "shard: { _store: { client: InMemory, key: shard } }\n"
                + "first: { _load: { client: Db, connection: main, table: 'users_${shard}', pick: id } }\n"
                + Manifest.Replace("full_name", "fullname")
        );

        Assert.Contains("error unknown-column fullname", project.Check("--live"));
        Assert.Contains("The query of `app.first` was not checked. `app.shard` has no usable value.", project.Run("check", "--live").Error);
    }

    private static DatabaseProject Project(string driver, string script = Users)
    {
        var project = new DatabaseProject(driver, script);
        project.Folder.Write("app.yml", Manifest);
        return project;
    }
}
