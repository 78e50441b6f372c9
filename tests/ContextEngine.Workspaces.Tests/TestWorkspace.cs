using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Tests;

/// <summary>A workspace in a temporary folder. Its methods take relative paths.</summary>
internal sealed class TestWorkspace : IDisposable
{
    /// <summary>The smallest file that has a block and has no diagnostics.</summary>
    public const string ValidManifest = "id:\n  _load: {client: InMemory, key: id}\n";

    /// <summary>A manifest with an <c>unknown-key</c> diagnostic.</summary>
    public const string InvalidManifest = ValidManifest + "copy: ${nothing}\n";

    private readonly TempFolder _folder = new();
    private int _version;

    public TestWorkspace(params (string Name, string Text)[] files)
    {
        Root = CanonicalPath.Of(_folder.Path);
        foreach (var (name, text) in files)
            Write(name, text);
    }

    public string Root { get; }

    public Workspace Workspace { get; } = new();

    public string PathOf(string name) => Path.GetFullPath(name, Root);

    public string NameOf(string path) => Path.GetRelativePath(Root, path).Replace('\\', '/');

    public void Write(string name, string text) => _folder.Write(name, text);

    public void Write(string name, byte[] bytes) => _folder.Write(name, bytes);

    public void Link(string name, string target)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Creating a link requires a privilege on Windows.");
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name)));
        File.CreateSymbolicLink(PathOf(name), target);
    }

    public Snapshot Index(params string[] folders)
    {
        foreach (var folder in folders.DefaultIfEmpty("."))
            Workspace.AddFolder(Workspace.Paths.Canonical(PathOf(folder)));
        return Workspace.Index();
    }

    public Snapshot Type(string name, string text)
    {
        Workspace.SetBuffer(PathOf(name), new SourceText(text), ++_version);
        return Workspace.Update();
    }

    public Snapshot Close(string name)
    {
        Workspace.CloseBuffer(PathOf(name));
        return Workspace.Update();
    }

    public Snapshot Changed(params string[] names)
    {
        foreach (var name in names)
            Workspace.DiskChanged(Workspace.Paths.Canonical(PathOf(name)));
        return Workspace.Update();
    }

    /// <summary>Formats each set as the names of its files.</summary>
    public string[] SetsOf(Snapshot snapshot) =>
        [.. snapshot.Sets.Select(set => string.Join(" ", set.Manifests.Manifests.Select(manifest => NameOf(manifest.Path))))];

    /// <summary>Formats each changed report as its file and its diagnostic codes.</summary>
    public string[] Reports(Snapshot older, Snapshot newer) =>
        [
            .. newer
                .ReportsChangedSince(older)
                .Select(report => $"{NameOf(report.Path)}:{string.Concat(report.Diagnostics.Select(diagnostic => " " + diagnostic.Code))}")
                .Order(StringComparer.Ordinal),
        ];

    public void Dispose() => _folder.Dispose();
}
