using ContextEngine.Analysis.KeyUses;
using ContextEngine.Editor.FindReferences;
using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.CodeLens;

/// <summary>The code lens above a key: an Evaluate command, a reference count, or both.</summary>
internal sealed record Lens(Key Key, bool Evaluates, int ReferenceCount);

/// <summary>Computes code lenses. Each takes up a line on the screen, so only referenced keys and keys worth evaluating get one.</summary>
internal static class Lenses
{
    /// <summary>Limits the work, because editors request all of a file's lenses after every edit.</summary>
    private const int MaxLenses = 2000;

    public static List<Lens> Of(
        ManifestSet set,
        Manifest manifest,
        bool evaluate,
        bool references,
        IEnumerable<UseSegment>? inOtherFiles = null
    )
    {
        // Group by position, because the keys that one anchor declares share their references.
        var uses = (references ? References.Uses(set, manifest, set.Manifests) : []).ToLookup(mention => mention.Key.NameSpan);
        var otherUses = (inOtherFiles ?? []).CountBy(segment => segment.Key.NameSpan).ToDictionary();
        var lenses = new List<Lens>();
        foreach (var key in WrittenEntries.KeysIn(manifest, new(0, manifest.Text.Length)))
        {
            if (lenses.Count == MaxLenses)
                break;
            if (key.Parent is null || !key.IsReachable)
                continue;
            // Almost every loaded leaf is a map target, so that alone does not justify a lens.
            var others = otherUses.GetValueOrDefault(key.NameSpan);
            var isUsed = others > 0 || uses[key.NameSpan].Any(mention => mention.Kind == MentionKind.Placeholder);
            var evaluates = evaluate && IsWorthEvaluating(key);
            if ((isUsed || evaluates) && Layout.StartsLine(manifest.Text, key.NameSpan.Start))
                lenses.Add(new(key, evaluates, isUsed ? others + uses[key.NameSpan].DistinctBy(use => (use.In, use.Span)).Count() : 0));
        }
        return lenses;
    }

    /// <summary>Whether the key declares its own store or load, or is a top-level key that is not a constant.</summary>
    private static bool IsWorthEvaluating(Key key) =>
        Array.Exists(key.OwnBlocks, block => block.Kind != BlockKind.State && !block.EndsInheritance)
        || (key.Parent?.Parent is null && (!key.IsLeaf || key.Default is { Placeholders: [_, ..] }));
}
