using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Revisions;

/// <summary>Finds the manifests that changed since a git revision, and the manifests whose diagnostics they can affect.</summary>
internal sealed class ChangedFiles(string revision, GitOptions options)
{
    // Sets may be in different repositories, such as submodules.
    private readonly Dictionary<string, (Revision Revision, HashSet<string> Changed)> _byRoot = new(CanonicalPath.Comparer);

    /// <exception cref="GitException">The revision cannot be read.</exception>
    public HashSet<Manifest> AffectedIn(WorkspaceSet set)
    {
        var known = Read(set.Folder);
        // Git lists no change for an ignored file, or for the files of a submodule that was added since.
        var committed = known.Revision.Git.FilesIn(known.Revision.Commit, set.Folder);
        known.Changed.UnionWith(set.Manifests.Manifests.Select(manifest => manifest.Path).Except(committed, CanonicalPath.Comparer));
        return Affected(set, known.Changed);
    }

    /// <summary>The files that changed in the repository that contains a folder.</summary>
    public IEnumerable<string> InRepositoryOf(string folder) => Read(folder).Changed;

    private (Revision Revision, HashSet<string> Changed) Read(string folder)
    {
        var git = Git.Open(folder, revision, options);
        if (_byRoot.TryGetValue(git.Root, out var known))
            return known;
        var found = Revision.Resolve(git, revision, $"Unknown git revision `{revision}`.", options);
        return _byRoot[git.Root] = (found, new(found.ChangedFiles(), CanonicalPath.Comparer));
    }

    private static HashSet<Manifest> Affected(WorkspaceSet set, HashSet<string> changed)
    {
        var all = set.Manifests.Manifests;
        if (
            changed.Any(path => Configuration.IsConfigurationFile(path) && CanonicalPath.IsWithin(set.Folder, Path.GetDirectoryName(path)!))
        )
            return [.. all];
        if (changed.Count > 0 && set.ReadsAnyOf(changed))
            return [.. all];
        var names = changed
            .Where(path => CanonicalPath.Same(Path.GetDirectoryName(path), set.Folder))
            .Select(path => Manifest.NameOf(Path.GetFileName(path)))
            .OfType<string>()
            .Concat(all.Where(manifest => changed.Contains(CanonicalPath.Resolve(manifest.Path))).Select(manifest => manifest.Name));
        var affected = Impact.OnFiles(set.Manifests, names);
        if (affected.Count == 0)
            return affected;

        // Two store keys can collide even if neither file refers to the other.
        var analysis = set.Analyze();
        affected.UnionWith(
            all.Where(manifest =>
                analysis.DiagnosticsOf(manifest).Any(found => found.Related.Any(link => changed.Contains(link.Location.Path)))
            )
        );
        return affected;
    }
}
