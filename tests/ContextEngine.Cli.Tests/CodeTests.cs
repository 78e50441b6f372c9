using ContextEngine.Cli.Tests.Contracts;

namespace ContextEngine.Cli.Tests;

public sealed class CodeTests : IDisposable
{
    private const string Typo = "state.get('shop.user.nmae')";

    private readonly Checkout _checkout = new();

    public CodeTests()
    {
        Write("context-engine.json", """{ "manifests": ["m", "more"], "code": ["src"] }""");
        Write("m/shop.yml", "user:\n  name: a\n  age: 1\ngreeting: Hi ${shop.user.name}\nspare: 1\n");
        Write("m/site.yml", "port: 1\n");
        Write("more/mail.yml", "host: h\n");
        Write("src/a.cs", "state.GetAsync(\"shop.greeting\");\nstate.GetAsync(\"site.port\");\nstate.GetAsync(\"mail.host\");");
    }

    public void Dispose() => _checkout.Dispose();

    [Theory]
    [InlineData("text", "src/b.py:2:12")]
    [InlineData("json", "\"file\": \"src/b.py\"")]
    [InlineData("jsonl", "\"file\":\"src/b.py\",\"line\":2,\"column\":12")]
    [InlineData("sarif", "src/b.py\"")]
    [InlineData("github", "src/b.py,line=2,endLine=2,col=12")]
    public void Check_reports_on_code_in_every_format(string format, string expected)
    {
        Write("src/b.py", $"\uFEFF# é\r\n{Typo}\r\n");
        var outcome = Run("check", "--format", format);
        Assert.Equal(1, outcome.Status);
        Assert.Contains(expected, outcome.Out);
    }

    [Fact]
    public void Ignored_generated_huge_and_foreign_files_are_skipped()
    {
        Write("src/.gitignore", "dist/\n*.local.js\n");
        foreach (
            var file in new[]
            {
                "dist/a.js",
                "a.local.js",
                "node_modules/x/a.js",
                "a.min.js",
                "other/a.js",
                "a.java",
                "../outside.js",
                "bin/kept.js",
            }
        )
            Write($"src/{file}", Typo);
        Write("src/other/context-engine.json", "{}");
        Write("src/made.ts", $"// @generated\n{Typo}");
        Write("src/huge.js", Typo + new string(' ', 1024 * 1024));
        _checkout.Folder.Write("app/src/latin1.php", [.. "<?php // caf"u8, 0xE9, .. "\n$state->get('shop.x');"u8]);
        Assert.Equal(["src/bin/kept.js", "src/latin1.php"], Files(Run("check", "--format", "json")));
    }

    [Fact]
    public void Checking_part_of_the_manifests_checks_the_uses_of_that_part()
    {
        Write("src/b.js", Typo);
        Assert.Equal(
            (0, "Checked 1 file and 1 key use in code: no problems.\n"),
            Run("check", "m/site.yml") is var site ? (site.Status, site.Out) : default
        );
        Assert.Equal(["src/b.js"], Files(Run("check", "m/shop.yml", "--format", "json")));
    }

    [Fact]
    public void A_code_file_as_the_path_has_all_its_uses_checked()
    {
        Write("src/b.js", Typo);
        Write("src/c.js", Typo);
        Write("tools/d.js", Typo);
        Assert.Equal("Checked 3 key uses in code: no problems.\n", Run("check", "src/a.cs").Out);
        Assert.Equal(["src/b.js"], Files(Run("check", "src/b.js", "m/site.yml", "--format", "json")));
        var outside = Run("check", "tools/d.js");
        Assert.Equal(0, outside.Status);
        Assert.Contains("tools/d.js is not in a folder that `code` lists", outside.Error);

        Write("context-engine.json", """{ "manifests": ["m"] }""");
        Assert.Equal(2, Run("check", "src/b.js").Status);
    }

    [Fact]
    public void A_yaml_file_without_blocks_may_still_be_read_by_the_engine()
    {
        Write("context-engine.json", """{ "code": ["src"] }""");
        Write("m/shop.yml", "greeting:\n  _store: { client: InMemory, key: greeting }\n");
        Write("src/a.cs", "state.GetAsync(\"site.port\");");
        Assert.Empty(Files(Run("check", "--format", "json")));
    }

