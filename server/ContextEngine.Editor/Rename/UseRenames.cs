using ContextEngine.Analysis.KeyUses;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor.Rename;

/// <summary>Edits to a file that is not a manifest, sorted by position.</summary>
internal sealed record UseEdits(KeyUseFile File, IReadOnlyList<TextEdit> Edits);

/// <summary>Renames keys in the files that are not manifests.</summary>
internal static class UseRenames
{
    /// <summary>Adds the edits of the key uses to a plan, or rejects it.</summary>
    public static RenamePlan AddTo(RenamePlan plan, RenameScope scope, string name)
    {
        var manifests = plan
            .Keys.Select(key => key.Manifest)
            .Distinct()
            .Select(manifest => (Set: scope.SetOf(manifest), Manifest: manifest))
            .ToList();
        List<UseEdits> files = [];
        List<string> shared = [],
            computed = [];
        foreach (var linked in scope.Files.Where(linked => manifests.Exists(each => linked.Sets.Contains(each.Set))))
        {
            var segments = manifests
                .SelectMany(each => linked.SegmentsIn(each.Set, each.Manifest))
                .Where(segment => plan.Keys.Contains(segment.Key))
                .DistinctBy(segment => segment.Span)
                .OrderBy(segment => segment.Span.Start)
                .ToLookup(segment => IsAlsoOfOtherKey(segment, plan.Keys));
            shared.AddRange(segments[true].Select(segment => linked.File.Describe(segment.Span)));
            computed.AddRange(
                linked
                    .File.Computed.Where(use => use.Prefix.Length > 0 && plan.Keys.Any(key => use.MayReach(key.Path)))
                    .Select(use => linked.File.Describe(use.Span))
            );
            if (segments[false].FirstOrDefault() is not { } first)
                continue;
            if (!linked.File.CanContain(name))
                return RenamePlan.Rejected(
                    $"The key is used at {linked.File.Describe(first.Span)}, where a name cannot contain any of {string.Join(' ', linked.File.ReservedCharacters.AsEnumerable())}. Choose another name."
                );
            files.Add(new(linked.File, [.. segments[false].Select(segment => new TextEdit(segment.Span, name))]));
        }

        List<string> warnings = [.. plan.Warnings];
        if (shared.Count > 0)
            warnings.Add($"Another set has a key with the same path, so the old name is kept at {RenameRisks.Places(shared)}.");
        if (computed.Count > 0)
            warnings.Add($"The key is computed at {RenameRisks.Places(computed)}, and may still have the old name there.");
        return plan with { Uses = files, Warnings = warnings };
    }

    private static bool IsAlsoOfOtherKey(UseSegment segment, HashSet<Key> renamed) =>
        segment.In.Sets.Any(set =>
            set.Find(segment.Use.Path).Key is not null && set.Find(segment.Key.Path).Key is { } same && !renamed.Contains(same)
        );
}
