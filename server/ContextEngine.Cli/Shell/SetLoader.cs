using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Cli.Shell;

/// <summary>A set, and the manifests in it that the command line selected.</summary>
internal sealed record Selection(WorkspaceSet Set, IReadOnlyList<Manifest> Manifests)
{
    /// <summary>The workspace that the set was loaded in.</summary>
    public Snapshot Snapshot { get; init; } = Snapshot.Empty;
}

/// <summary>Loads the sets for paths on the command line. Throws if there are no manifests or a configuration is invalid.</summary>
internal static class SetLoader
{
    private const int MaxSetsListed = 8;

    /// <summary>Loads every set under the given folders. For a given file, loads its set and selects only that file.</summary>
    public static List<Selection> LoadAll(Terminal terminal, IReadOnlyList<string> paths, string? profile = null)
    {
        var workspace = new Workspace(terminal.Paths);
        workspace.SelectProfiles(terminal.ProfileName(profile));
        HashSet<string> files = new(CanonicalPath.Comparer),
            folders = new(CanonicalPath.Comparer);
        foreach (var argument in paths)
        {
            var path = ResolveExisting(terminal, argument);
            (Directory.Exists(path) ? folders : files).Add(path);
        }
        foreach (var folder in folders)
            workspace.AddFolder(folder);
        HashSet<string> searched = new(workspace.Index().SetsByFolder.Keys, CanonicalPath.Comparer);
        foreach (var file in files)
            workspace.AddFile(file);
        var snapshot = RequireValidConfiguration(workspace.Update());

        List<Selection> selections = [];
        foreach (var set in snapshot.Sets)
        {
            var all = set.Manifests.Manifests;
            var selected = searched.Contains(set.Folder) ? all : Array.FindAll(all, manifest => files.Contains(manifest.Path));
            if (selected.Length > 0)
                selections.Add(new(set, selected) { Snapshot = snapshot });
        }
        if (selections.Count == 0)
            throw NoManifests(terminal, snapshot, paths);
        if (profile is not null)
            RequireProfile(selections, profile);
        foreach (var file in files)
        {
            if (snapshot.FileAt(file) is not null)
                continue;
            var reason = FolderListing.IsTestFile(file) ? "is a file of tests" : "is not listed in `manifests`";
            terminal.Warn($"{terminal.DisplayPath(file)} {reason}, so it was skipped.");
        }
        return selections;
    }

    /// <summary>Loads the single set that <c>-m</c> selects.</summary>
    /// <param name="terminal">Resolves relative paths.</param>
    /// <param name="argument">A folder or file, or null for the only set under the working folder.</param>
    /// <param name="key">A key from the command line. The file that it names is treated as a manifest even if it has no block.</param>
    public static WorkspaceSet LoadOne(Terminal terminal, string? argument, string? key = null)
    {
        var fileName = key?.Split('.')[0];
        return Load(terminal, argument, fileName is null ? null : (name, _) => name == fileName).Set;
    }

    /// <summary>Loads the set with every file that a key could name, for when the keys are not known in advance.</summary>
    public static WorkspaceSet LoadForAnyKey(Terminal terminal, string? argument) =>
        Load(terminal, argument, (name, _) => !name.Contains('.')).Set;

    /// <summary>Loads the set with the files in its folder that have only defaults, even if no manifest refers to them.</summary>
    public static WorkspaceSet LoadWithDefaults(Terminal terminal, string? argument)
    {
        GitIgnore? ignore = null;
        bool IsCandidate(string name, string file) =>
            !name.Contains('.') && !(ignore ??= GitIgnore.ForRoot(FolderTree.FolderOf(file))).Ignores(file, isFolder: false);

        var (all, detected) = Load(terminal, argument, IsCandidate);
        HashSet<string> defaults =
        [
            .. all
                .Manifests.Manifests.Where(manifest => ManifestDetector.IsFileOfDefaults(manifest, all.Manifests))
                .Select(manifest => manifest.Path),
        ];
        return all == detected ? all : Load(terminal, argument, (_, file) => defaults.Contains(file)).Set;
    }

