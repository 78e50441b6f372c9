using System.Diagnostics;

namespace ContextEngine.Cli.Tests;

public sealed class OrdinaryInputTests : IDisposable
{
    private const string Stored = "a:\n  _store: {client: InMemory, key: a}\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void An_empty_mapping_is_a_default()
    {
        _folder.Write("app.yml", Stored + "labels: {}\n");
        Assert.Equal("{}", CommandLine.Run(_folder.Path, "eval", "app.labels").Out.Trim());
    }

    [Fact]
    public void Docs_include_a_file_of_defaults_but_not_the_files_of_other_tools()
    {
        _folder.Write("app.yml", Stored);
        _folder.Write("tables.yml", "users: members\n");
        _folder.Write("compose.yml", "services:\n  web: {image: nginx}\n");
        _folder.Write("deploy.yml", "region: ${AWS_REGION}\n");
        _folder.Write("private.yml", "owner: me\n");
        _folder.Write(".gitignore", "private.yml\n");
        var page = CommandLine.Run(_folder.Path, "docs").Out;
        Assert.Contains("tables.users", page);
        Assert.All(["compose", "deploy", "private"], name => Assert.DoesNotContain(name, page));
    }

    [Fact]
    public void Fix_keeps_the_owner_and_hard_links()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The test uses the options of GNU stat.");
        var path = _folder.Write("app.yml", Stored.Replace("InMemory", "inmemory"));
        Shell(Environment.IsPrivilegedProcess ? "ln app.yml copy && chown 1234:5678 app.yml" : "ln app.yml copy");
        var before = Shell("stat -c '%u %g %a %h' app.yml");
        CommandLine.Run(_folder.Path, "check", "--fix");
        Assert.Equal(Stored, File.ReadAllText(path));
        Assert.Equal(before, Shell("stat -c '%u %g %a %h' app.yml"));
    }

    [Fact]
    public void A_Db_key_in_the_applications_own_format_is_info_and_cannot_be_evaluated()
    {
        _folder.Write("site.yml", "id: 1\nnickname:\n  _get: {store: Db, key: \"members.${id}.nickname\"}\n");
        var check = CommandLine.Run(_folder.Path, "check");
        Assert.Equal(0, check.Status);
        Assert.Contains("info[invalid-value]", check.Out);
        var eval = CommandLine.Run(_folder.Path, "eval", "nickname");
        Assert.Equal(1, eval.Status);
        Assert.Contains("cannot evaluate it", eval.Error);
    }

    [Theory]
    [InlineData("CommonDb", 0)]
    [InlineData("Plans", 0)]
    [InlineData("Other", 1)]
    public void Properties_are_inherited_between_stores_of_one_client(string store, int status)
    {
        _folder.Write("context-engine.json", """{"stores": {"Plans": "Db", "Other": "Env"}}""");
        _folder.Write("db.sql", "CREATE TABLE plans AS SELECT 1 AS id, 'Team' AS title");
        _folder.Write(
            "site.yml",
            $$"""
            user:
              _get: {store: TenantDb, connection: "sqlite:db.sql", key: plans.id.1}
              plan:
                _get: {store: {{store}}, map: {title: title} }
                title:
            """
        );
        var eval = CommandLine.Run(_folder.Path, "eval", "user.plan.title");
        Assert.Equal((status, status == 0), (eval.Status, eval.Out.Contains("Team")));
    }

    private string Shell(string command)
    {
        using var shell = Process.Start(
            new ProcessStartInfo("sh", ["-c", command]) { WorkingDirectory = _folder.Path, RedirectStandardOutput = true }
        );
        var output = shell.StandardOutput.ReadToEnd();
        shell.WaitForExit();
        Assert.Equal(0, shell.ExitCode);
        return output;
    }
}
