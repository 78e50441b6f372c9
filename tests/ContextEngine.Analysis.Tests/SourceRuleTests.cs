namespace ContextEngine.Analysis.Tests;

/// <summary>The rules about connections, variables, data files, inputs and declared types.</summary>
public class SourceRuleTests
{
    private const string Profiles = """

        # context-engine.json
        { "profiles": {
            "local": { "envFile": ".env", "env": { "LOG_LEVEL": "info" }, "connections": { "main": "${env:DATABASE_URL}" } },
            "staging": { "connections": { "shard1": "postgres://db.example/a" } } } }
        # .env
        export APP_NAME=hunter2
        DB_HOST="two
        NOT_A_NAME=lines"
        # .env.example
        Copy this file.
        REGION_EU_URL=
        """;

    private const string Data = """

        # data/site.json
        { "banner": "hunter2", "limits": { "users": 5, "ratio": 0.5 }, "a.b": 1, "tags": ["x"], "later": null, "since": "2030-01-31" }
        # data/en.json
        [{ "title": "First" }, { "other": 1 }]
        # data/none.json
        []
        """;

    [Theory]
    [InlineData("APP_NAME", null, null)]
    [InlineData("LOG_LEVEL", null, null)]
    [InlineData("DATABASE_URL", null, null)]
    [InlineData("REGION_EU_URL", null, null)]
    [InlineData("APP_NMAE", "Warning", "APP_NAME")]
    [InlineData("app_name", "Warning", "APP_NAME")]
    [InlineData("APPNAME", "Warning", "APP_NAME")]
    [InlineData("DATABSE_ULR", "Warning", "DATABASE_URL")]
    [InlineData("DB_PORT", "Info", null)]
    [InlineData("DB_HOST2", "Info", null)]
    [InlineData("DB_HOST_RO", "Info", null)]
    [InlineData("REGION_US_URL", "Info", null)]
    [InlineData("NOT_A_NAME", "Info", null)]
    public void A_variable_is_a_warning_only_if_it_looks_like_a_typo(string name, string severity, string fix) =>
        AssertFinds($"a:\n  _load: {{client: Env, map: {{b: {name}}}}}\n  b:{Profiles}", "unknown-variable", severity, name, fix);

    [Theory]
    [InlineData("main", null, null)]
    [InlineData("shard1", null, null)]
    [InlineData("postgres://db.example/shop", null, null)]
    [InlineData("Host=db.example;Database=shop", null, null)]
    [InlineData("mian", "Warning", "main")]
    [InlineData("Main", "Warning", "main")]
    [InlineData("shard2", "Info", null)]
    [InlineData("warehouse", "Info", null)]
    public void A_connection_may_come_from_any_profile(string name, string severity, string fix) =>
        AssertFinds(DbLoad(name) + Profiles, "unknown-connection", severity, name, fix);

    [Fact]
    public void A_project_that_declares_nothing_gets_no_guesses() =>
        Assert.Empty(Checks.Of(DbLoad("main") + "\nc:\n  _load: {client: Env, map: {d: ANY}}\n  d:\n# context-engine.json\n{}"));

    [Theory]
    [InlineData("{driver: postgres, database: shop}", "connection", null)]
    [InlineData("{database: shop, host: ''}", "connection", null)]
    [InlineData("{driver: sqlite}", "connection", null)]
    [InlineData("postgres:///shop", "connection", null)]
    [InlineData("mysql://app@:3306/shop", "connection", null)]
    [InlineData("{driver: postgers, host: h}", "postgers", "postgres")]
    [InlineData("mysq://h/shop", "mysq://h/shop", "mysql")]
    [InlineData("{driver: '${app.x}', database: shop}", null, null)]
    [InlineData("{Host: '${app.x}'}", null, null)]
    [InlineData("{driver: mysql, unix_socket: /run/db.sock}", null, null)]
    [InlineData("postgres:///shop?host=/run/db", null, null)]
    [InlineData("postgres://${app.x}/shop", null, null)]
    [InlineData("${app.x}://h/shop", null, null)]
    [InlineData("{driver: oracle} # context-engine: ignore[invalid-value]", null, null)]
    public void A_connection_needs_a_host_and_a_known_driver(string connection, string at, string fix) =>
        AssertFinds(DbLoad(connection) + "\nx: text", "invalid-connection", at is null ? null : "Warning", at, fix);

