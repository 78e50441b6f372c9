using ContextEngine.Analysis.Contracts;
using ContextEngine.Analysis.KeyUses;
using ContextEngine.Cli.Shell;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Revisions;

namespace ContextEngine.Cli.Code;

/// <summary>Finds the lines of code that <c>impact</c> and <c>diff</c> list.</summary>
internal static class CodeUses
{
    /// <summary>The uses of exactly these keys. Null if no code is linked to the set.</summary>
    public static List<CodeLine>? Of(Terminal terminal, WorkspaceSet set, IEnumerable<Key> keys)
    {
        if (CodeLoader.Load(terminal, [set.Configuration]) is not { } index || index.SameSet(set)?.Manifests is not { } same)
            return null;
        var paths = keys.Select(key => key.Path).ToHashSet();
        return
        [
            .. from linked in index.Files
            where linked.Sets.Contains(same)
            from use in linked.File.Uses
            where paths.Contains(use.Path) && linked.SegmentsIn(same, use).Any(segment => segment.IsLast)
            select LineOf(terminal, linked, use),
        ];
    }

    /// <summary>The uses, in the code on disk, of keys that only the old version has.</summary>
    public static List<CodeLine> BrokenBy(Terminal terminal, ManifestSet before, SetVersion after)
    {
        var folder = after.Set.Manifests.Concat(before.Manifests).Select(manifest => Path.GetDirectoryName(manifest.Path)!).First();
        if (
            before.Manifests is []
            || CodeLoader.Load(terminal, [new ConfigurationCache().FindNearest(folder), after.Configuration]) is not { } index
        )
            return [];
        var paths = before.Manifests.Concat(after.Set.Manifests).Select(manifest => manifest.Path).ToHashSet();
        List<CodeLine> broken = [];
        foreach (var linked in index.Files)
        {
            var isCompared = linked.Sets.ToLookup(set => Array.Exists(set.Manifests, manifest => paths.Contains(manifest.Path)));
            if (!isCompared.Contains(true))
                continue;
            var old = linked with { Sets = [before] };
            var current = linked with { Sets = [after.Set, .. isCompared[false]] };
            broken.AddRange(
                linked
                    .File.Uses.Where(use => old.Find(use).Lookup.Key is not null && current.Find(use).Lookup.Key is null)
                    .Select(use => LineOf(terminal, linked, use))
            );
        }
        return broken;
    }

    private static CodeLine LineOf(Terminal terminal, LinkedFile linked, KeyUse use)
    {
        var (line, column) = linked.File.Text.PositionOf(use.Start);
        return new(use.Path, terminal.DisplayPath(linked.File.Path), line + 1, column + 1);
    }
}
