using ContextEngine.Testing.Servers;

namespace ContextEngine.Cli.Tests.Contracts;

/// <summary>A copy of the valid examples, as <c>shop</c> and <c>my library</c>, that a test can edit and commit.</summary>
internal sealed class Checkout : IDisposable
{
    public Checkout()
    {
        foreach (var (example, name) in new[] { ("multi-tenant", "shop"), ("context-dialect", "my library") })
        {
            var source = Repository.PathOf($"manifests-examples/{example}");
            foreach (var file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
                Folder.Write($"{name}/{Path.GetRelativePath(source, file)}", File.ReadAllText(file));
        }
    }

    public TempFolder Folder { get; } = new();

    public Outcome Run(params string[] args) => CommandLine.Run(Folder.Path, args);

    public void Edit(string file, string text, string edited)
    {
        var content = File.ReadAllText(Folder.PathOf(file));
        Assert.Contains(text, content);
        Folder.Write(file, content.Replace(text, edited));
    }

    public void Commit(string folder = ".")
    {
        Git("-C", folder, "init");
        Git("-C", folder, "add", "--all");
        Git(
            "-C",
            folder,
            "-c",
            "user.name=Test",
            "-c",
            "user.email=test@example.com",
            "-c",
            "commit.gpgsign=false",
            "commit",
            "--message",
            "Edit"
        );
    }

    public void Git(params string[] args) => Programs.Run(Programs.Describe(Programs.Find("git", "git"), ["-C", Folder.Path, .. args]));

    public void Dispose()
    {
        // Git's objects are read-only, and Windows will not delete such files.
        foreach (var file in Directory.GetFiles(Folder.Path, "*", SearchOption.AllDirectories))
            File.SetAttributes(file, FileAttributes.Normal);
        Folder.Dispose();
    }
}
