namespace ContextEngine.Cli.Tests;

public sealed class ReplTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public ReplTests()
    {
        _folder.Write("context-engine.json", """{"profiles": {"local": {"kvs": {"url": "memory:"}, "inputs": {"shop.given": 1}}}}""");
        _folder.Write(
            "shop.yml",
            """
            given:
            id: {_store: {client: InMemory, key: id}}
            note: {_store: {client: File, key: note.json}}
            cart:
              _store: {client: KVS, key: "cart:${id}", ttl: 60}
              item:
              token:
              size: 1
            two words: 2
            """
        );
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_file_of_defaults_is_read_although_no_manifest_refers_to_it()
    {
        _folder.Write("tables.yml", "users: members");
        _folder.Write("unrelated.yml", "broken: [");
        Assert.Contains("members", Json("get tables.users").Out);
    }

    [Fact]
    public void Each_command_gives_one_line_of_JSON()
    {
        var outcome = Json(
            "# a comment\r\nset shop.id 7\r\n\r\nreset\n  get\tshop.id  \nget \"shop.two words\"\nexists shop.note\nget shop.note"
        );
        Assert.Equal(["true", "true", "7", "2", "false", null], outcome.JsonLines.Select(line => line["value"]?.ToJsonString()));
        Assert.All(outcome.JsonLines, line => Assert.Empty(Schemas.Violations("eval", line.ToJsonString())));
        Assert.Equal((0, ""), (outcome.Status, outcome.Error));
    }

    [Fact]
    public void Reset_empties_the_cache_but_keeps_the_clients_and_the_inputs()
    {
        var lines = Json(
            "set shop.id 7\nset shop.cart.item \"a b\"\nget shop.cart.item\nreset\nget shop.cart.item\nget shop.given"
        ).JsonLines;
        int KvsReads(int line) => lines[line]["trace"].AsArray().Count(step => (string)step["client"] == "KVS");
        Assert.Equal((0, 1), (KvsReads(2), KvsReads(4)));
        Assert.Equal(("a b", 1), ((string)lines[4]["value"], (int)lines[5]["value"]));
    }

    [Fact]
    public void A_field_is_deleted_alone_and_its_default_returns() =>
        Assert.Equal(
            new(0, "true\ntrue\ntrue\nfalse\n{\n  \"item\": \"a\",\n  \"size\": 1\n}\n", ""),
            Text("set shop.id 7\nset shop.cart {\"item\": \"a\", \"size\": 3}\ndelete shop.cart.size\nexists shop.cart.size\nget shop.cart")
        );

    [Fact]
    public void The_trace_of_a_write_has_its_TTL_and_no_secret()
    {
        var output = Text("set shop.id 7\nsetex shop.cart.token 5 \"hunter2\"\nset shop.cart.item 1", "--trace").Out;
        Assert.Contains("would write {\"token\": \"********\"} (TTL 5 s)", output);
        Assert.Contains("(TTL 60 s)", output);
        Assert.DoesNotContain("hunter2", output);
    }

    [Fact]
    public void The_disk_changes_only_with_write()
    {
        var note = _folder.Write("note.json", "1");
        Assert.Equal(
            "true\ntrue\n2\ntrue\ntrue\n(miss)\n",
            Text("set shop.note 2\nreset\nget shop.note\ndelete shop.note\nreset\nget shop.note").Out
        );
        Assert.Equal("1", File.ReadAllText(note));
        Text("set shop.note 2", "--write");
        Assert.Equal("2", File.ReadAllText(note).Trim());
        Text("delete shop.note", "--write");
        Assert.False(File.Exists(note));
    }

    [Fact]
    public void An_error_sets_the_exit_status_only_when_not_interactive()
    {
        const string Session = "get shop.cart\nget shop.given\nexit\nget shop.given";
        var script = Text(Session);
        Assert.Equal((1, "1\n"), (script.Status, script.Out));
        Assert.StartsWith("error[UnresolvedPlaceholder]", script.Error);

        var person = new CommandLine(_folder.Path) { Input = $"help\n{Session}", IsInteractive = true }.With("repl");
        Assert.Equal((0, "1\n"), (person.Status, person.Out));
        Assert.StartsWith("Profile local. This is a dry run", person.Error);
        Assert.Contains("\n> get KEY ", person.Error);
    }

    [Theory]
    [InlineData("gte shop.id", "Did you mean `get`?")]
    [InlineData("get", "Too few arguments")]
    [InlineData("get shop.id shop.id", "Too many arguments")]
    [InlineData("set shop.note", "Too few arguments")]
    [InlineData("set shop.note hunter2", "not valid JSON")]
    [InlineData("setex shop.note 0 1", "positive number")]
    [InlineData("setex shop.note 99999999999999999999 1", "positive number")]
    [InlineData("reset now", "takes no arguments")]
    public void The_repl_continues_after_an_invalid_line(string line, string message)
    {
        var outcome = Json($"{line}\nget shop.given\n");
        Assert.Contains(message, (string)outcome.JsonLines[0]["error"]["message"]);
        Assert.Empty(Schemas.Violations("eval", outcome.JsonLines[0].ToJsonString()));
        Assert.DoesNotContain("hunter2", outcome.Out);
        Assert.Equal((1, 1), ((int)outcome.JsonLines[1]["value"], outcome.Status));
    }

    private Outcome Text(string input, params string[] args) => new CommandLine(_folder.Path) { Input = input }.With(["repl", .. args]);

    private Outcome Json(string input) => Text(input, "--format", "json");
}
