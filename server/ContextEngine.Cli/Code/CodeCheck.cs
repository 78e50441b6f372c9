using ContextEngine.Analysis.KeyUses;
using ContextEngine.Cli.Checking;
using ContextEngine.Cli.Shell;
using ContextEngine.Workspaces.Code;
using ContextEngine.Workspaces.Discovery;
using ContextEngine.Workspaces.Revisions;

namespace ContextEngine.Cli.Code;

/// <summary>The part of <c>check</c> that concerns application code.</summary>
/// <param name="terminal">Resolves and displays paths.</param>
/// <param name="requested">The manifests that the command line names. The uses of their keys are checked.</param>
/// <param name="codeFiles">The code files that the command line names. All their uses are checked.</param>
/// <param name="changes">The changes for <c>--changed-since</c>, or null.</param>
internal sealed class CodeCheck(Terminal terminal, List<Selection> requested, List<string> codeFiles, ChangedFiles? changes)
{
    private readonly KeyUseIndex? _index = CodeLoader.Load(
        terminal,
        [.. requested.FirstOrDefault()?.Snapshot.Configurations ?? [], .. CodeLoader.ConfigurationsOf(terminal, codeFiles)]
    );
    private readonly HashSet<string> _codeFiles = new(codeFiles, CanonicalPath.Comparer);
    private readonly HashSet<string> _requested = PathsOf(requested);

    /// <summary>Adds the diagnostics of the key uses. <paramref name="selected"/> is what is left after <c>--changed-since</c>.</summary>
    public CheckReport AddUses(CheckReport report, List<Selection> selected, DateOnly? today)
    {
        if (_index is null)
            return report;
        var affected = PathsOf(selected);
        var changed = changes is null ? null : ChangedPaths(_index, changes);
        var count = 0;
        foreach (var linked in _index.Files)
        {
            KeyUse[] uses = [.. linked.File.Uses.Where(use => IsRequested(linked, use) && (changed is null || HasChanged(linked, use)))];
            var options = today is { } day ? linked.Options with { Today = day } : linked.Options;
            var diagnostics = KeyUseCheck.Of(linked with { File = new(linked.File.Path, linked.File.Text, uses), Options = options });
            // A string that leads to no manifest and is not reported belongs to another library.
            count += uses.Count(use =>
                linked.Find(use).Lookup.Reached is not null || Array.Exists(diagnostics, found => found.Span == use.Span)
            );
            foreach (var diagnostic in diagnostics)
                report.Entries.Add(new(diagnostic, terminal.DisplayPath(linked.File.Path), null, _index.WorkspaceSetOf(linked.Sets[0])));
        }
        return report with { CodeUses = count };

        bool HasChanged(LinkedFile linked, KeyUse use)
        {
            if (changed.Contains(linked.File.Path))
                return true;
            if (
                Array.Exists(_index.Snapshot.Configurations, each =>
                    changed.Contains(each.Path) && each.Code?.Contains(linked.File.Path) == true
                )
            )
                return true;
            if (linked.Find(use).Lookup.Reached is { } reached)
                return affected.Contains(reached.Manifest.Path);
            // The manifest may have been deleted.
            var stems = linked.Sets.Select(set => Path.Join(_index.WorkspaceSetOf(set).Folder, use.Path.Split('.')[0]));
            return stems.Any(stem => changed.Contains($"{stem}.yml") || changed.Contains($"{stem}.yaml"));
        }
    }

    /// <summary>Adds a note for each leaf of the selected manifests that nothing uses.</summary>
    public void AddUnused(CheckReport report, List<Selection> selected)
    {
        foreach (var selection in selected)
        {
            var set = _index?.SameSet(selection.Set) ?? selection.Set;
            var whyIncomplete = _index is null ? KeyUseIndex.NoCodeListed : _index.WhyIncomplete(set.Manifests);
            var unused = new UnusedKeys(set.Manifests, _index?.Files.Where(file => file.Sets.Contains(set.Manifests)) ?? [], whyIncomplete);
            foreach (var path in selection.Manifests.Select(manifest => manifest.Path))
            {
                if (set.ManifestAt(path) is { } manifest)
                    report.Entries.AddRange(
                        unused.In(manifest).Select(found => new ReportEntry(found, terminal.DisplayPath(path), manifest, set))
                    );
            }
        }
    }

    private static HashSet<string> PathsOf(List<Selection> selections) =>
        new(selections.SelectMany(selection => selection.Manifests).Select(manifest => manifest.Path), CanonicalPath.Comparer);

    private static HashSet<string> ChangedPaths(KeyUseIndex index, ChangedFiles changes)
    {
        var folders = CodeIndex
            .SettingsOf(index.Snapshot)
            .SelectMany(code => code.Folders.Append(code.Owner))
            .Union(index.Snapshot.SetsByFolder.Keys);
        return new(folders.SelectMany(changes.InRepositoryOf), CanonicalPath.Comparer);
    }

    /// <summary>A use that leads to no manifest is checked when a whole set is.</summary>
    private bool IsRequested(LinkedFile linked, KeyUse use) =>
        _codeFiles.Contains(linked.File.Path)
        || (
            linked.Find(use).Lookup.Reached is { } reached
                ? _requested.Contains(reached.Manifest.Path)
                : linked.Sets.Any(set => Array.TrueForAll(set.Manifests, manifest => _requested.Contains(manifest.Path)))
        );
}
