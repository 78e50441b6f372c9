using System.Text.RegularExpressions;

namespace ContextEngine.Cli.Tests;

public sealed partial class EvalTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public EvalTests()
    {
        _folder.Write(
            "context-engine.json",
            """
            {"defaultProfile": "one", "profiles": {
              "one": {"inputs": {"shop.id": 1}, "kvs": {"url": "memory:"}, "fileRoot": "data",
                      "connections": {"main": {"driver": "sqlite", "database": "shop.sql"}}},
              "two": {"inputs": {"shop.id": 2}},
              "three": {"inputs": {"shop.id": 3}}}}
            """
        );
        _folder.Write(
            "shop.sql",
            "create table users (id integer, name text, token text); insert into users values (1, '愛子 😀', 'hunter2');"
        );
        _folder.Write(
            "m/shop.yml",
            """
            id:
            header: {_load: {client: InMemory, key: h}}
            note: {_store: {client: File, key: note.json}}
            user:
              _store: {client: KVS, key: "user:${id}", ttl: 60}
              _load: {client: Db, connection: main, table: users, where: "id = ${id}", map: {name: name, token: token}}
              name:
              token:
            hello: "Hello ${shop.user.name}"
            """
        );
        Directory.CreateDirectory(_folder.PathOf("data"));
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_value_is_JSON_with_its_secrets_masked()
    {
        Assert.Equal(new(0, "{\n  \"name\": \"愛子 😀\",\n  \"token\": \"********\"\n}\n", ""), Eval("shop.user"));
        Assert.DoesNotContain("hunter2", Eval("shop.user", "--format", "json").Out + Eval("shop.user", "--trace").Out);
        Assert.Equal("\"hunter2\"\n", Eval("shop.user.token", "--reveal").Out);
        Assert.Equal(new(0, "(miss)\n", ""), Eval("shop.note"));
    }

    [Fact]
    public void The_trace_is_a_tree_with_times() =>
        Assert.Equal(
            """
            T shop.hello = "Hello 愛子 😀" (computed)
            T └─ shop.user.name = "愛子 😀"
                 ├─ shop.id = 1 (input)
            T    ├─ read KVS user:1 → miss
                 ├─ shop.id = 1 (input)
            T    ├─ load Db SELECT name, token FROM users WHERE id = ? with [1] → hit
            T    └─ write KVS user:1 → dry run, would write {"name": "愛子 😀", "token": "********"} (TTL 60 s)

            "Hello 愛子 😀"

            """,
            Times().Replace(Eval("shop.hello", "--trace").Out, time => time.Value.Contains("ms") ? "T " : "  ")
        );

    [Fact]
    public void An_error_shows_its_line_and_its_chain()
    {
        var outcome = Eval("shop.hello", "--input", "shop.id=9");
        Assert.Equal((1, ""), (outcome.Status, outcome.Out));
        Assert.StartsWith("error[LoadFailed: NotFound]: ", outcome.Error);
        Assert.Contains(" --> m/shop.yml:6:3\n  |\n6 |   _load: {client: Db,", outcome.Error);
        Assert.Contains("\n  |   ^^^^^\n  = chain: shop.hello → shop.user.name\n", outcome.Error);
        Assert.Contains("= help: Did you mean `shop.user.name`?", Eval("shop.usr.name").Error);
    }

    [Theory]
    [InlineData("shop.hello", "shop.id=1", "value")]
    [InlineData("shop.hello", "shop.id=9", "error")]
    [InlineData("shop.note", "shop.id=1", "miss")]
    [InlineData("", "shop.id=1", "error")]
    public void Json_matches_its_schema(string key, string input, string status)
    {
        var outcome = Eval(key, "--input", input, "--format", "json");
        Assert.Empty(Schemas.Violations("eval", outcome.Out));
        Assert.Equal((status, status == "error" ? 1 : 0, ""), ((string)outcome.Json["status"], outcome.Status, outcome.Error));
    }

    [Fact]
    public void A_flag_overrides_the_variable_which_overrides_the_file()
    {
        var withVariable = new CommandLine(_folder.Path) { Variables = { ["CONTEXT_ENGINE_PROFILE"] = "two" } };
        Assert.Equal(
            ["1\n", "2\n", "3\n", "4\n"],
            [
                Eval("shop.id").Out,
                withVariable.With("eval", "shop.id").Out,
                withVariable.With("eval", "shop.id", "--profile", "three").Out,
                Eval("shop.id", "--input", "shop.id=4").Out,
            ]
        );
    }

    [Theory]
    [InlineData("7", "7")]
    [InlineData("\"7\"", "\"7\"")]
    [InlineData("007", "\"007\"")]
    [InlineData("a=b", "\"a=b\"")]
    [InlineData("", "\"\"")]
    [InlineData("[]", "[]")]
    [InlineData("\e[2J", "\"\\u001b[2J\"")]
    public void A_flags_value_is_JSON_if_it_parses_and_else_text(string written, string printed) =>
        Assert.Equal(printed + "\n", Eval("shop.header", "--memory", "other=1", "--memory", $"h={written}").Out);

    [Theory]
    [InlineData("--input", "id=1", "Did you mean `shop.id`?")]
    [InlineData("--input", "shop.id", "expects KEY=VALUE")]
    [InlineData("--profile", "tow", "Did you mean `two`?")]
    [InlineData("-m", "data", "No manifests were found in data.")]
    public void An_invalid_flag_value_is_a_usage_error(string flag, string value, string message)
    {
        var outcome = Eval("shop.id", flag, value);
        Assert.Equal((2, ""), (outcome.Status, outcome.Out));
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public void Among_several_sets_one_must_be_named()
    {
        _folder.Write("m/deeper/shop.yml", "id: {_state: {default: 5}}\nother: 6");
        Assert.Equal(
            new(2, "", "error: There are 2 manifest sets under the working folder.\n  help: Choose one with -m: m, m/deeper.\n"),
            Eval("shop.id")
        );
        Assert.Equal(["1\n", "6\n"], [Eval("shop.id", "-m", "m").Out, Eval("shop.other", "-m", "m/deeper/shop.yml").Out]);
    }

    [Fact]
    public void Without_a_configuration_all_but_KVS_works_from_the_manifests_folder()
    {
        File.Delete(_folder.PathOf("context-engine.json"));
        _folder.Write("m/note.json", "5");
        _folder.Write("m/plain.yml", "x: ${shop.note}");
        Assert.Equal(["5\n", "5\n"], [Eval("shop.note").Out, Eval("plain.x").Out]);
        Assert.Equal("ClientNotConfigured", (string)Repl("set shop.user {}", "--input", "shop.id=1").Json["error"]["cause"]);
    }

    [Fact]
    public void A_secret_variable_stays_masked_in_the_profile_value_that_it_fills()
    {
        _folder.Write(
            "context-engine.json",
            """
            {"profiles": {"one": {"env": {"API_TOKEN": "abc", "NAME": "n"},
              "inputs": {"shop.id": "${env:API_TOKEN}"}, "memory": {"h": "${env:NAME}:${env:API_TOKEN}"}}}}
            """
        );
        Assert.Equal(["\"********\"\n", "\"n:********\"\n"], [Eval("shop.id").Out, Eval("shop.header").Out]);
        Assert.Equal("\"n:abc\"\n", Eval("shop.header", "--reveal").Out);
    }

    [Fact]
    public void A_mapped_header_and_a_written_connection_string_are_masked()
    {
        _folder.Write(
            "m/web.yml",
            "who: {_load: {client: InMemory, key: h, map: {a: Authorization}}}\nado: \"Host=${nope};Password=hunter2\""
        );
        Assert.Equal("{\n  \"a\": \"********\"\n}\n", Eval("web.who", "--memory", """h={"Authorization": "Basic abc"}""").Out);
        Assert.Contains("2 | ado: \"Host=${nope};Password=********\"\n", CommandLine.Run(_folder.Path, "check").Out);
    }

    [Fact]
    public void A_file_root_that_does_not_exist_gets_a_warning()
    {
        Directory.Delete(_folder.PathOf("data"));
        var outcome = Eval("shop.note");
        Assert.Equal((0, "(miss)\n"), (outcome.Status, outcome.Out));
        Assert.StartsWith("warning: The File client's folder data does not exist, so no file will be found.", outcome.Error);
    }

    [Fact]
    public void An_env_file_and_a_script_may_end_their_lines_with_CR()
    {
        _folder.Write(
            "context-engine.json",
            """{"profiles": {"one": {"envFile": ".env", "inputs": {"shop.id": "${env:A}${env:B}${env:C}"}}}}"""
        );
        _folder.Write(".env", "# a comment\rA=1\rB=2\rC=3");
        _folder.Write("cr.sql", "-- a comment\rcreate table t (a);\rinsert into t values (4);");
        _folder.Write("m/db.yml", "row: {_load: {client: Db, connection: 'sqlite:cr.sql', table: t, map: {a: a}}, a: null}");
        Assert.Equal("4\n", Eval("db.row.a").Out);
        Assert.Equal("\"123\"\n", Eval("shop.id").Out);
    }

    [Theory]
    [InlineData("```json\n1\n```", "Markdown code fence at line 1, column 1")]
    [InlineData("{\"a\": NaN}", "unquoted word at line 1, column 7")]
    [InlineData("[-Infinity]", "unquoted word at line 1, column 3")]
    public void Invalid_JSON_in_a_file_is_explained(string text, string cause)
    {
        _folder.Write("data/note.json", text);
        Assert.Contains(cause, Eval("shop.note").Error);
    }

    [Fact]
    public void Quotes_and_control_characters_are_escaped_as_in_JSON()
    {
        const string Json = """
            "a\"b\\c\n\r\t\u001b"
            """;
        _folder.Write("data/note.json", Json);
        Assert.Equal(Json + "\n", Eval("shop.note").Out);
    }

    [Fact]
    public void The_trace_warns_of_a_file_root_that_does_not_exist()
    {
        Directory.Delete(_folder.PathOf("data"));
        var outcome = Eval("shop.note", "--trace");
        Assert.Contains("warning: The File client's folder data does not exist", outcome.Out + outcome.Error);
    }

    [Fact]
    public void A_key_that_a_file_lacks_quotes_no_line() =>
        Assert.Contains(" --> m/shop.yml:1:1\n  = key: shop.helo\n", Eval("shop.helo").Error);

    [GeneratedRegex(@"^(?: *\d+\.\d ms  | {11})", RegexOptions.Multiline)]
    private static partial Regex Times();

    private Outcome Eval(params string[] args) => CommandLine.Run(_folder.Path, ["eval", .. args]);

    private Outcome Repl(string input, params string[] args) =>
        new CommandLine(_folder.Path) { Input = input }.With(["repl", "--format", "json", .. args]);
}
