using ContextEngine.Analysis.Code;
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

    public static bool IsCodeFile(Terminal terminal, string argument) =>
        CodeLanguages.Of(argument) is not null && File.Exists(terminal.Resolve(argument));

    /// <summary>The configurations that list these code files: the nearest one to each file, or else that of the working folder.</summary>
    /// <exception cref="UsageException">Neither of the two has `code`.</exception>
    public static List<Configuration> ConfigurationsOf(Terminal terminal, List<string> files)
    {
        var cache = new ConfigurationCache();
        List<Configuration> listing = [];
        foreach (var file in files)
        {
            Configuration[] nearest =
            [
                .. new[] { Path.GetDirectoryName(file)!, terminal.Resolve(".") }
                    .Select(cache.FindNearest)
                    .OfType<Configuration>()
                    .Distinct(),
            ];
            if (Array.Exists(nearest, each => each.Errors.Count > 0))
                throw new ConfigurationException(nearest);
            if (!Array.Exists(nearest, each => each.Code is not null))
                throw new UsageException(
                    $"{terminal.DisplayPath(file)} is not a manifest.",
                    $"To check the keys in code, list its folder under `code` in {Configuration.FileName}."
                );
            if (Array.Find(nearest, each => each.Code?.Contains(file) == true) is { } configuration)
                listing.Add(configuration);
            else
                terminal.Warn($"{terminal.DisplayPath(file)} is not in a folder that `code` lists, so it was skipped.");
        }
        return [.. listing.Distinct()];
    }

    /// <summary>The index's own instance of a set that the command has loaded.</summary>
    public static WorkspaceSet? SameSet(this KeyUseIndex index, WorkspaceSet set) =>
        index.Snapshot.Sets.FirstOrDefault(each => each.Path == set.Path);
}
