using ContextEngine.Manifests.Text;
using static ContextEngine.Workspaces.Tests.TestWorkspace;

namespace ContextEngine.Workspaces.Tests;

public sealed class SnapshotTests
{
    [Fact]
    public void An_open_file_has_its_whole_set_before_any_index()
    {
        using var testWorkspace = new TestWorkspace(
            ("a/app.yml", ValidManifest),
            ("a/db.yml", ValidManifest),
            ("b/app.yml", ValidManifest)
        );
        testWorkspace.Workspace.AddFolder(testWorkspace.Root);
        var early = testWorkspace.Type("a/app.yml", ValidManifest + "x: ${db.id}\n");
        Assert.Equal(["a/app.yml a/db.yml"], testWorkspace.SetsOf(early));

        List<(int, int)> progress = [];
        var indexed = testWorkspace.Workspace.Index((done, total) => progress.Add((done, total)));
        Assert.Same(early.Sets[0], indexed.Sets[0]);
        Assert.Equal([(1, 1)], progress);
    }

    [Fact]
    public void The_first_edit_of_a_large_file_reuses_its_other_top_level_keys()
    {
        var text = ValidManifest + string.Concat(Enumerable.Range(0, 2000).Select(i => $"key{i}: {{_state: {{default: {i}}}}}\n"));
        using var testWorkspace = new TestWorkspace(("a/app.yml", text));
        var read = testWorkspace.Index("a").FileAt(testWorkspace.PathOf("a/app.yml")).Manifest;

        var edited = testWorkspace.Type("a/app.yml", text + "added: 1\n").FileAt(testWorkspace.PathOf("a/app.yml")).Manifest;

        Assert.Same(read.SectionNamed("key7").Summary, edited.SectionNamed("key7").Summary);
        Assert.NotSame(read.SectionNamed("key7").Summary, read.SectionNamed("key8").Summary);
    }

    [Fact]
    public void Edits_and_deletions_during_an_index_are_neither_blocked_nor_lost()
    {
        using var testWorkspace = new TestWorkspace(("a/app.yml", ValidManifest), ("gone/app.yml", ValidManifest));
        testWorkspace.Workspace.AddFolder(testWorkspace.Root);
        var snapshot = testWorkspace.Workspace.Index(
            (done, total) =>
            {
                if (done < total)
                    return;
                Directory.Delete(testWorkspace.PathOf("gone"), recursive: true);
                testWorkspace.Workspace.DiskChanged(testWorkspace.PathOf("gone"));
                Assert.True(Task.Run(() => testWorkspace.Type("a/app.yml", InvalidManifest)).Wait(TimeSpan.FromSeconds(60)));
            }
        );
        Assert.Equal(["a/app.yml"], testWorkspace.SetsOf(snapshot));
        Assert.Equal(["a/app.yml: unknown-key"], testWorkspace.Reports(Snapshot.Empty, snapshot));
    }

    [Fact]
    public void Next_to_other_YAML_an_edit_compiles_one_section_and_keeps_the_references_of_the_others()
    {
        using var testWorkspace = new TestWorkspace(("app.yml", ValidManifest), ("compose.yml", "x: 1\n"), ("names.yml", "x: 1\n"));
        testWorkspace.Index();
        testWorkspace.Type("app.yml", ValidManifest + "kept: ${names.x}\ntyped: 1\n");
        testWorkspace.Type("app.yml", ValidManifest + "kept: ${names.x}\ntyped: 2\n");

        var snapshot = testWorkspace.Type("app.yml", ValidManifest + "kept: ${names.x}\ntyped: 3\n");

        Assert.Equal(["app.yml names.yml"], testWorkspace.SetsOf(snapshot));
        Assert.False(snapshot.Sets[0].Manifests.Named("app").SectionNamed("kept").IsCompiled);
        Assert.Equal(["app.yml"], testWorkspace.SetsOf(testWorkspace.Type("app.yml", ValidManifest + "kept: 0\ntyped: 3\n")));
    }

    [Fact]
    public void A_cancelled_index_is_retried_by_the_next_one()
    {
        using var testWorkspace = new TestWorkspace(("app.yml", ValidManifest));
        testWorkspace.Workspace.AddFolder(testWorkspace.Root);
        Assert.ThrowsAny<OperationCanceledException>(() => testWorkspace.Workspace.Index(null, new CancellationToken(canceled: true)));
        Assert.Equal(["app.yml"], testWorkspace.SetsOf(testWorkspace.Workspace.Index()));
    }