    [Fact]
    public void Changed_since_follows_code_and_the_manifests_that_it_uses()
    {
        Write("src/old.js", Typo);
        _checkout.Commit();
        Assert.Empty(Changed());
        Write("src/new.js", Typo);
        Assert.Equal(["src/new.js"], Changed());
        File.Delete(_checkout.Folder.PathOf("app/m/site.yml"));
        Assert.Equal(["src/a.cs", "src/new.js"], Changed());
        Write("m/shop.yml", "user:\n  name: a\ngreeting: Hi\n");
        Assert.Equal(["src/a.cs", "src/new.js", "src/old.js"], Changed());

        IEnumerable<string> Changed() => Files(Run("check", "--changed-since", "HEAD", "--format", "json"));
    }

    [Fact]
    public void Impact_lists_uses_and_diff_names_the_lines_that_break()
    {
        Assert.Matches(@"src/a\.cs:1:17 +uses shop\.greeting\n$", Run("impact", "shop.user.name", "-m", "m").Out);
        Assert.Equal(
            "shop.greeting",
            (string)Run("impact", "shop.user", "-m", "m", "--format", "json").Json["uses"].AsArray().Single()["key"]
        );

        _checkout.Commit();
        _checkout.Edit("app/m/shop.yml", "greeting", "hello");
        Assert.Contains("Code that breaks\n  src/a.cs:1:17 uses shop.greeting\n\n", Run("diff", "HEAD", "-m", "m").Out);
        Assert.Contains("| `src/a.cs:1` | `shop.greeting` |", Run("diff", "HEAD", "-m", "m", "--format", "markdown").Out);
        Assert.Equal(1, (int)Run("diff", "HEAD", "-m", "m", "--format", "json").Json["uses"].AsArray().Single()["line"]);
        _checkout.Edit("app/src/a.cs", "greeting", "hello");
        Assert.DoesNotContain("Code that breaks", Run("diff", "HEAD", "-m", "m").Out);
    }

    [Fact]
    public void Unused_keys_are_listed_on_request_and_computed_keys_make_that_unsure()
    {
        Assert.Empty(Files(Run("check", "--format", "json")));
        Write("src/b.js", "state.get(`shop.user.${field}`)");
        var outcome = Run("check", "--unused", "--deny-warnings", "--format", "json");
        Assert.Equal(0, outcome.Status);
        Assert.Collection(
            outcome.Json["diagnostics"].AsArray().Select(found => (string)found["message"]),
            message =>
                Assert.StartsWith("`shop.user.age` may be unused: no code or key names it, but the key at b.js:1 is computed", message),
            message => Assert.StartsWith("`shop.spare` is not used by code or by another key.", message)
        );
        Write("src/b.js", "state.get('shop')");
        Assert.Empty(Files(Run("check", "--unused", "--format", "json")));
        Write("context-engine.json", """{ "manifests": ["m"] }""");
        Assert.Contains("lists no `code` to search", Run("check", "--unused").Out);
    }

    [Theory]
    [InlineData("\"code\": \"src\"", "`code` must be a list")]
    [InlineData("\"code\": [\"src/**\"]", "glob patterns are not supported")]
    [InlineData("\"code\": [\"src/a.cs\"]", "is not a folder")]
    [InlineData("\"codeReceivers\": [\"this.store\"]", "is not the name of a variable")]
    public void A_wrong_setting_is_named(string field, string message)
    {
        Write("context-engine.json", $$"""{ "manifests": ["m"], {{field}} }""");
        Assert.Contains(message, Run("check").Error);
    }

    [Fact]
    public void Init_lists_the_folders_whose_code_uses_keys()
    {
        File.Delete(_checkout.Folder.PathOf("app/context-engine.json"));
        Write("m/site.yml", "port:\n  _state: { default: 1 }\n");
        Write("web/a.js", "state.get('menu.open')");
        Assert.Contains("\"code\": [\"src\"]", Run("init", "--print").Out);
        Assert.Contains("\"code\": [\"../src\"]", Run("init", "--print", "-m", "m").Out);
    }

    [Fact]
    public void The_web_service_sample_is_linked_to_its_manifests() =>
        Assert.Matches(
            @"and [1-9]\d* key uses in code: (no problems|\d+ notes?)\.",
            CommandLine.Run(Repository.PathOf("samples/WebService"), "check").Out
        );

    private static IEnumerable<string> Files(Outcome outcome) =>
        outcome.Json["diagnostics"].AsArray().Select(found => (string)found["file"]);

    private void Write(string file, string text) => _checkout.Folder.Write($"app/{file}", text);

    private Outcome Run(params string[] args) => CommandLine.Run(_checkout.Folder.PathOf("app"), args);
}
