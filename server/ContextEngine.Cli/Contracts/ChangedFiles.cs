using ContextEngine.Analysis.Graph;
using ContextEngine.Cli.Shell;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Cli.Contracts;

/// <summary>Narrows a check to the files that changed in git, and those whose findings that can change.</summary>
internal static class ChangedFiles
{
    public static List<Selection> Since(string revision, List<Selection> selections, Terminal terminal)
    {
        // Sets may lie in different repositories, such as submodules.
        Dictionary<string, HashSet<string>> changedByRoot = new(CanonicalPath.Comparer);
        return
        [
            .. selections
                .Select(selection =>
                    selection with
                    {
                        Manifests = [.. selection.Manifests.Where(Affected(selection.Set, ChangedAround(selection.Set.Folder)).Contains)],
                    }
                )
                .Where(selection => selection.Manifests.Count > 0),
        ];

        HashSet<string> ChangedAround(string folder)
        {
            var git = Git.Around(terminal, folder, revision);
            if (!changedByRoot.TryGetValue(git.Root, out var changed))
                changedByRoot[git.Root] = changed = new(
                    git.ChangedSince(git.Commit(revision, $"Git knows no revision `{revision}`.")),
                    CanonicalPath.Comparer
                );
            return changed;
        }
    }

    private static HashSet<Manifest> Affected(WorkspaceSet set, HashSet<string> changed)
    {
        var all = set.Manifests.Manifests;
        if (changed.Any(path => Configuration.IsOne(path) && CanonicalPath.IsWithin(set.Folder, Path.GetDirectoryName(path)!)))
            return [.. all];
        var names = changed
            .Where(path => CanonicalPath.Same(Path.GetDirectoryName(path), set.Folder))
            .Select(path => Manifest.NameOf(Path.GetFileName(path)))
            .OfType<string>()
            .Concat(all.Where(manifest => changed.Contains(CanonicalPath.Resolve(manifest.Path))).Select(manifest => manifest.Name));
        var affected = Impact.OnFiles(set.Manifests, names);
        if (affected.Count == 0)
            return affected;

        // Two records can collide although neither file names the other.
        var analysis = set.Analyze();
        affected.UnionWith(
            all.Where(manifest =>
                analysis.DiagnosticsOf(manifest).Any(found => found.Related.Any(link => changed.Contains(link.Place.Path)))
            )
        );
        return affected;
    }
}
