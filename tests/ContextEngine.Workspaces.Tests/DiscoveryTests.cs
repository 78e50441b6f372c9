using System.Diagnostics;
using System.Text;
using static ContextEngine.Workspaces.Tests.TestWorkspace;

namespace ContextEngine.Workspaces.Tests;

public sealed class DiscoveryTests
{
    [Theory]
    [InlineData("services:\n  web:\n    image: \"web:${TAG:-latest}\"\n    ports: [\"${PORT}:80\"]\n")]
    [InlineData("on: push\njobs:\n  test:\n    steps:\n      - run: echo ${{ github.sha }}\n")]
    [InlineData("apiVersion: v1\nkind: ConfigMap\ndata:\n  shop.yml: |\n    user:\n      _load: {client: KVS}\n---\napiVersion: v1\n")]
    [InlineData("apiVersion: v1\n{{- if .Values.on }}\ndata:\n  shop.yml: |\n    user:\n      _load: {client: KVS}\n{{- end }}\n")]
    [InlineData("_defaults: &defaults\n  retries: 3\n_extends: base\nlazy_load: true\n")]
    [InlineData("_oauth:\n  client: web\n")]
    [InlineData("# _load: is not used here\nbroken: [\n")]
    [InlineData("- name: a task\n  _state: present\n")]
    [InlineData("_state: present\n")]
    [InlineData("_state: \"{{ wanted }}\"\nkey: !vault |\n  abc\n")]
    [InlineData("menu:\n  _store: Shop\n  _get: Get it\n")]
    [InlineData("_store:\n  Our shop\n_load:\n  - one\n")]
    [InlineData("")]
    public void Other_YAML_next_to_a_manifest_is_ignored(string text)
    {
        using var workspace = new TestWorkspace(("app.yml", ValidManifest), ("other.yml", text));
        Assert.Equal(["app.yml"], workspace.SetsOf(workspace.Index()));
        Assert.Null(workspace.Type("other.yml", text).FileAt(workspace.PathOf("other.yml")));
    }

    [Theory]
    [InlineData("a:\n  _state: {type: string}\n")]
    [InlineData("{\"a\": {\"_store\": null}}")]
    [InlineData("a:\n  _store: KVS\n")]
    [InlineData("a:\n  _state: integer\n")]
    [InlineData("a:\n  _load:\n    - client: Env\n")]
    [InlineData("_load :\n  client: Env\n")]
    [InlineData("a:\n  _laod:\n    client: KVS\n")]
    [InlineData("a:\n\t_load:\n\t\tclient: KVS\n")]
    [InlineData("a: \"never closed\nb:\n  _load: {client: KVS}\n")]
    [InlineData("a:\r\n  _get: {store: Memory}\r\n")]
    public void A_block_makes_a_manifest(string text)
    {
        using var workspace = new TestWorkspace(("App.YML", text));
        Assert.Equal(["App.YML"], workspace.SetsOf(workspace.Index()));
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("""{"manifests": ["."]}""")]
    public void A_file_of_tests_under_a_configuration_is_never_a_manifest(string configuration)
    {
        using var workspace = new TestWorkspace(
            ("context-engine.json", configuration),
            ("app.yml", ValidManifest),
            ("app.test.yml", ValidManifest),
            ("more.test.yaml", "tests: []\n")
        );
        workspace.Workspace.AddFile(workspace.PathOf("app.test.yml"));
        Assert.Equal(["app.yml"], workspace.SetsOf(workspace.Index()));
        Assert.Equal(["app.yml"], workspace.SetsOf(workspace.Type("more.test.yaml", ValidManifest)));
    }