    /// <summary>Loads one set. <paramref name="isWanted"/> gets the name and path of each other YAML file in its folder, and may add it.</summary>
    private static (WorkspaceSet Set, WorkspaceSet? Detected) Load(
        Terminal terminal,
        string? argument,
        Func<string, string, bool>? isWanted
    )
    {
        var path = ResolveExisting(terminal, argument ?? ".");
        var workspace = new Workspace(terminal.Paths);
        workspace.SelectProfiles(terminal.ProfileName(null));
        var isFile = !Directory.Exists(path);
        if (isFile)
            workspace.AddFile(path);
        else
            workspace.AddFolder(path);
        var snapshot = RequireValidConfiguration(workspace.Index());

        var set = isFile ? snapshot.FileAt(path)?.Set : Choose(terminal, snapshot, path, isNamed: argument is not null);
        var detected = set;
        if (isWanted is not null && set?.Manifests is null or { Dialect.KeysStartWithFileName: true })
        {
            var folder = set?.Folder ?? path;
            foreach (var file in FolderListing.Of(folder).YamlFiles)
            {
                if (Manifest.NameOf(Path.GetFileName(file)) is { } name && set?.Manifests.Named(name) is null && isWanted(name, file))
                    workspace.AddFile(file);
            }
            set = Array.Find(RequireValidConfiguration(workspace.Update()).SetsByFolder.GetValueOrDefault(folder, []), found =>
                found.Path == folder
            ) ?? set;
        }
        return (set ?? throw NoManifests(terminal, snapshot, [argument ?? "."]), detected);
    }

    /// <summary>A hint to use <c>-m</c>, if an unexpected argument is the path of a folder or manifest.</summary>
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
            string.Join(", ", sets.Take(MaxSetsListed).Select(set => terminal.DisplayPath(set.Path)))
            + (sets.Count > MaxSetsListed ? ", …" : ".");
        throw new UsageException(
            $"There are {sets.Count} manifest sets under {Name(terminal.DisplayPath(folder))}.",
            $"Choose one with -m: {choices}"
        );
    }

    private static string ResolveExisting(Terminal terminal, string argument)
    {
        var path = terminal.Resolve(argument);
        if (Directory.Exists(path))
        {
            return FolderListing.Of(path).IsUnreadable
                ? throw new UsageException($"{Name(argument)} cannot be read: permission denied.")
                : path;
        }
        if (!File.Exists(path) || File.ResolveLinkTarget(path, returnFinalTarget: true) is { Exists: false })
            throw new UsageException($"{argument} does not exist.", "Pass a folder of manifests, or a manifest.");
        if (Configuration.IsConfigurationFile(path))
            return Path.GetDirectoryName(path)!;
        return FolderListing.IsYaml(Path.GetFileName(path))
            ? path
            : throw new UsageException($"{argument} is not a manifest.", "A manifest's file name ends in .yml or .yaml.");
    }

    // In a repository with several configurations, those that lack the profile use their default.
    private static void RequireProfile(List<Selection> selections, string name)
    {
        if (!selections.Exists(selection => selection.Set.Sources.Profile?.Name == name))
            ProfileResolver.Choose(selections.Select(selection => selection.Set.Configuration).MaxBy(found => found?.Profiles.Count), name);
    }

    private static Snapshot RequireValidConfiguration(Snapshot snapshot) =>
        Array.Exists(snapshot.Configurations, configuration => configuration.Errors.Count > 0)
            ? throw new ConfigurationException(snapshot.Configurations)
            : snapshot;

    private static UsageException NoManifests(Terminal terminal, Snapshot snapshot, IReadOnlyList<string> paths) =>
        new(
            $"No manifests were found in {string.Join(", ", paths.Select(Name))}.",
            Array.Find(snapshot.Configurations, configuration => configuration.Manifests is not null) is { } lister
                ? $"Only the files and folders listed in `manifests` in {terminal.DisplayPath(lister.Path)} are used. Subfolders are not searched."
                : $"A YAML file is a manifest if it has a block such as `_load`, if you pass its path, or if `manifests` in {Configuration.FileName} lists it. Files that {GitIgnore.FileName} ignores are not searched."
        );

    private static string Name(string path) => path is "." or "" ? "the working folder" : path;
}
