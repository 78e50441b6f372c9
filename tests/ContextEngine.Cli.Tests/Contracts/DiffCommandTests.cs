using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ContextEngine.Analysis.Contracts;
using ContextEngine.Workspaces.Revisions;

namespace ContextEngine.Cli.Tests.Contracts;

/// <summary><c>diff</c> and <c>check --changed-since</c>, on real repositories.</summary>
public sealed class DiffCommandTests : IDisposable
{
    private readonly Checkout _checkout = new();

    public void Dispose() => _checkout.Dispose();

    [Fact]
    public void Folders_files_and_revisions_give_the_same_diff()
    {
        using var old = new Checkout();
        _checkout.Commit();
        _checkout.Edit("shop/session.yml", ":team:", ":teams:");
        _checkout.Edit("shop/session.yml", "name: full_name", "name: nick");
        var expected = _checkout.Run("diff", old.Folder.PathOf("shop"), "shop", "--format", "json");
        Assert.Equal((0, "major", "medium"), (expected.Status, (string)expected.Json["advice"], (string)expected.Json["risk"]));
        Assert.Empty(Schemas.Violations("diff", expected.Out));

        _checkout.Commit();
        File.Move(old.Folder.PathOf("shop/session.yml"), old.Folder.PathOf("before.yml"));
        string[][] others =
        [
            ["HEAD~1", "-m", "shop"],
            ["HEAD~1", "shop"],
            ["HEAD~1", "shop/session.yml"],
            ["HEAD~1", "HEAD", "-m", "shop"],
            ["HEAD~1:shop", "HEAD:shop/request.yml"],
            [old.Folder.PathOf("before.yml"), "shop/session.yml"],
        ];
        Assert.All(others, args => Assert.Equal(expected, _checkout.Run(["diff", .. args, "--format", "json"])));
        Assert.Equal(expected, CommandLine.Run(_checkout.Folder.PathOf("shop"), "diff", "HEAD~1", "--format", "json"));
        Assert.Equal(1, _checkout.Run("diff", "HEAD~1", "shop", "--deny-breaking").Status);
        Assert.Equal(new(0, "No changes in meaning.\n", ""), _checkout.Run("diff", "HEAD", "shop", "--deny-breaking"));
    }

    [Fact]
    public void A_revision_is_read_under_its_own_configuration()
    {
        _checkout.Commit();
        _checkout.Edit("my library/library.yml", "Catalogue", "Books");
        _checkout.Edit("my library/context-engine.json", "Catalogue", "Books");
        _checkout.Edit("my library/library.yml", "ttl: 300", "ttl: 30");

        Assert.Equal(
            new(
                0,
                """
                Compatible
                  The TTL changes from `300` to `30`.
                    reader, reader.branch_id, reader.loan_days, reader.name

                1 compatible change. Advice: a patch version. Risk to stored data: none.

                """,
                ""
            ),
            _checkout.Run("diff", "HEAD", "my library", "--deny-breaking")
        );
    }

    [Fact]
    public void The_manual_shows_what_its_examples_do()
    {
        var blocks = Repository.Page("contracts").Split("```");
        _checkout.Folder.Write("shop/page.yml", Array.Find(blocks, block => block.Contains("# effect:"))["yaml".Length..]);
        _checkout.Folder.Write("shop/old.yml", Array.Find(blocks, block => block.Contains("sunset:"))["yaml".Length..]);
        _checkout.Folder.Write("contract.json", _checkout.Run("index", "-m", "shop").Out);
        _checkout.Commit();
        _checkout.Edit("shop/session.yml", ":team:", ":teams:");
        _checkout.Commit();

        Assert.Contains($"text\n{_checkout.Run("diff", "HEAD~1", "shop").Out}", blocks);
        var steps = Regex
            .Matches(blocks[^2], "run: context-engine ([^>\n]*[^>\n ])")
            .Select(step => step.Groups[1].Value.Replace("manifests", "shop"));
        Assert.Equal([0, 0, 0, 1], steps.Select(step => _checkout.Run(step.Split(' ')).Status));
    }

    [Fact]
    public void A_set_that_a_revision_lacks_is_all_new()
    {
        _checkout.Commit();
        _checkout.Folder.Write("new/app.yml", "a: { _store: { client: KVS, key: a } }");
        var outcome = _checkout.Run("diff", "HEAD", "new", "--format", "json");

        Assert.Equal(["added", "added"], outcome.Json["changes"].AsArray().Select(change => (string)change["kind"]));
        Assert.Contains("is treated as empty", outcome.Error);
    }