    [Fact]
    public void A_block_is_seen_in_UTF_16()
    {
        using var workspace = new TestWorkspace();
        workspace.Write("app.yml", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(ValidManifest)]);
        Assert.Equal(["app.yml"], workspace.SetsOf(workspace.Index()));
    }

    [Fact]
    public void Files_that_a_manifest_references_are_manifests_transitively()
    {
        using var workspace = new TestWorkspace(
            ("app.yml", ValidManifest + "x: ${one.x}\ny: ${id}\n"),
            ("one.yml", "x: $<two.x>\n"),
            ("two.yaml", "x: 1\n"),
            ("id.yml", "x: 1\n"),
            ("compose.yml", "x: ${three.x}\n"),
            ("three.yml", "x: 1\n")
        );
        Assert.Equal(["app.yml one.yml two.yaml"], workspace.SetsOf(workspace.Index()));
    }

    [Fact]
    public void A_yaml_file_with_the_same_name_as_a_yml_manifest_is_included()
    {
        using var workspace = new TestWorkspace(("app.yml", ValidManifest), ("app.yaml", "x: 1\n"));
        Assert.Equal(["app.yaml: ambiguous-file", "app.yml: ambiguous-file"], workspace.Reports(Snapshot.Empty, workspace.Index()));
    }

    [Fact]
    public void Each_folder_and_each_context_file_is_a_set()
    {
        const string Context = "id:\n  _get: {store: Memory, key: id}\n";
        using var workspace = new TestWorkspace(
            ("a/x.yml", ValidManifest),
            ("a/y.yml", ValidManifest),
            ("a/b/x.yml", ValidManifest),
            ("a/one.yml", Context),
            ("a/two.yml", Context)
        );
        Assert.Equal(["a/x.yml a/y.yml", "a/b/x.yml", "a/one.yml", "a/two.yml"], workspace.SetsOf(workspace.Index()));
    }

    [Fact]
    public void A_search_skips_hidden_and_generated_folders_until_a_file_in_one_is_opened()
    {
        string[] skipped = [".git", "node_modules/pkg", "src/bin", "obj", "target"];
        using var workspace = new TestWorkspace([
            ("binary/app.yml", ValidManifest),
            .. skipped.Select(folder => ($"{folder}/app.yml", ValidManifest)),
        ]);
        Assert.Equal(["binary/app.yml"], workspace.SetsOf(workspace.Index()));
        Assert.Equal(["binary/app.yml"], workspace.SetsOf(workspace.Changed("obj/app.yml", "node_modules")));
        Assert.Equal(["binary/app.yml", "obj/app.yml"], workspace.SetsOf(workspace.Type("obj/app.yml", ValidManifest)));
        Assert.Equal(["binary/app.yml"], workspace.SetsOf(workspace.Close("obj/app.yml")));
    }

    [Fact]
    public void A_manifests_list_overrides_detection_and_may_include_unsearched_folders()
    {
        using var workspace = new TestWorkspace(
            ("app/context-engine.json", """{"manifests": ["m", ".hidden", "../common/one.yml"]}"""),
            ("app/m/plain.yml", "x: 1\n"),
            ("app/m/deeper/a.yml", ValidManifest),
            ("app/unlisted.yml", ValidManifest),
            ("app/.hidden/a.yml", "x: 1\n"),
            ("common/one.yml", "x: ${two.x}\n"),
            ("common/two.yml", "x: 1\n"),
            ("common/three.yml", ValidManifest)
        );
        var snapshot = workspace.Index("app");
        Assert.Equal(["app/.hidden/a.yml", "app/m/plain.yml", "common/one.yml common/two.yml"], workspace.SetsOf(snapshot));
        Assert.All(snapshot.Sets, set => Assert.Equal(workspace.PathOf("app/context-engine.json"), set.Configuration.Path));
    }

    [Fact]
    public void The_nearest_configuration_applies_even_above_the_workspace()
    {
        using var workspace = new TestWorkspace(
            ("context-engine.json", "{}"),
            ("w/a/app.yml", ValidManifest),
            ("w/b/context-engine.json", "{}"),
            ("w/b/m/app.yml", ValidManifest)
        );
        Assert.Equal(
            ["context-engine.json", "w/b/context-engine.json"],
            workspace.Index("w").Sets.Select(set => workspace.NameOf(set.Configuration.Path))
        );
    }

    [Fact]
    public void Removing_a_folder_keeps_another_with_the_same_prefix()
    {
        using var workspace = new TestWorkspace(("app/a.yml", InvalidManifest), ("app2/a.yml", InvalidManifest));
        var both = workspace.Index("app", "app2");
        workspace.Workspace.RemoveFolder(workspace.PathOf("app"));
        var one = workspace.Workspace.Update();
        Assert.Equal(["app/a.yml:"], workspace.Reports(both, one));
        Assert.Same(both.Sets[1], Assert.Single(one.Sets));
    }

    [Fact]
    public void A_linked_folder_is_loaded_once_and_link_loops_terminate()
    {
        using var workspace = new TestWorkspace(
            ("w/real/a.yml", ValidManifest),
            ("outside/b.yml", ValidManifest),
            ("beside/c.yml", ValidManifest)
        );
        workspace.Link("w/again", "real");
        workspace.Link("w/out", "../outside");
        workspace.Link("w/real/up", "../..");
        workspace.Link("w/self", "self");
        workspace.Link("w/real/dangling.yml", "nowhere.yml");
        Assert.Equal(["outside/b.yml", "w/real/a.yml"], workspace.SetsOf(workspace.Index("w", "w/again")));

        var paths = workspace.Workspace.Paths;
        Assert.Equal(workspace.PathOf("outside/new.yml"), paths.Canonical(workspace.PathOf("w/out/new.yml")));
        Assert.Equal(workspace.PathOf("w/out/b.yml"), paths.UserPath(workspace.PathOf("outside/b.yml")));

        workspace.Link("w/late", "../beside");
        Assert.Equal(["beside/c.yml", "outside/b.yml", "w/real/a.yml"], workspace.SetsOf(workspace.Changed("w/late")));
        File.Delete(workspace.PathOf("w/late"));
        File.Delete(workspace.PathOf("w/out"));
        Assert.Equal(["w/real/a.yml"], workspace.SetsOf(workspace.Changed("w/out", "w/late")));
    }

    [Fact]
    public void A_linked_file_has_the_links_name_and_follows_its_target()
    {
        using var workspace = new TestWorkspace(("common/base.yml", ValidManifest));
        workspace.Link("app/shop.yml", "../common/base.yml");
        var before = workspace.Index();
        Assert.Equal(["app/shop.yml", "common/base.yml"], workspace.SetsOf(before));
        workspace.Write("common/base.yml", InvalidManifest);
        Assert.Equal(
            ["app/shop.yml: unknown-key", "common/base.yml: unknown-key"],
            workspace.Reports(before, workspace.Changed("common/base.yml"))
        );
    }

    [Fact]
    public void An_unreadable_file_or_folder_does_not_stop_the_search()
    {
        if (OperatingSystem.IsWindows())
            return;
        using var workspace = new TestWorkspace(
            ("context-engine.json", """{"manifests": ["."]}"""),
            ("a.yml", ValidManifest),
            ("b.yml", ValidManifest),
            ("closed/c.yml", ValidManifest)
        );
        File.SetUnixFileMode(workspace.PathOf("closed"), UnixFileMode.None);
        File.SetUnixFileMode(workspace.PathOf("b.yml"), UnixFileMode.None);
        var reports = workspace.Index().ReportsChangedSince(Snapshot.Empty);
        File.SetUnixFileMode(workspace.PathOf("closed"), UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);

        // Root can read files regardless of their permissions.
        string[] expected = Environment.IsPrivilegedProcess ? [] : ["The file cannot be read: permission is denied."];
        Assert.Equal(expected, reports.SelectMany(report => report.Diagnostics).Select(diagnostic => diagnostic.Message));
    }

    [Fact]
    public async Task A_pipe_is_never_opened()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no pipes among its files.");
        using var workspace = new TestWorkspace(("a.yml", ValidManifest));
        using var mkfifo = Process.Start("mkfifo", [workspace.PathOf("pipe.yml"), workspace.PathOf("context-engine.json")]);
        await mkfifo.WaitForExitAsync();
        Assert.Equal(["a.yml"], workspace.SetsOf(await Task.Run(() => workspace.Index()).WaitAsync(TimeSpan.FromSeconds(60))));
    }

    [Fact]
    public void A_huge_file_is_detected_from_its_first_megabyte()
    {
        using var workspace = new TestWorkspace(("app.yml", ValidManifest + new string('#', 100)), ("dump.yml", "rows: 1\n"));
        foreach (var name in new[] { "app.yml", "dump.yml" })
        {
            using var file = File.OpenWrite(workspace.PathOf(name));
            file.SetLength(200 * 1024 * 1024);
        }
        var allocated = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(["app.yml: limit-exceeded"], workspace.Reports(Snapshot.Empty, workspace.Index()));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, 20 * 1024 * 1024);
    }
}
