namespace ContextEngine.Cli.Tests;

public sealed class CheckTests : IDisposable
{
    private const string Block = "id:\n  _load: {client: InMemory, key: id}\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void An_invisible_character_is_shown_as_its_code_point()
    {
        using var folder = new TempFolder();
        folder.Write("a.yml", "x: {_store: {client: KVS\u200B, key: x}}");
        Assert.Contains("Unknown client `KVS<U+200B>`", CommandLine.Run(folder.Path, "check").Out);
    }

    [Fact]
    public void A_dangling_link_is_reported_as_missing()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making a link takes a privilege.");
        using var folder = new TempFolder();
        File.CreateSymbolicLink(folder.PathOf("a.yml"), "gone.yml");
        Assert.StartsWith("error: a.yml does not exist.", CommandLine.Run(folder.Path, "check", "a.yml").Error);
    }

    [Fact]
    public void Text_shows_the_line_the_range_the_related_location_and_the_help()
    {
        _folder.Write("m/shop.yml", Block + "name: a\n" + new string('\n', 6) + "name: b\n");
        Assert.Equal(
            new(
                1,
                """
                error[duplicate-key]: Duplicate key `name`.
                  --> m/shop.yml:10:1
                   |
                10 | name: b
                   | ^^^^
                 3 | name: a
                   | ---- The first one is here.
                   = help: Remove or rename one of them, or merge the two.

                Checked 1 file: 1 error.

                """,
                ""
            ),
            Check()
        );
    }

    [Theory]
    [InlineData("名前: \"こんにちは ${無い}\"", 18, 7)]
    [InlineData("a: \"😀👩‍👩‍👧e\u0301ｶﾞ ${nope}\"", 12, 7)]
    [InlineData("a: \"\t${nope}\"", 8, 7)]
    public void The_underline_counts_cells(string line, int indent, int width)
    {
        _folder.Write("app.yml", Block + line);
        Assert.Contains($"\n  | {new string(' ', indent)}{new string('^', width)}\n", Check().Out);
    }

    [Fact]
    public void A_long_line_is_truncated_and_control_characters_are_replaced()
    {
        _folder.Write("app.yml", $"{Block}a: \"{new string('x', 5000)}${{nope}}{new string('y', 5000)}\"\n");
        _folder.Write("esc.yml", $"{Block}a: \e[2J\n");
        var output = Check().Out;
        Assert.Contains($"3 | …{new string('x', 80)}${{nope}}{new string('y', 60)}…\n  | {new string(' ', 81)}^^^^^^^\n", output);
        Assert.Contains("␛[2J", output);
        Assert.DoesNotContain('\e', output);
    }

    [Theory]
    [InlineData("password: \"hunter2${nope}\"", "password: \"********${nope}\"")]
    [InlineData("url: postgres://app:hunter2@${nope}/x", "url: postgres://app:********@${nope}/x")]
    [InlineData("pin: {_state: {secret: true, default: hunter2, tipe: x}}", "secret: true, default: ********, tipe: x}}")]
    [InlineData("a: {_load: {client: HTTP, headers: {Authorization: Bearer hunter2}, url: '${nope}'}}", "{Authorization: ********")]
    [InlineData("api_key: \"hunter2", "api_key: \"********")]
    [InlineData("token: hunter2\ntoken: hunter2", "4 | token: ********")]
    [InlineData("db: {_load: {client: Env, map: {password: DB_PASSWORD}, x: 1}}", "{password: DB_PASSWORD}")]
    [InlineData("pin: {_state: {secret: yes}}", "{secret: yes}")]
    [InlineData("secret: trhunter2${nope}", "secret: ********${nope}")]
    public void A_quoted_line_shows_no_secret(string line, string shown)
    {
        _folder.Write("app.yml", Block + line + "\n");
        var output = Check().Out;
        Assert.Contains(shown, output);
        Assert.DoesNotContain("hunter2", output);
    }

    [Fact]
    public void Json_counts_from_1_in_UTF_16_units_and_from_the_working_folder()
    {
        _folder.Write("a b/app.yml", Block + "x: 😀${app.nope}\n");
        _folder.Write("other/app.yml", Block);
        var outcome = CommandLine.Run(_folder.PathOf("other"), "check", "..", ".", "--format", "json");
        Assert.Empty(Schemas.Violations("check", outcome.Out));
        Assert.Equal(2, (int)outcome.Json["files"]);
        var found = Assert.Single(outcome.Json["diagnostics"].AsArray()).AsObject();
        Assert.Equal(
            ["../a b/app.yml", "3", "6", "3", "17", "error", "unknown-key"],
            found.Take(7).Select(field => field.Value.ToString())
        );
        Assert.Equal(
            found.ToJsonString(),
            Assert.Single(CommandLine.Run(_folder.PathOf("other"), "check", "..", "--format", "jsonl").JsonLines).ToJsonString()
        );
    }

    [Fact]
    public void Sarif_describes_each_rule_and_links_a_cycle()
    {
        _folder.Write("a#1/app.yml", Block + "x: ${y}\ny: ${x}\n");
        var log = Check("--format", "sarif").Json;
        Assert.Equal("2.1.0", (string)log["version"]);
        var (rules, result) = (log["runs"][0]["tool"]["driver"]["rules"].AsArray(), log["runs"][0]["results"][0]);
        Assert.All(rules, rule => Assert.NotEmpty((string)rule["shortDescription"]["text"]));
        Assert.Equal(
            ["circular-placeholder", "circular-placeholder"],
            [(string)result["ruleId"], (string)rules[(int)result["ruleIndex"]]["id"]]
        );
        var place = result["locations"][0]["physicalLocation"];
        Assert.Equal("a%231/app.yml", (string)place["artifactLocation"]["uri"]);
        Assert.Equal("""{"startLine":3,"startColumn":4,"endLine":3,"endColumn":8}""", place["region"].ToJsonString());
        Assert.NotEmpty(result["relatedLocations"].AsArray());
    }

    [Fact]
    public void GitHub_commands_are_escaped()
    {
        _folder.Write("50%,x/app.yml", Block + "x: ${100%}\n");
        var line = Check("--format", "github").Out;
        Assert.StartsWith("::error file=50%25%2Cx/app.yml,line=3,endLine=3,col=4,endColumn=11,title=unknown-key::", line);
        Assert.Contains("100%25", line);
        Assert.Equal(1, line.Count('\n'));
    }

    [Fact]
    public void Only_errors_fail_unless_warnings_are_denied()
    {
        _folder.Write("app.yml", Block + "x: $<app.id>\n");
        Assert.Equal((0, 0), (Check().Status, Check("--deny-warnings").Status));
        _folder.Write("app.yml", Block + "x:\n");
        Assert.Equal((0, 1), (Check().Status, Check("--deny-warnings").Status));
    }

    [Fact]
    public void A_named_file_is_a_manifest_and_is_checked_alone_within_its_set()
    {
        _folder.Write("plain.yml", "x: ${app.id}\ny: ${app.nope}\n");
        _folder.Write("app.yml", Block + "x: ${nope}\n");
        var json = Check("plain.yml", "--format", "json").Json;
        Assert.Equal((1, 2), ((int)json["files"], (int)Assert.Single(json["diagnostics"].AsArray())["line"]));
    }

    [Theory]
    [InlineData(".", "No manifests were found in the working folder.")]
    [InlineData("gone", "gone does not exist.")]
    [InlineData("notes.txt", "notes.txt is not a manifest.")]
    public void Nothing_to_check_is_a_usage_error(string path, string message)
    {
        _folder.Write("docker-compose.yml", "services:\n  web: {image: \"web:${TAG}\"}\n");
        _folder.Write("notes.txt", "");
        var outcome = Check(path, "--format", "json");
        Assert.Equal((2, ""), (outcome.Status, outcome.Out));
        Assert.StartsWith($"error: {message}\n", outcome.Error);
    }

    [Fact]
    public void A_bad_configuration_stops_the_check_with_each_line_and_field()
    {
        _folder.Write("app.yml", Block);
        _folder.Write("context-engine.json", "{\n  \"profile\": {},\n  \"rules\": []\n}");
        Assert.Equal(
            new(
                2,
                "",
                """
                error: context-engine.json:2:3: Unknown field `profile`.
                  help: Did you mean `profiles`?
                error: context-engine.json:3:12: `rules` must be an object, but is a list.
                  help: Write it like { "unmapped-key": "off" }.

                """
            ),
            Check()
        );
    }

    private Outcome Check(params string[] args) => CommandLine.Run(_folder.Path, ["check", .. args]);
}
