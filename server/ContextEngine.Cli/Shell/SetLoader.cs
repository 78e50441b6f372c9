using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Cli.Shell;

/// <summary>A set, and those of its manifests that the command line asked for.</summary>
internal sealed record Selection(WorkspaceSet Set, IReadOnlyList<Manifest> Manifests);

/// <summary>From paths on the command line to sets. No manifests, or a bad configuration, ends the command.</summary>
internal static class SetLoader
{
    private const int MostToList = 8;

    /// <summary>Every set under the folders, and the set of each file, of which only that file is selected.</summary>
    public static List<Selection> All(Terminal terminal, IReadOnlyList<string> paths)
    {
        var workspace = new Workspace(terminal.Paths);
        HashSet<string> files = new(CanonicalPath.Comparer),
            folders = new(CanonicalPath.Comparer);
        foreach (var written in paths)
        {
            var path = Existing(terminal, written);
            (Directory.Exists(path) ? folders : files).Add(path);
        }
        foreach (var folder in folders)
            workspace.AddFolder(folder);
        HashSet<string> searched = new(workspace.Index().SetsByFolder.Keys, CanonicalPath.Comparer);
        foreach (var file in files)
            workspace.AddFile(file);
        var snapshot = Sound(workspace.Update());

        List<Selection> selections = [];
        foreach (var set in snapshot.Sets)
        {
            var all = set.Manifests.Manifests;
            var selected = searched.Contains(set.Folder) ? all : Array.FindAll(all, manifest => files.Contains(manifest.Path));
            if (selected.Length > 0)
                selections.Add(new(set, selected));
        }
        if (selections.Count == 0)
            throw NoManifests(terminal, snapshot, paths);
        foreach (var file in files)
        {
            if (snapshot.FileAt(file) is null)
                terminal.Warn($"{terminal.Shown(file)} is passed over: `manifests` does not list it.");
        }
        return selections;
    }

    /// <summary>The set that <c>-m</c> means.</summary>
    /// <param name="terminal">Where the path starts.</param>
    /// <param name="written">A folder or file, or null for the one set under the working folder.</param>
    /// <param name="key">A key on the command line. It names its file, which is then a manifest even without a block.</param>
    public static WorkspaceSet One(Terminal terminal, string? written, string? key = null)
    {
        var path = Existing(terminal, written ?? ".");
        var workspace = new Workspace(terminal.Paths);
        var isFile = !Directory.Exists(path);
        if (isFile)
            workspace.AddFile(path);
        else
            workspace.AddFolder(path);
        var snapshot = Sound(workspace.Index());

        var set = isFile ? snapshot.FileAt(path)?.Set : Choose(terminal, snapshot, path, isNamed: written is not null);
        var fileName = key?.Split('.')[0];
        if (
            fileName is not null
            && set?.Manifests is null or { Dialect.KeysStartWithFileName: true }
            && set?.Manifests.Named(fileName) is null
        )
        {
            var folder = set?.Folder ?? path;
            foreach (var file in FolderListing.Of(folder).YamlFiles)
            {
                if (Manifest.NameOf(Path.GetFileName(file)) == fileName)
                    workspace.AddFile(file);
            }
            set = Array.Find(Sound(workspace.Update()).SetsByFolder.GetValueOrDefault(folder, []), found => found.Path == folder) ?? set;
        }
        return set ?? throw NoManifests(terminal, snapshot, [written ?? "."]);
    }

    /// <summary>For a word that is out of place but names a folder or manifest, as an argument of <c>check</c> does.</summary>
    public static string? HintFor(Terminal terminal, string word) =>
        Path.Join(Path.IsPathRooted(word) ? null : terminal.WorkingFolder, word) is var path
        && word.Length > 0
        && (Directory.Exists(path) || (FolderListing.IsYaml(Path.GetFileName(word)) && File.Exists(path)))
            ? $"To choose the set, write `-m {word}`."
            : null;

    private static WorkspaceSet? Choose(Terminal terminal, Snapshot snapshot, string folder, bool isNamed)
    {
        IReadOnlyList<WorkspaceSet> sets = isNamed && snapshot.SetsByFolder.TryGetValue(folder, out var direct) ? direct : snapshot.Sets;
        if (sets.Count <= 1)
            return sets.Count == 0 ? null : sets[0];
        if (isNamed && sets.FirstOrDefault(set => set.Path == folder) is { } named)
            return named;
        var choices =
            string.Join(", ", sets.Take(MostToList).Select(set => terminal.Shown(set.Path))) + (sets.Count > MostToList ? ", …" : ".");
        throw new UsageException(
            $"There are {sets.Count} manifest sets under {Name(terminal.Shown(folder))}.",
            $"Choose one with -m: {choices}"
        );
    }

    private static string Existing(Terminal terminal, string written)
    {
        var path = terminal.Resolve(written);
        if (Directory.Exists(path))
        {
            return FolderListing.Of(path).IsUnreadable
                ? throw new UsageException($"{Name(written)} cannot be read: permission is denied.")
                : path;
        }
        if (!File.Exists(path) || File.ResolveLinkTarget(path, returnFinalTarget: true) is { Exists: false })
            throw new UsageException($"{written} does not exist.", "Name a folder of manifests, or a manifest.");
        if (Configuration.IsOne(path))
            return Path.GetDirectoryName(path)!;
        return FolderListing.IsYaml(Path.GetFileName(path))
            ? path
            : throw new UsageException($"{written} is no manifest.", "A manifest's name ends in .yml or .yaml.");
    }

    private static Snapshot Sound(Snapshot snapshot) =>
        Array.Exists(snapshot.Configurations, configuration => configuration.Problems.Count > 0)
            ? throw new ConfigurationException(snapshot.Configurations)
            : snapshot;

    private static UsageException NoManifests(Terminal terminal, Snapshot snapshot, IReadOnlyList<string> paths) =>
        new(
            $"No manifests were found in {string.Join(", ", paths.Select(Name))}.",
            Array.Find(snapshot.Configurations, configuration => configuration.Manifests is not null) is { } lister
                ? $"`manifests` in {terminal.Shown(lister.Path)} says which files are: those that it lists, and those directly in a folder that it lists."
                : $"A YAML file is one when it has a block such as `_load`, when you name it, or when `manifests` in {Configuration.FileName} lists it."
        );

    private static string Name(string path) => path is "." or "" ? "the working folder" : path;
}