    [Fact]
    public void An_edit_reads_no_disk_and_reuses_everything_unchanged()
    {
        using var testWorkspace = new TestWorkspace(
            ("a/app.yml", ValidManifest),
            ("a/db.yml", InvalidManifest),
            ("a/compose.yml", "x: 1\n"),
            ("b/app.yml", InvalidManifest)
        );
        testWorkspace.Index();
        var before = testWorkspace.Type("a/app.yml", ValidManifest);
        before.ReportsChangedSince(Snapshot.Empty);
        Directory.Delete(testWorkspace.PathOf("a"), recursive: true);

        var after = testWorkspace.Type("a/app.yml", InvalidManifest);
        Assert.Equal(["a/app.yml: unknown-key"], testWorkspace.Reports(before, after));
        Assert.Same(before.Sets[1], after.Sets[1]);
        Assert.Same(before.FileAt(testWorkspace.PathOf("a/db.yml")).Manifest, after.FileAt(testWorkspace.PathOf("a/db.yml")).Manifest);
        Assert.Equal(1, after.Sets[0].Analyze().FilesChecked);
        Assert.Equal(ValidManifest, before.FileAt(testWorkspace.PathOf("a/app.yml")).Manifest.Text.Content);
    }

    [Fact]
    public void An_edit_is_reported_with_its_version_and_with_the_files_that_it_breaks()
    {
        using var testWorkspace = new TestWorkspace(("app.yml", ValidManifest + "x: ${db.id}\n"), ("db.yml", ValidManifest));
        var before = testWorkspace.Index();
        var after = testWorkspace.Type("db.yml", ValidManifest.Replace("id:", "name:"));
        Assert.Equal(["app.yml: unknown-key", "db.yml:"], testWorkspace.Reports(before, after));
        Assert.Equal([null, 1], after.ReportsChangedSince(before).OrderBy(report => report.Path).Select(report => report.Version));
        Assert.Equal(["app.yml:"], testWorkspace.Reports(after, testWorkspace.Close("db.yml")));
    }

    [Fact]
    public void A_buffer_wins_over_the_disk_until_it_is_closed()
    {
        using var testWorkspace = new TestWorkspace(("app.yml", ValidManifest));
        testWorkspace.Index();
        var open = testWorkspace.Type("app.yml", InvalidManifest);
        File.Delete(testWorkspace.PathOf("app.yml"));
        Assert.Same(open.Sets[0], testWorkspace.Changed("app.yml").Sets[0]);
        Assert.Equal(["app.yml:"], testWorkspace.Reports(open, testWorkspace.Close("app.yml")));
    }

    [Fact]
    public void One_event_can_cover_a_whole_folder()
    {
        using var testWorkspace = new TestWorkspace(("old/m/app.yml", InvalidManifest), ("old2/app.yml", InvalidManifest));
        var before = testWorkspace.Index();
        Directory.Move(testWorkspace.PathOf("old"), testWorkspace.PathOf("new"));
        Assert.Equal(["new/m/app.yml: unknown-key", "old/m/app.yml:"], testWorkspace.Reports(before, testWorkspace.Changed("old", "new")));
    }

    [Theory]
    [InlineData("id:\n  _loa: {client: InMemory, key: id}\n")]
    [InlineData("id:\n  _lo\n")]
    [InlineData("id:\n  _\n    client: InMemory\n")]
    [InlineData("id:\n  \n    client: InMemory\n")]
    public void A_file_remains_a_manifest_while_its_only_block_is_retyped(string text)
    {
        using var testWorkspace = new TestWorkspace();
        testWorkspace.Type("app.yml", ValidManifest);
        Assert.Equal(["app.yml"], testWorkspace.SetsOf(testWorkspace.Type("app.yml", text)));
        Assert.Empty(testWorkspace.Type("app.yml", "id: 1\n").Sets);
    }

    [Fact]
    public void An_untitled_buffer_is_its_own_set()
    {
        var workspace = new Workspace();
        workspace.SetBuffer("untitled:Untitled-1", new SourceText(InvalidManifest), 3);
        var report = Assert.Single(workspace.Update().ReportsChangedSince(Snapshot.Empty));
        Assert.Equal(
            ("untitled:Untitled-1", 3, "unknown-key"),
            (report.Path, report.Version.Value, Assert.Single(report.Diagnostics).Code)
        );
    }

