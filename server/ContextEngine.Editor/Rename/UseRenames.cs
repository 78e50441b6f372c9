using ContextEngine.Analysis.KeyUses;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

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
            computed = [],
            anchored = [],
            objects = [];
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
            if (linked.File.Objects is null)
                objects.AddRange(
                    linked.File.Uses.Where(use => IsOfObjectWith(linked, use, plan.Keys)).Select(use => linked.File.Describe(use.Span))
                );
            // Through a YAML anchor, one field can be in several values.
            var fields = FieldsIn(linked)
                .GroupBy(field => field.Span, field => field.Key is not null && plan.Keys.Contains(field.Key))
                .Where(areRenamed => areRenamed.Contains(true))
                .ToLookup(areRenamed => areRenamed.Contains(false), areRenamed => areRenamed.Key);
            anchored.AddRange(fields[true].Select(linked.File.Describe));
            var spans = segments[false].Select(segment => segment.Span).Union(fields[false]).OrderBy(span => span.Start).ToList();
            if (spans is not [var first, ..])
                continue;
            if (!linked.File.CanContain(name))
                return RenamePlan.Rejected(
                    $"The key is used at {linked.File.Describe(first)}, where a name cannot contain any of {string.Join(' ', linked.File.ReservedCharacters.AsEnumerable())}. Choose another name."
                );
            files.Add(new(linked.File, [.. spans.Select(span => new TextEdit(span, name))]));
        }

        List<string> warnings = [.. plan.Warnings];
        if (shared.Count > 0)
            warnings.Add($"Another set has a key with the same path, so the old name is kept at {RenameRisks.Places(shared)}.");
        if (computed.Count > 0)
            warnings.Add($"The key is computed at {RenameRisks.Places(computed)}, and may still have the old name there.");
        if (anchored.Count > 0)
            warnings.Add(
                $"Another value shares the field through a YAML anchor, so the old name is kept at {RenameRisks.Places(anchored)}."
            );
        if (objects.Count > 0)
            warnings.Add(
                $"The key is a field of an object that is used at {RenameRisks.Places(objects)}. Change `{plan.Keys.First().Name}` in that code yourself."
            );
        return plan with { Uses = files, Warnings = warnings };
    }

    private static bool IsOfObjectWith(LinkedFile linked, KeyUse use, HashSet<Key> renamed) =>
        linked.Find(use) is (var set, { Key: { } key }) && RenameGroup.HasFieldOf(set, key, renamed);

    /// <summary>The name of each field in a test file's objects, with the key that it stands for, if any.</summary>
    private static IEnumerable<(TextSpan Span, Key? Key)> FieldsIn(LinkedFile linked) =>
        (linked.File.Objects ?? []).SelectMany(use =>
        {
            var (set, lookup) = linked.Find(new(use.Path ?? "", 0));
            return FieldsOf(set, use.Path is null ? null : lookup.Key, use.Value);
        });

    private static IEnumerable<(TextSpan Span, Key? Key)> FieldsOf(ManifestSet set, Key? key, YamlNode value) =>
        ((value as YamlMapping)?.Entries ?? []).SelectMany(entry =>
        {
            var child = RenameGroup.ChildOf(set, key, entry.Name);
            return FieldsOf(set, child, entry.Value).Prepend((entry.Key.SourceSpan(0, entry.Name.Length), child));
        });

    private static bool IsAlsoOfOtherKey(UseSegment segment, HashSet<Key> renamed) =>
        segment.In.Sets.Any(set =>
            set.Find(segment.Use.Path).Key is not null && set.Find(segment.Key.Path).Key is { } same && !renamed.Contains(same)
        );
}