    [Theory]
    [InlineData("data/site.json", null, null, null)]
    [InlineData("./data/site.json", null, null, null)]
    [InlineData("data/${app.x}.json", null, null, null)]
    [InlineData("${app.x}/site.json", null, null, null)]
    [InlineData("../elsewhere.json", "Warning", "..", null)]
    [InlineData("data/sites.json", "Warning", "sites.json", "site.json")]
    [InlineData("data/Site.json", "Warning", "Site.json", "site.json")]
    [InlineData("dtaa/${app.x}.json", "Warning", "dtaa", "data")]
    [InlineData("data/es.json", "Info", "es.json", null)]
    [InlineData("mounted/keys.json", "Info", "mounted", null)]
    public void A_file_is_reported_at_its_first_missing_segment(string path, string severity, string at, string fix) =>
        AssertFinds($"x: text\na:\n  _load: {{client: File, key: '{path}'}}{Data}", "missing-file", severity, at, fix);

    [Theory]
    [InlineData("""{"profiles": {"a": {"fileRoot": "data"}}}""", 0)]
    [InlineData("""{"profiles": {"a": {"fileRoot": "${env:ROOT}"}}}""", 0)]
    [InlineData("""{"profiles": {"a": {"fileRoot": "absent"}}}""", 0)]
    [InlineData("""{"profiles": {"a": {"fileRoot": "data"}, "b": {}}}""", 0)]
    [InlineData("""{"profiles": {"a": {"fileRoot": "data"}, "b": {}}, "defaultProfile": "b"}""", 1)]
    public void Files_are_looked_up_only_under_a_known_root(string configuration, int count) =>
        Assert.Equal(
            count,
            Checks.Of($"a:\n  _load: {{client: File, key: site.json}}{Data}\n# context-engine.json\n{configuration}").Count
        );

    [Theory]
    [InlineData("site", "limits.users", null, null)]
    [InlineData("site", "a.b", null, null)]
    [InlineData("site", "later.anything", null, null)]
    [InlineData("none", "anything", null, null)]
    [InlineData("en", "title", null, null)]
    [InlineData("en", "other", "other", null)]
    [InlineData("site", "baner", "baner", "banner")]
    [InlineData("site", "limit.users", "limit", "limits")]
    [InlineData("site", "limits.usres", "usres", "users")]
    [InlineData("site", "tags.0", "0", null)]
    public void A_field_is_looked_up_as_the_engine_does(string file, string source, string at, string fix) =>
        AssertFinds(FileLoad(file, source) + Data, "unknown-field", at is null ? null : "Warning", at, fix);

    [Theory]
    [InlineData("limits.users", "integer", null)]
    [InlineData("limits.users", "float", null)]
    [InlineData("since", "datetime", null)]
    [InlineData("later", "boolean", null)]
    [InlineData("limits.ratio", "integer", "float")]
    [InlineData("banner", "datetime", "string")]
    [InlineData("tags", "string", "list")]
    public void A_declared_type_is_compared_with_the_data_file(string source, string type, string fix) =>
        AssertFinds(
            $"{FileLoad("site", source)}\n    _state: {{type: {type}}}{Data}",
            "type-mismatch",
            fix is null ? null : "Warning",
            type,
            fix
        );

    [Theory]
    [InlineData("float", "1", null)]
    [InlineData("integer", "2.0", null)]
    [InlineData("datetime", "2030-01-31", null)]
    [InlineData("integer", "null", null)]
    [InlineData("integer", "'${app.x}'", null)]
    [InlineData("string", "'${app.x}'", "integer")]
    [InlineData("integer", "'${app.x}0'", "string")]
    [InlineData("integer", "'5'", "5")]
    [InlineData("string", "5", "\"5\"")]
    [InlineData("boolean", "yes", "string")]
    [InlineData("string", "[a]", "list")]
    public void A_declared_type_is_compared_with_the_default(string type, string value, string fix) =>
        AssertFinds(
            $"x: 1\na:\n  _store: {{client: InMemory, key: a}}\n  _state: {{type: {type}, default: {value}}} # context-engine: ignore[not-portable]",
            "type-mismatch",
            fix is null ? null : "Warning",
            value,
            fix
        );