    [Theory]
    [InlineData("a: { _load: { client: Db, connection: 'postgres://me:SECRET@db/a', table: t, map: { x: x } } }")]
    [InlineData("a: { _load: { client: Db, connection: 'Host=db;Pwd=SECRET', table: t, map: { x: x } } }")]
    [InlineData("a: { _load: { client: Db, connection: { host: db, password: SECRET }, table: t, map: { x: x } } }")]
    [InlineData("a: { _load: { client: Db, connection: c, table: t, where: \"token = 'SECRET'\", map: { x: x } } }")]
    [InlineData("a: { _store: { client: HTTP, url: 'https://me:SECRET@h/a?api_key=SECRET' } }")]
    [InlineData("a: { _store: { client: HTTP, url: 'https://SECRET@h/a' } }")]
    [InlineData("b: 1\na: { _store: { client: HTTP, url: '${b}/a?token=SECRET' } }")]
    [InlineData("a: { _store: { client: HTTP, url: u, headers: { X-Auth: SECRET } } }")]
    [InlineData("b: SECRET\na: { _load: { client: HTTP, url: 'https://h/${b}', headers: { Authorization: '${b}' } } }")]
    [InlineData("a: { _load: { client: State, key: SECRET } }")]
    [InlineData("a: { _state: { secret: true, default: 424242 } }")]
    [InlineData("# password: SECRET\npassword: [SECRET]")]
    [InlineData("a: { _get: { store: Vault, role: SECRET } }")]
    public void No_secret_is_printed(string text)
    {
        _checkout.Folder.Write("old/app.yml", text.Replace("SECRET", "hunter2"));
        _checkout.Folder.Write("new/app.yml", text.Replace("SECRET", "hunter3").Replace("424242", "4242421"));
        var outcomes = new[] { "text", "json", "markdown" }
            .Select(format => _checkout.Run("diff", "old/app.yml", "new/app.yml", "--format", format))
            .ToList();

        Assert.NotEmpty(outcomes[1].Json["changes"].AsArray());
        outcomes.AddRange([_checkout.Run("effects", "-m", "old/app.yml"), _checkout.Run("index", "-m", "old/app.yml")]);
        Assert.All(outcomes, outcome => Assert.DoesNotMatch("hunter|424242", outcome.Out + outcome.Error));
    }

    [Fact]
    public void Names_cannot_become_markup()
    {
        _checkout.Folder.Write("old.yml", "'a|`<b>': { _store: { client: KVS, key: 'x|`[y](z)' } }");
        _checkout.Folder.Write("new.yml", "'a|`<b>': { _store: { client: KVS, key: k } }");

        Assert.Contains(
            """| The store key changes from `KVS x\|'[y](z)` to `KVS k`. | `new.a\|'<b>` |""",
            _checkout.Run("diff", "old.yml", "new.yml", "--format", "markdown").Out
        );
    }

    [Fact]
    public void The_schema_lists_every_kind_and_fate()
    {
        var fields = JsonNode.Parse(File.ReadAllText(Repository.PathOf("schemas/diff.schema.json")))["properties"];
        Assert.Equal(Enum.GetNames<ChangeKind>(), Choices("changes", "kind"), StringComparer.OrdinalIgnoreCase);
        Assert.Equal(Enum.GetNames<DataOutcome>(), Choices("migration", "fate"), StringComparer.OrdinalIgnoreCase);

        IEnumerable<string> Choices(string list, string field) =>
            fields[list]["items"]["properties"][field]["enum"].AsArray().GetValues<string>();
    }

