using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Revisions;

/// <summary>Finds the manifests that changed since a git revision, and the manifests whose diagnostics they can affect.</summary>
internal sealed class ChangedFiles(string revision, GitOptions options)
{
    // Sets may be in different repositories, such as submodules.
    private readonly Dictionary<string, HashSet<string>> _changedByRoot = new(CanonicalPath.Comparer);

    /// <exception cref="GitException">The revision cannot be read.</exception>
    public HashSet<Manifest> AffectedIn(WorkspaceSet set) => Affected(set, ChangedInRepositoryOf(set.Folder));

    private HashSet<string> ChangedInRepositoryOf(string folder)
    {
        var git = Git.Open(folder, revision, options);
        if (!_changedByRoot.TryGetValue(git.Root, out var changed))
        {
            var commit = git.ResolveCommit(revision, $"Unknown git revision `{revision}`.");
            _changedByRoot[git.Root] = changed = new(git.ChangedSince(commit), CanonicalPath.Comparer);
        }
        return changed;
    }

    private static HashSet<Manifest> Affected(WorkspaceSet set, HashSet<string> changed)
    {
        var all = set.Manifests.Manifests;
        if (
            changed.Any(path => Configuration.IsConfigurationFile(path) && CanonicalPath.IsWithin(set.Folder, Path.GetDirectoryName(path)!))
        )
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
