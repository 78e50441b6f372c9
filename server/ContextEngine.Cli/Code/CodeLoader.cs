using ContextEngine.Cli.Shell;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Code;
using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Cli.Code;

/// <summary>Scans the application code for a command.</summary>
internal static class CodeLoader
{
    /// <summary>Scans the code of these configurations and of the working folder's. Null if none of them lists any.</summary>
    public static KeyUseIndex? Load(Terminal terminal, IEnumerable<Configuration?> configurations)
    {
        var nearest = new ConfigurationCache().FindNearest(terminal.Resolve("."));
        var linked = configurations.Append(nearest).Where(each => each?.Code is { Folders: [_, ..] }).ToList();
        if (linked.Count == 0)
            return null;

        // A path is unknown only if no set of the configuration has it, and the command may have loaded only one of them.
        var workspace = new Workspace(terminal.Paths);
        linked.ForEach(configuration => workspace.AddFolder(configuration!.Folder));
        var index = CodeIndex.Scan(workspace.Index());
        if (index.IsTruncated)
            terminal.Warn($"Only the first {CodeTree.MaxFiles:N0} code files were scanned.", "List narrower folders in `code`.");
        return index;
    }

    /// <summary>The index's own instance of a set that the command has loaded.</summary>
    public static WorkspaceSet? SameSet(this KeyUseIndex index, WorkspaceSet set) =>
        index.Snapshot.Sets.FirstOrDefault(each => each.Path == set.Path);
}