    [Fact]
    public void A_check_since_a_revision_reports_what_changed_and_what_depends_on_it()
    {
        _checkout.Folder.Write("shop/legacy.yml", "old: ${nothing}\nkept: { _store: { client: KVS, key: taken } }");
        _checkout.Commit();
        Assert.Equal(new(0, "Checked 0 files: no problems.\n", ""), _checkout.Run("check", "--changed-since", "HEAD"));

        File.Delete(_checkout.Folder.PathOf("shop/billing.yml"));
        Assert.Equal("features.yml unknown-file", Diagnostics());

        _checkout.Folder.Write("shop/é new.yml", "twin: { _store: { client: KVS, key: taken } }");
        Assert.Equal(
            "features.yml unknown-file, legacy.yml unknown-key, legacy.yml store-key-collision, é new.yml store-key-collision",
            Diagnostics()
        );

        _checkout.Commit();
        _checkout.Folder.Write("shop/context-engine.json", """{ "manifests": ["."], "rules": { "store-key-collision": "off" } }""");
        Assert.Equal("features.yml unknown-file, legacy.yml unknown-key", Diagnostics());

        string Diagnostics() =>
            string.Join(
                ", ",
                _checkout
                    .Run("check", "--changed-since", "HEAD", "--format", "jsonl")
                    .JsonLines.Select(found => $"{Path.GetFileName((string)found["file"])} {found["code"]}")
            );
    }

    [Fact]
    public void A_revision_with_invalid_text_is_rejected()
    {
        var path = _checkout.Folder.PathOf("shop/session.yml");
        var original = File.ReadAllBytes(path);
        File.WriteAllBytes(path, [.. original, .. "# "u8, 0xFF]);
        _checkout.Commit();
        File.WriteAllBytes(path, original);

        var outcome = _checkout.Run("diff", "HEAD", "shop");
        Assert.Equal(2, outcome.Status);
        Assert.Contains("session.yml is not valid text in `HEAD`", outcome.Error);
    }

    [Fact]
    public void Markdown_is_truncated_to_the_size_of_a_comment()
    {
        string Keys(int shift) => string.Concat(Enumerable.Range(0, 2000).Select(i => $"k{i}: {i + shift}\n"));
        _checkout.Folder.Write("shop/many.yml", Keys(0));
        _checkout.Commit();
        _checkout.Folder.Write("shop/many.yml", Keys(1));

        var markdown = _checkout.Run("diff", "HEAD", "shop", "--format", "markdown").Out;
        Assert.InRange(markdown.Length, 50_000, 65_536);
        Assert.EndsWith("|\n\nThe report was truncated. Use `--format json` for the full report.\n", markdown);
    }

    [Fact]
    public void Git_errors_are_explained()
    {
        AssertUsageError("is not in a usable git repository", _checkout.Run("diff", "HEAD", "shop"));
        AssertUsageError("is not in a usable git repository", _checkout.Run("check", "--changed-since", "HEAD"));
        var withoutGit = new CommandLine(_checkout.Folder.Path)
        {
            Variables = { [Git.ProgramVariable] = _checkout.Folder.PathOf("no-git") },
        };
        AssertUsageError("Install git", withoutGit.With("diff", "HEAD", "shop"));

        _checkout.Edit("shop/billing.yml", "plan:", "plan: [");
        _checkout.Commit();
        _checkout.Edit("shop/billing.yml", "plan: [", "plan:");
        _checkout.Commit();
        AssertUsageError("In `HEAD~1`, shop/billing.yml:", _checkout.Run("diff", "HEAD~1", "shop"));
        AssertUsageError("is not a folder, a file or a known git revision", _checkout.Run("diff", "mian", "shop"));
        AssertUsageError("reaches back that far", _checkout.Run("diff", "HEAD~9", "shop"));
        AssertUsageError("run `git fetch` first", _checkout.Run("diff", "origin/main", "shop"));
        AssertUsageError("not a range", _checkout.Run("diff", "HEAD~1..HEAD", "shop"));
        AssertUsageError("has no manifests at elsewhere", _checkout.Run("diff", "HEAD:elsewhere", "shop"));
        AssertUsageError("gone.yml does not exist", _checkout.Run("diff", "gone.yml", "shop"));
        AssertUsageError("Unknown git revision", _checkout.Run("check", "--changed-since=--output=x"));

        _checkout.Git("init", "fresh");
        _checkout.Folder.Write("fresh/a.yml", "a: {_state: {default: 1}}");
        AssertUsageError("no commits yet", _checkout.Run("diff", "HEAD", "fresh"));

        _checkout.Git("clone", "--depth", "1", new Uri(_checkout.Folder.Path).AbsoluteUri, "shallow");
        AssertUsageError("fetch-depth: 0", _checkout.Run("diff", "HEAD~1", "shallow/shop"));

        static void AssertUsageError(string message, Outcome outcome)
        {
            Assert.Contains(message, outcome.Error);
            Assert.Equal((2, ""), (outcome.Status, outcome.Out));
        }
    }
}