    [Fact]
    public void A_configuration_takes_effect_as_it_is_typed_and_shows_its_own_diagnostics()
    {
        using var testWorkspace = new TestWorkspace(("m/app.yml", InvalidManifest));
        var first = testWorkspace.Index();
        var off = testWorkspace.Type("context-engine.json", """{"rules": {"unknown-key": "off"}}""");
        Assert.Equal(["context-engine.json:", "m/app.yml:"], testWorkspace.Reports(first, off));
        var misspelt = testWorkspace.Type("context-engine.json", """{"rules": {"unknown-kye": "off"}}""");
        Assert.Equal(["context-engine.json: invalid-configuration", "m/app.yml: unknown-key"], testWorkspace.Reports(off, misspelt));
        Assert.Equal(["context-engine.json:"], testWorkspace.Reports(misspelt, testWorkspace.Close("context-engine.json")));
    }

    [Fact]
    public void After_any_changes_the_reports_equal_those_of_a_fresh_start()
    {
        string[] folders = ["", "a/", "a/b/", "a2/"],
            names = ["one.yml", "two.yml", "two.yaml", "three.yml"];
        string[] manifests =
        [
            ValidManifest,
            InvalidManifest,
            ValidManifest + "x: ${two.x}\n",
            ValidManifest + "x: ${three.y}\n",
            "x: 1\n",
            "x: ${one.x}\n",
            "y: ${three.z}\n",
            "",
            "id:\n  _get: {store: Mine, key: id}\nx: ${two.x}\n",
            ValidManifest + "x: [\n",
        ];
        string[] configurations =
        [
            "{}",
            "{",
            """{"manifests": ["."]}""",
            """{"manifests": ["b", "one.yml"]}""",
            """{"rules": {"unknown-key": "off"}}""",
            """{"stores": {"Mine": "Db"}}""",
            """{"manifests": ["../a2"]}""",
        ];
        var rounds = int.Parse(Environment.GetEnvironmentVariable("FUZZ_ROUNDS") ?? "25");
        for (var seed = 0; seed < rounds; seed++)
        {
            var random = new Random(seed);
            using var testWorkspace = new TestWorkspace(("w/keep", ""));
            Dictionary<string, string> buffers = [],
                shown = [];
            var (snapshot, log) = (testWorkspace.Index("w"), new List<string>());
            for (var step = 0; step < 50; step++)
            {
                var folder = "w/" + Pick(folders);
                var (name, text) =
                    random.Next(6) == 0 ? (folder + "context-engine.json", Pick(configurations)) : (folder + Pick(names), Pick(manifests));
                var kind = random.Next(12);
                log.Add($"{kind} {name} {text.ReplaceLineEndings("|")}");
                Change(testWorkspace, buffers, kind, name, text);
                if (random.Next(3) == 0)
                    continue;

                var next = testWorkspace.Workspace.Update();
                foreach (var report in next.ReportsChangedSince(snapshot))
                    shown[report.Path] = Describe(report);
                snapshot = next;

                var fresh = new Workspace();
                fresh.AddFolder(testWorkspace.PathOf("w"));
                foreach (var (path, content) in buffers)
                    fresh.SetBuffer(path, new SourceText(content));
                var expected = fresh.Index();
                var context = $"seed {seed}\n{string.Join('\n', log)}";
                Assert.True(testWorkspace.SetsOf(expected).SequenceEqual(testWorkspace.SetsOf(snapshot)), context);
                Assert.True(
                    shown
                        .Values.ToHashSet()
                        .Except([""])
                        .Order()
                        .SequenceEqual(expected.ReportsChangedSince(Snapshot.Empty).Select(Describe).Except([""]).Order()),
                    context
                );
            }

            string Pick(string[] choices) => choices[random.Next(choices.Length)];
        }

        static string Describe(FileReport report) =>
            string.Concat(report.Diagnostics.Select(found => $"{found.Location} {found.FullMessage}\n"));
    }

    private static void Change(TestWorkspace testWorkspace, Dictionary<string, string> buffers, int kind, string name, string text)
    {
        var (path, workspace) = (testWorkspace.PathOf(name), testWorkspace.Workspace);
        var folder = Path.GetDirectoryName(path);
        if (kind < 4)
            workspace.SetBuffer(path, new SourceText(buffers[path] = text));
        else if (kind < 6 && buffers.Keys.FirstOrDefault() is { } open && buffers.Remove(open))
            workspace.CloseBuffer(open);
        else if (kind < 10)
        {
            testWorkspace.Write(name, text);
            workspace.DiskChanged(path);
        }
        else if (kind == 10 && File.Exists(path))
        {
            File.Delete(path);
            workspace.DiskChanged(path);
        }
        else if (Directory.Exists(folder) && folder != testWorkspace.PathOf("w"))
        {
            Directory.Delete(folder, recursive: true);
            workspace.DiskChanged(folder);
        }
    }
}
