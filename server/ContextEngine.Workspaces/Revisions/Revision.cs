using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Revisions;

/// <summary>The commit that a revision means for a path.</summary>
/// <param name="Git">The repository that contains the path in that revision.</param>
/// <param name="Commit">The commit's id.</param>
/// <param name="Superproject">For a submodule, the commit that selected this one.</param>
internal sealed record Revision(Git Git, string Commit, Revision? Superproject = null)
{
    /// <summary>
    /// Resolves a revision as git does in the working folder. For a path in a submodule below that folder's repository, the result is the
    /// commit that the submodule was at. <paramref name="notFound"/> is the error message for an unknown revision.
    /// </summary>
    /// <exception cref="GitException">The revision cannot be read.</exception>
    public static Revision Resolve(Git git, string revision, string notFound, GitOptions options) =>
        FromWorkingRepository(git, revision, notFound, options) ?? new(git, git.ResolveCommit(revision, notFound));

    /// <summary>The files that differ from the working tree, also in the superprojects.</summary>
    public IEnumerable<string> ChangedFiles() => Git.ChangedSince(Commit).Concat(Superproject?.ChangedFiles() ?? []);

    /// <summary>Where a set's folder or file was in this revision, if it has been moved since. Otherwise null.</summary>
    public string? FormerPathOf(string path)
    {
        var removed = Git.RemovedSince(Commit).FindAll(file => FolderListing.IsYaml(Path.GetFileName(file.From)));
        var isFolder = Directory.Exists(path);
        var files = isFolder ? FolderListing.Of(path).YamlFiles.ToList() : [path];
        // Git sees no rename if a file is untracked or was edited heavily. A deleted file with the same name is the next best evidence.
        var moved = removed.FindAll(file => files.Exists(now => CanonicalPath.Same(now, file.To))) is [_, ..] renamed
            ? renamed
            : removed.FindAll(file => file.To is null && files.Exists(now => Path.GetFileName(now) == Path.GetFileName(file.From)));
        return moved.GroupBy(file => isFolder ? Path.GetDirectoryName(file.From)! : file.From).MaxBy(same => same.Count())?.Key;
    }

    private static Revision? FromWorkingRepository(Git git, string revision, string notFound, GitOptions options)
    {
        if (CanonicalPath.IsWithin(options.WorkingFolder, git.Root))
            return new(git, git.ResolveCommit(revision, notFound));
        if (git.Superproject() is not { } parent || FromWorkingRepository(parent, revision, notFound, options) is not { } outer)
            return null;
        if (outer.Git.SubmoduleCommit(outer.Commit, git.Root) is not { } commit)
            return outer;
        return git.HasCommit(commit)
            ? new(git, commit, outer)
            : throw new GitException(
                $"The submodule {options.DisplayPath(git.Root)} does not have commit {commit}, which it was at in `{revision}`.",
                "Run `git fetch` in the submodule, with `--unshallow` if it is a shallow clone."
            );
    }
}
