using System.Diagnostics;
using ContextEngine.Workspaces.Discovery;
using static ContextEngine.Workspaces.Tests.TestWorkspace;

namespace ContextEngine.Workspaces.Tests;

public sealed class GitIgnoreTests
{
    [Fact]
    public void Random_patterns_ignore_the_same_files_as_git()
    {
        string[] folders = ["", "a/", "b/", "a/b/", "a/a/", "a/b/dist/", "Dist 2/"];
        string[] names = ["x.yml", "ab.yml", "a1", "#n", "!n", "[x]", "z-z"];
        string[] segments =
        [
            .. "a|b|dist|*|**|?|x.yml|*.yml|**.yml|a*|*b*|a?|[ab]|[!a]|[^a]*|[a-c]*.y[a-m]l|*[0-9]|a[[:digit:]]|[Dd]ist*".Split('|'),
            .. @"\#n|#n|\!n|\[x]|[[]x[]]|[x|z[-]z|*\-z|Dist\ 2|Dist 2|a1  |a1\ |x.yml\|***|*.*|?*?.yml".Split('|'),
        ];
        var random = new Random(7);
        string Maybe(string text, int oneIn) => random.Next(oneIn) == 0 ? text : "";
        string Pattern() =>
            Maybe("!", 4)
            + Maybe("/", 4)
            + string.Join('/', random.GetItems(segments, random.GetItems([1, 1, 1, 2, 2, 3], 1)[0]))
            + Maybe("/", 5)
            + Maybe("\r", 5);

        using var workspace = new TestWorkspace();
        List<string> files = [];
        for (var round = 0; round < 150; round++)
        {
            foreach (var folder in folders[..2])
                workspace.Write(
                    $"{round}/{folder}.gitignore",
                    Maybe("\uFEFF", 5) + string.Join('\n', Enumerable.Range(0, 4).Select(_ => Pattern()))
                );
            foreach (var folder in folders)
            {
                Directory.CreateDirectory(workspace.PathOf($"{round}/{folder}"));
                files.AddRange(names.Select(name => $"{round}/{folder}{name}"));
            }
        }
        Git(workspace, "", "init", "-q");
        var expected = Git(
                workspace,
                string.Join('\0', files),
                "-c",
                $"core.excludesFile={workspace.PathOf("none")}",
                "check-ignore",
                "-z",
                "--stdin"
            )
            .Split('\0', StringSplitOptions.RemoveEmptyEntries)
            .ToHashSet();

        var reached = FolderListing.Under(workspace.Root, new()).ToDictionary(listing => listing.Path, listing => listing.Ignore);
        bool IsIgnored(string path) =>
            !reached.TryGetValue(Path.GetDirectoryName(path), out var rules) || rules.Ignores(path, isFolder: false);
        Assert.InRange(expected.Count, files.Count / 10, files.Count * 9 / 10);
        Assert.DoesNotContain(files, file => IsIgnored(workspace.PathOf(file)) != expected.Contains(file));
    }

    [Theory]
    [InlineData("dist/")]
    [InlineData("/app/dist")]
    [InlineData("**/dist/*")]
    [InlineData("app/dist/**")]
    public void An_ignored_folder_is_searched_only_if_it_is_named(string pattern)
    {
        (string, string)[] files =
        [
            (".git/HEAD", ""),
            (".gitignore", pattern),
            ("app/a.yml", ValidManifest),
            ("app/dist/a.yml", ValidManifest),
        ];
        using var above = new TestWorkspace(files);
        Assert.Equal(["app/a.yml"], above.SetsOf(above.Index("app")));
        Assert.Equal(["app/a.yml"], above.SetsOf(above.Changed("app/dist", "app/dist/a.yml")));
        Assert.Equal(["app/a.yml", "app/dist/a.yml"], above.SetsOf(above.Index("app/dist")));
    }

    [Fact]
    public void An_ignored_file_is_a_manifest_if_it_is_referred_to_listed_or_open()
    {
        using var workspace = new TestWorkspace(
            (".gitignore", "local.yml\ncopy.yml\nbuilt/\n"),
            ("app.yml", ValidManifest + "x: ${local.id}\n"),
            ("local.yml", ValidManifest),
            ("copy.yml", ValidManifest),
            ("other/context-engine.json", """{"manifests": ["built"]}"""),
            ("other/built/a.yml", ValidManifest)
        );
        string[] closed = ["app.yml local.yml", "other/built/a.yml"];
        Assert.Equal(closed, workspace.SetsOf(workspace.Index()));
        Assert.Equal(["app.yml copy.yml local.yml", "other/built/a.yml"], workspace.SetsOf(workspace.Type("copy.yml", ValidManifest)));
        Assert.Equal(closed, workspace.SetsOf(workspace.Close("copy.yml")));
    }

    [Theory]
    [InlineData(".gitignore")]
    [InlineData("app/.gitignore")]
    public void A_change_to_the_rules_applies_at_once(string rules)
    {
        using var workspace = new TestWorkspace(
            ("app/a.yml", ValidManifest),
            ("app/b.yml", ValidManifest),
            ("app/out/a.yml", ValidManifest)
        );
        var all = workspace.SetsOf(workspace.Index());
        workspace.Write(rules, "out\nb.yml\n");
        Assert.Equal(["app/a.yml"], workspace.SetsOf(workspace.Changed(rules)));
        File.Delete(workspace.PathOf(rules));
        Assert.Equal(all, workspace.SetsOf(workspace.Changed(rules)));
    }

    [Fact]
    public void A_nested_repository_has_only_its_own_rules()
    {
        using var workspace = new TestWorkspace(
            (".gitignore", "*.yml"),
            ("a.yml", ValidManifest),
            ("module/.git", ""),
            ("module/a.yml", ValidManifest)
        );
        Assert.Equal(["module/a.yml"], workspace.SetsOf(workspace.Index()));
        Assert.False(GitIgnore.ForRoot(workspace.Root).Enter(workspace.PathOf("module")).Ignores("a.yml", isFolder: false));
    }

    private static string Git(TestWorkspace workspace, string input, params string[] arguments)
    {
        var start = new ProcessStartInfo("git", arguments)
        {
            WorkingDirectory = workspace.Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        using var git = Process.Start(start);
        var output = git.StandardOutput.ReadToEndAsync();
        git.StandardInput.Write(input);
        git.StandardInput.Close();
        git.WaitForExit();
        Assert.Equal(0, git.ExitCode);
        return output.GetAwaiter().GetResult();
    }
}
