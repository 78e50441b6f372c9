namespace ContextEngine.Cli.Tests.StoredData;

/// <summary><c>migrate</c> and <c>audit</c> on files.</summary>
public sealed class StoredDataTests : IDisposable
{
    private const string Shop = """
        id: { _load: { client: InMemory, key: id } }
        session_token: { _load: { client: InMemory, key: session } }
        cart:
          _store: { client: File, key: "./carts/${id}.json" }
          size: { _state: { type: integer } }
          api_key: { _state: { type: integer } }
        visit: { _store: { client: File, key: "visits/${session_token}.json" }, _state: { type: list } }
        """;

    private readonly TempFolder _folder = new();

    public StoredDataTests()
    {
        _folder.Write(
            "context-engine.json",
            """{ "profiles": { "local": { "fileRoot": "data" }, "other": { "fileRoot": "." } }, "defaultProfile": "local" }"""
        );
        _folder.Write("old/app.yml", Shop);
        _folder.Write("new/app.yml", Shop.Replace("./carts/${id}.json", "users/${id}/cart.json").Replace("visits/", "seen/"));
        _folder.Write("data/carts/1.json", "\uFEFF{ \"size\": 2, \"api_key\": 424242 }\r\n");
        _folder.Write("data/carts/2.json", """{ "size": null }""");
        _folder.Write("data/visits/hunter2.json", "[]");
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_manual_shows_a_dry_run_and_an_audit()
    {
        var before = Files();
        Assert.Contains(Run("migrate old new").Out, Repository.Page("stored-data"));
        Assert.Equal(before, Files());
        _folder.Write("data/carts/3.json", """{ "size": "large", "colour": "red" }""");
        Assert.Contains(Run("audit app.cart -m old").Out, Repository.Page("stored-data"));
    }

    [Fact]
    public void Files_are_copied_exactly_cleaned_up_and_restored()
    {
        var before = Files();
        Assert.Equal(0, Run("migrate old new --write --backup first.jsonl").Status);
        Assert.Equal(before["carts/1.json"], Files()["users/1/cart.json"]);
        Assert.Equal(6, Files().Count);
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(_folder.PathOf("first.jsonl")));

        Assert.Equal(0, Run("migrate old new --write --cleanup --backup second.jsonl").Status);
        Assert.Equal(["seen/hunter2.json", "users/1/cart.json", "users/2/cart.json"], Files().Keys);
        var tooEarly = Run("migrate --rollback first.jsonl --write");
        Assert.Equal((1, 3), (tooEarly.Status, Files().Count));
        Assert.DoesNotContain("hunter", tooEarly.Out);

        Assert.Contains("3 to undo", Run("migrate --rollback second.jsonl").Out);
        Assert.Equal(0, Run("migrate --rollback second.jsonl --write").Status);
        Assert.Equal(0, Run("migrate --rollback first.jsonl --write").Status);
        Assert.Equal(before, Files());
    }

    [Fact]
    public void A_tighter_constraint_leaves_alone_only_the_records_that_break_it()
    {
        _folder.Write("new/app.yml", Shop.Replace("size: { _state: { type: integer", "size: { _state: { max: 10, type: integer"));
        Assert.Equal(0, Run("migrate old new").Status);

        _folder.Write("data/carts/3.json", """{ "size": 11 }""");
        var outcome = Run("migrate old new");
        Assert.Equal(1, outcome.Status);
        Assert.Contains("0 to change, 2 already done, 1 left alone", outcome.Out);
        Assert.Matches("carts/3.json .*`app.cart.size` must be at most 10", outcome.Out);
    }

