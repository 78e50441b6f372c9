using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Revisions;

/// <summary>A manifest set as it is on disk or in a commit: one side of a diff.</summary>
/// <param name="Set">The manifests. Empty if the set does not exist in the revision.</param>
/// <param name="Configuration">The configuration that applies to this version.</param>
internal sealed record SetVersion(ManifestSet Set, Configuration? Configuration)
{
    public IEnumerable<string> Inputs => Configuration?.AnalysisOptions.Inputs ?? Enumerable.Empty<string>();

    public static SetVersion Of(WorkspaceSet set) => new(set.Manifests, set.Configuration);

    /// <summary>Reads the set at a path in a commit, with the same discovery rules as on disk. Nothing is checked out or written.</summary>
    public static SetVersion InCommit(Git git, string commit, string path, string revision)
    {
        var isFile = FolderListing.IsYaml(Path.GetFileName(path)) && !Directory.Exists(path);
        var folder = new Folder(isFile ? Path.GetDirectoryName(path)! : path);
        var configuration = ConfigurationAbove(git, commit, folder.Path, revision);
        folder.Configure(configuration);
        if (isFile)
            folder.AddExplicitFile(path);
        var files = git.FilesIn(commit, folder.Path).Where(file => FolderListing.IsYaml(Path.GetFileName(file))).ToList();
        List<string> undecoded = [];
        foreach (var (file, bytes) in files.Zip(git.Read(commit, files)).Where(each => each.Second is not null))
        {
            var (text, _, decodingError) = TextDecoder.Decode(bytes);
            folder.MarkDirty(file).SetBuffer(text);
            if (decodingError is not null)
                undecoded.Add(file);
        }
        folder.Update();

        var set = Array.Find(folder.Sets, each =>
            isFile ? each.ManifestAt(path) is not null : each.Path == path || folder.Sets.Length == 1
        );
        if (set is null && !isFile && folder.Sets.Length > 1)
            throw new GitException($"`{revision}` has {folder.Sets.Length} manifest sets in that folder.", "Pass a file of one of them.");
        if (undecoded.Find(file => set?.ManifestAt(file) is not null) is { } bad)
            throw new GitException(
                $"{Path.GetFileName(bad)} is not valid text in `{revision}`.",
                "Compare with a revision in which the file is valid."
            );
        return new(set?.Manifests ?? new([]), configuration);
    }

    // An old configuration may list paths that no longer exist, so only JSON syntax errors are rejected.
    private static Configuration? ConfigurationAbove(Git git, string commit, string folder, string revision)
    {
        List<string> paths = [];
        for (var at = folder; at is not null && CanonicalPath.IsWithin(at, git.Root); at = Path.GetDirectoryName(at))
            paths.Add(Path.Join(at, Workspaces.Configuring.Configuration.FileName));
        if (paths.Zip(git.Read(commit, paths)).FirstOrDefault(each => each.Second is not null) is not ({ } path, { } bytes))
            return Path.GetDirectoryName(git.Root) is { } outside ? new ConfigurationCache().FindNearest(outside) : null;
        var (text, _, _) = TextDecoder.Decode(bytes);
        List<ConfigurationError> syntax = [];
        JsonItem.Parse(text, syntax);
        return syntax is [var error, ..]
            ? throw new GitException(
                $"{Workspaces.Configuring.Configuration.FileName} cannot be read in `{revision}`: {error.Message}",
                "Compare with a revision in which the file is valid."
            )
            : ConfigurationReader.Read(path, text);
    }
}
