using ContextEngine.Cli.Shell;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Cli.Checking;

/// <summary>Names files from the root of their repository, which is where code scanning and annotations look for them.</summary>
internal sealed class RepositoryPaths(Terminal terminal)
{
    private readonly string? _workingRoot = RootAbove(terminal.WorkingFolder);

    /// <summary>The path with forward slashes. Outside a repository it is relative to the working folder.</summary>
    public string Of(string path)
    {
        var root =
            _workingRoot is not null && CanonicalPath.IsWithin(path, _workingRoot) ? _workingRoot : RootAbove(Path.GetDirectoryName(path));
        return root is null ? terminal.DisplayPath(path) : CanonicalPath.Relative(root, path);
    }

    // In a linked worktree and in a submodule, `.git` is a file.
    private static string? RootAbove(string? folder)
    {
        while (folder is not null && !Path.Exists(Path.Join(folder, GitIgnore.RepositoryMarker)))
            folder = Path.GetDirectoryName(folder);
        return folder;
    }
}
