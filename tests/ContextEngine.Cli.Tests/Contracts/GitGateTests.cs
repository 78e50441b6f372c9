using System.Diagnostics;
using ContextEngine.Testing.Servers;

namespace ContextEngine.Cli.Tests.Contracts;

/// <summary>The commands that guard a pull request or a commit, wherever the set is in the repository.</summary>
public sealed class GitGateTests : IDisposable
{
    private readonly Checkout _checkout = new();

    public void Dispose() => _checkout.Dispose();

    [Fact]
    public void The_variables_of_a_hook_in_a_linked_worktree_hide_no_change()
    {
        _checkout.Commit();
        _checkout.Git("worktree", "add", "linked");
        _checkout.Edit("linked/shop/session.yml", ":team:", ":teams:");
        var start = Programs.Describe(
            "dotnet",
            [Path.Join(AppContext.BaseDirectory, "context-engine.dll"), "diff", "HEAD", "shop", "--deny-breaking"]
        );
        start.WorkingDirectory = _checkout.Folder.PathOf("linked");
        start.Environment["GIT_DIR"] = _checkout.Folder.PathOf(".git/worktrees/linked");
        start.RedirectStandardOutput = true;

        using var process = Process.Start(start);
        Assert.Contains("The store key changes", process.StandardOutput.ReadToEnd());
        process.WaitForExit();
        Assert.Equal(1, process.ExitCode);
    }

    [Fact]
    public void A_submodule_is_read_at_the_commit_that_it_was_at()
    {
        _checkout.Commit("shop");
        _checkout.Commit();
        _checkout.Edit("shop/session.yml", ":team:", ":teams:${nothing}");
        _checkout.Commit("shop");
        _checkout.Folder.Write("shop/notes.txt", "Another commit.");
        _checkout.Commit("shop");
        _checkout.Commit();

        Assert.Equal(1, _checkout.Run("diff", "HEAD~1", "shop", "--deny-breaking").Status);
        Assert.Equal(1, _checkout.Run("check", "--changed-since", "HEAD~1").Status);
        Assert.Equal(0, _checkout.Run("check", "--changed-since", "HEAD").Status);
        Assert.Equal(0, CommandLine.Run(_checkout.Folder.PathOf("shop"), "diff", "HEAD~1", "--deny-breaking").Status);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_moved_set_is_followed(bool isStaged)
    {
        _checkout.Commit();
        Directory.Move(_checkout.Folder.PathOf("shop"), _checkout.Folder.PathOf("manifests"));
        if (isStaged)
            _checkout.Git("add", "--all");
        _checkout.Edit("manifests/session.yml", ":team:", ":teams:");

        var outcome = _checkout.Run("diff", "HEAD", "manifests", "--deny-breaking");
        Assert.Equal(1, outcome.Status);
        Assert.Contains("moved from shop", outcome.Out);
        Assert.Contains("1 breaking change", outcome.Out);
    }

    [Theory]
    [InlineData("text")]
    [InlineData("json")]
    [InlineData("markdown")]
    public void A_missing_old_side_is_in_the_report(string format)
    {
        _checkout.Commit();
        _checkout.Folder.Write("new/app.yml", "a: { _store: { client: KVS, key: a } }");
        Assert.Contains("has no manifests at new", _checkout.Run("diff", "HEAD", "new", "--format", format).Out);
    }

    [Fact]
    public void A_named_connection_that_leads_elsewhere_makes_records_stale()
    {
        foreach (var (side, url) in new[] { ("old", "me:a@one/shop"), ("password", "you:b@one/shop"), ("host", "me:a@two/shop") })
        {
            _checkout.Folder.Write(
                $"{side}/app.yml",
                "a: { _store: { client: KVS, key: a }, _load: { client: Db, connection: main, table: t, map: { x: x } } }"
            );
            _checkout.Folder.Write(
                $"{side}/context-engine.json",
                $$"""{ "profiles": { "live": { "connections": { "main": "postgres://{{url}}" } } } }"""
            );
        }
        Assert.Equal("none", (string)_checkout.Run("diff", "old", "password", "--format", "json").Json["risk"]);
        Assert.Equal("medium", (string)_checkout.Run("diff", "old", "host", "--format", "json").Json["risk"]);
    }

    [Fact]
    public void Annotations_name_files_from_the_root_and_sarif_doubles_braces()
    {
        _checkout.Folder.Write("service/m/app.yml", "a: { _store: { client: KVS, key: '${' } }");
        _checkout.Commit();
        var service = _checkout.Folder.PathOf("service");

        Assert.Contains("file=service/m/app.yml,", CommandLine.Run(service, "check", "--format", "github").Out);
        var result = CommandLine.Run(service, "check", "--format", "sarif").Json["runs"][0]["results"][0];
        Assert.Equal("service/m/app.yml", (string)result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]);
        Assert.Contains("${{", (string)result["message"]["text"]);
    }

    [Fact]
    public void Types_warns_of_an_integer_type_that_only_a_default_suggests()
    {
        _checkout.Folder.Write(
            "t/app.yml",
            "size: 0\nplan: { _load: { client: File, key: p.json }, discount: 0, rate: 0.0, seats: { _state: { type: integer, default: 1 } } }"
        );
        var outcome = _checkout.Run("types", "-m", "t");
        Assert.Equal(0, outcome.Status);
        Assert.Contains("`app.plan.discount`", Assert.Single(outcome.Error.Split('\n'), line => line.StartsWith("warning")));
    }
}