    [Theory]
    [InlineData("migrate old new --write", "`--write` needs `--backup FILE`")]
    [InlineData("migrate old new --write --backup taken.jsonl", "never overwritten")]
    [InlineData(
        "migrate old new --write --backup none/b.jsonl",
        "none/b.jsonl cannot be created, so nothing was changed. Its folder does not exist.\n  help:"
    )]
    [InlineData("migrate old new --write --backup data", "names a folder")]
    [InlineData("migrate old --rollback taken.jsonl", "cannot be combined")]
    [InlineData("migrate --rollback taken.jsonl --write --profile other", "was made for")]
    [InlineData("migrate --rollback old/app.yml", "is not a backup")]
    [InlineData("migrate --rollback none", "does not exist")]
    [InlineData("migrate", "OLD is missing")]
    [InlineData("audit app.id -m old", "has no records")]
    public void A_usage_error_changes_nothing(string line, string message)
    {
        Run("migrate old new --write --backup taken.jsonl");
        var (files, backup) = (Files(), File.ReadAllText(_folder.PathOf("taken.jsonl")));

        var outcome = Run(line);
        Assert.Equal((2, ""), (outcome.Status, outcome.Out));
        Assert.Contains(message, outcome.Error);
        Assert.Equal(files, Files());
        Assert.Equal(backup, File.ReadAllText(_folder.PathOf("taken.jsonl")));
    }

    [Fact]
    public void An_audit_reports_each_kind_of_violation_and_masks_secrets()
    {
        Assert.Equal(0, Run("audit -m old").Status);
        _folder.Write("data/carts/3.json", """{ "size": 7.5, "api_key": "hunter3", "colour": "red" }""");
        _folder.Write("data/carts/4.json", """{ "api_key": hunter4""");
        _folder.Write("data/carts/5.json", "\"hunter5\"");
        _folder.Write("data/visits/hunter2.json", "1");

        var outcome = Run("audit -m old --format json");
        Assert.Equal(1, outcome.Status);
        Assert.Empty(Schemas.Violations("audit", outcome.Out));
        Assert.Equal(
            [
                "app.cart type",
                "app.cart undeclared-field",
                "app.cart unreadable",
                "app.cart.api_key type",
                "app.cart.size type",
                "app.visit type",
            ],
            outcome.Json["violations"].AsArray().Select(found => $"{found["key"]} {found["rule"]}")
        );
        var size = outcome.Json["keys"].AsArray().Single(key => (string)key["key"] == "app.cart.size");
        Assert.Equal(
            (3, 1.0 / 3, 2.0, 7.5, 8),
            ((int)size["count"], (double)size["nullShare"], (double)size["min"], (double)size["max"], (int)size["bytes"])
        );
        Assert.DoesNotMatch("hunter|424242", outcome.Out + Run("audit -m old").Out + Run("migrate old new").Out);
        Assert.Equal(2, (int)Run("audit app.cart -m old --sample 2 --format json").Json["stores"][0]["records"]);
    }

    [Fact]
    public void An_audit_checks_every_constraint_as_a_get_would()
    {
        _folder.Write(
            "rules/app.yml",
            """
            id: { _load: { client: InMemory, key: id } }
            prefs:
              _store: { client: File, key: "prefs/${id}.json" }
              theme: { _state: { enum: [light, dark], required: true } }
              size: { _state: { type: integer, convert: true, min: 8, max: 30 } }
              code: { _state: { pattern: "^[a-z]+$", required: true, default: en } }
            """
        );
        _folder.Write("data/prefs/1.json", """{ "theme": "dark", "size": "12" }""");
        Assert.Equal(0, Run("audit -m rules").Status);

        _folder.Write("data/prefs/2.json", """{ "theme": "pink", "size": 7, "code": "E1" }""");
        _folder.Write("data/prefs/3.json", """{ "size": 31 }""");
        _folder.Write("data/prefs/4.json", """{ "theme": "dark", "size": "large" }""");
        Assert.Equal(
            "code pattern, size convert, size max, size min, theme enum, theme required",
            string.Join(
                    ", ",
                    Run("audit -m rules --format json").Json["violations"].AsArray().Select(found => $"{found["key"]} {found["rule"]}")
                )
                .Replace("app.prefs.", "")
        );
    }

    private Outcome Run(string line) => CommandLine.Run(_folder.Path, line.Split(' '));

    private SortedDictionary<string, byte[]> Files() =>
        new(
            Directory
                .GetFiles(_folder.PathOf("data"), "*", SearchOption.AllDirectories)
                .ToDictionary(file => Path.GetRelativePath(_folder.PathOf("data"), file).Replace('\\', '/'), File.ReadAllBytes),
            StringComparer.Ordinal
        );
}
