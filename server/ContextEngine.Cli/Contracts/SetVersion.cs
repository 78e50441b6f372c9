using ContextEngine.Cli.Shell;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Cli.Contracts;

/// <summary>One side of a diff.</summary>
/// <param name="Set">The keys. It has no manifest where a revision lacks the set.</param>
/// <param name="Configuration">The configuration that it was read under.</param>
internal sealed record SetVersion(ManifestSet Set, Configuration? Configuration)
{
    public IEnumerable<string> Inputs => Configuration?.AnalysisOptions.Inputs ?? Enumerable.Empty<string>();

    public static SetVersion Of(WorkspaceSet set) => new(set.Manifests, set.Configuration);

    /// <summary>The set that a commit has at a folder or file, found by the rules for the disk. Nothing is checked out or written.</summary>
    public static SetVersion InCommit(Git git, string commit, string path, string revision)
    {
        var isFile = FolderListing.IsYaml(Path.GetFileName(path)) && !Directory.Exists(path);
        var folder = new Folder(isFile ? Path.GetDirectoryName(path)! : path);
        var configuration = ConfigurationAbove(git, commit, folder.Path, revision);
        folder.Configure(configuration);
        if (isFile)
            folder.Name(path);
        var files = git.FilesIn(commit, folder.Path).Where(file => FolderListing.IsYaml(Path.GetFileName(file))).ToList();
        List<string> undecoded = [];
        foreach (var (file, bytes) in files.Zip(git.Read(commit, files)).Where(each => each.Second is not null))
        {
            var (text, _, fault) = TextDecoder.Decode(bytes);
            folder.Touch(file).SetBuffer(text);
            if (fault is not null)
                undecoded.Add(file);
        }
        folder.Update();

        var set = Array.Find(folder.Sets, each =>
            isFile ? each.ManifestAt(path) is not null : each.Path == path || folder.Sets.Length == 1
        );
        if (set is null && !isFile && folder.Sets.Length > 1)
            throw new UsageException($"`{revision}` has {folder.Sets.Length} manifest sets in that folder.", "Name the file of one.");
        if (undecoded.Find(file => set?.ManifestAt(file) is not null) is { } bad)
            throw new UsageException(
                $"{Path.GetFileName(bad)} is not valid text in `{revision}`.",
                "Compare with a revision in which it is."
            );
        return new(set?.Manifests ?? new([]), configuration);
    }

    // What it lists need not exist today, so only a file that is no JSON at all is refused.
    private static Configuration? ConfigurationAbove(Git git, string commit, string folder, string revision)
    {
        List<string> paths = [];
        for (var at = folder; at is not null && CanonicalPath.IsWithin(at, git.Root); at = Path.GetDirectoryName(at))
            paths.Add(Path.Join(at, Workspaces.Configuring.Configuration.FileName));
        if (paths.Zip(git.Read(commit, paths)).FirstOrDefault(each => each.Second is not null) is not ({ } path, { } bytes))
            return Path.GetDirectoryName(git.Root) is { } outside ? new Configurations().Above(outside) : null;
        var (text, _, _) = TextDecoder.Decode(bytes);
        List<ConfigurationProblem> syntax = [];
        JsonItem.Parse(text, syntax);
        return syntax is [var problem, ..]
            ? throw new UsageException(
                $"{Workspaces.Configuring.Configuration.FileName} cannot be read in `{revision}`: {problem.Message}",
                "Compare with a revision in which it can."
            )
            : ConfigurationReader.Read(path, text);
    }
}
