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
            T shop.hello = "Hello 愛子 😀" (default)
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
    public void Json_fits_its_schema(string key, string input, string status)
    {
        var outcome = Eval(key, "--input", input, "--format", "json");
        Assert.Empty(Schemas.Violations("eval", outcome.Out));
        Assert.Equal((status, status == "error" ? 1 : 0, ""), ((string)outcome.Json["status"], outcome.Status, outcome.Error));
    }

    [Fact]
    public void A_flag_beats_the_variable_which_beats_the_file()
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
    [InlineData("--input", "shop.id", "takes KEY=VALUE")]
    [InlineData("--profile", "tow", "Did you mean `two`?")]
    [InlineData("-m", "data", "No manifests were found in data.")]
    public void A_flag_that_names_nothing_is_wrong_use(string flag, string value, string message)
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
    public void The_repl_answers_each_command_with_one_line_and_writes_only_when_told()
    {
        const string Script =
            "# a comment\r\nset shop.note {\"a\": [1, 2]}\r\n\r\nreset\nget shop.note\nsetex shop.user.name 5 \"x y\"\nexists \"shop.user\"\ndelete shop.user";
        var outcome = Repl(Script);
        Assert.Equal(
            ["true", "true", """{"a":[1,2]}""", "true", "true", "true"],
            outcome.JsonLines.Select(line => line["value"].ToJsonString())
        );
        Assert.All(outcome.JsonLines, line => Assert.Empty(Schemas.Violations("eval", line.ToJsonString())));
        Assert.Equal((0, ""), (outcome.Status, outcome.Error));
        Assert.Empty(Directory.GetFileSystemEntries(_folder.PathOf("data")));
        Repl(Script, "--write");
        Assert.Contains("\"a\"", File.ReadAllText(_folder.PathOf("data/note.json")));
    }

    [Theory]
    [InlineData("gte shop.id", "Did you mean `get`?")]
    [InlineData("get", "too little")]
    [InlineData("get shop.id shop.id", "too much")]
    [InlineData("set shop.note", "too little")]
    [InlineData("set shop.note hunter2", "not JSON")]
    [InlineData("setex shop.note 0 1", "above 0")]
    [InlineData("setex shop.note 99999999999999999999 1", "above 0")]
    [InlineData("reset now", "nothing after it")]
    public void The_repl_goes_on_after_a_bad_line(string line, string message)
    {
        var outcome = Repl($"{line}\nget shop.id\n");
        Assert.Contains(message, (string)outcome.JsonLines[0]["error"]["message"]);
        Assert.DoesNotContain("hunter2", outcome.Out);
        Assert.Equal((1, 1), ((int)outcome.JsonLines[1]["value"], outcome.Status));
    }

    [GeneratedRegex(@"^(?: *\d+\.\d ms  | {11})", RegexOptions.Multiline)]
    private static partial Regex Times();

    private Outcome Eval(params string[] args) => CommandLine.Run(_folder.Path, ["eval", .. args]);

    private Outcome Repl(string input, params string[] args) =>
        new CommandLine(_folder.Path) { Input = input }.With(["repl", "--format", "json", .. args]);
}