    [Theory]
    [InlineData("string", null)]
    [InlineData("datetime", null)]
    [InlineData("boolean", "Info")]
    public void A_variable_is_always_a_string(string type, string severity) =>
        AssertFinds(
            $"a:\n  _load: {{client: Env, map: {{b: B}}}}\n  b:\n    _state: {{type: {type}}}",
            "type-mismatch",
            severity,
            type,
            "string"
        );

    [Theory]
    [InlineData("client: File, key: data/site.json, pick: banner", "type: string", null)]
    [InlineData("client: File, key: data/site.json, pick: banner", "type: integer", "type-mismatch")]
    [InlineData("client: File, key: data/site.json, pick: baner", "type: string", "unknown-field")]
    [InlineData("client: File, key: data/en.json, pick: title, many: true", "type: list", null)]
    [InlineData("client: Env, pick: APP_NMAE", "type: string", "unknown-variable")]
    [InlineData("client: Env, pick: APP_NAME", "type: integer, convert: true", null)]
    public void Pick_many_and_convert_change_what_is_compared(string load, string state, string code) =>
        Assert.Equal(
            code is null ? [] : [code],
            Checks
                .Of($"a:\n  _load: {{{load}}}\n  _state: {{{state}}}{Data}{Profiles}")
                .Select(found => found.Code)
                .Except(["not-portable"])
        );

    [Theory]
    [InlineData("request.user.id", null)]
    [InlineData("request.user", null)]
    [InlineData("reqest.user.id", "request.user.id")]
    [InlineData("request.usr.ID", "request.user.id")]
    [InlineData("user.id", "request.user.id")]
    public void An_input_must_name_a_key(string input, string fix) =>
        AssertFinds(
            $"# request.yml\nuser:\n  id: 1\n# context-engine.json\n{{\"profiles\": {{\"a\": {{\"inputs\": {{\"{input}\": 1}}}}}}}}",
            "unknown-input",
            fix is null ? null : "Warning",
            input,
            fix
        );

    [Fact]
    public void The_connections_and_documents_of_a_configuration_are_checked_in_it() =>
        Checks.Expect(
            """
            a: 1
            # schema.sql
            # context-engine.json
            { "apis": { "https://api.example": "absent.json" },
                                                ^^^^^^^^^^^ missing-file
              "profiles": { "local": { "connections": {
                "main": "sqlite:shema.sql",
                                ^^^^^^^^^ missing-file
                "old": { "driver": "oracle", "host": "h" },
                 ^^^ invalid-connection
                "new": { "driver": "postgres", "host": "" } } } } }
            """
        );

    /// <summary>Asserts that the only diagnostic has this code, severity, text and first fix, or that there is none if severity is null.</summary>
    internal static void AssertFinds(string text, string code, string severity, string at, string fix)
    {
        var fixture = new Fixture(text);
        var found = Checks.Of(fixture);
        Assert.Equal(
            severity is null ? [] : [(code, severity, at, fix)],
            found.Select(diagnostic =>
                (
                    diagnostic.Code,
                    diagnostic.Severity.ToString(),
                    fixture.TextOf(FixtureSources.FileNameOf(diagnostic.Location))[diagnostic.Span].ToString(),
                    diagnostic.Fixes.OfType<QuickFix.Replace>().FirstOrDefault()?.NewText
                )
            )
        );
        Assert.All(found, diagnostic => Assert.DoesNotContain("hunter2", diagnostic.FullMessage));
    }

    private static string DbLoad(string connection) =>
        $"a:\n  _load:\n    client: Db\n    connection: {connection}\n    table: t\n    where: id = 1\n    map: {{b: b}}\n  b:";

    private static string FileLoad(string file, string source) =>
        $"a:\n  _load: {{client: File, key: data/{file}.json, map: {{b: {source}}}}}\n  b:";
}
