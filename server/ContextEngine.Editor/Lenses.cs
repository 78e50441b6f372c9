using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor;

/// <summary>What stands above a key: the offer to evaluate it, the number of its uses, or both.</summary>
internal sealed record Lens(Key Key, bool Evaluates, int Uses);

/// <summary>Code lenses. Each takes a line of the screen, so only the keys that have something to say get one.</summary>
internal static class Lenses
{
    /// <summary>More than a person scrolls through. Editors ask for all of a file's lenses after every edit.</summary>
    private const int MostKeys = 2000;

    public static List<Lens> Of(ManifestSet set, Manifest manifest, bool evaluate, bool references)
    {
        // By position, as the keys that an anchor declares share their uses.
        var uses = (references ? References.Uses(set, manifest, set.Manifests) : []).ToLookup(mention => mention.Key.NameSpan);
        var lenses = new List<Lens>();
        foreach (var key in WrittenEntries.KeysIn(manifest, new(0, manifest.Text.Length)))
        {
            if (lenses.Count == MostKeys)
                break;
            if (key.Parent is null || !key.IsReachable)
                continue;
            // Nearly every loaded leaf is a map's target, so that alone earns no lens.
            var isUsed = uses[key.NameSpan].Any(mention => mention.Kind == MentionKind.Placeholder);
            var evaluates = evaluate && IsWorthEvaluating(key);
            if ((isUsed || evaluates) && Layout.StartsLine(manifest.Text, key.NameSpan.Start))
                lenses.Add(new(key, evaluates, isUsed ? uses[key.NameSpan].DistinctBy(use => (use.In, use.Span)).Count() : 0));
        }
        return lenses;
    }

    /// <summary>A key that names a source of its own, or a top key that is more than a constant.</summary>
    private static bool IsWorthEvaluating(Key key) =>
        Array.Exists(key.OwnBlocks, block => block.Kind != BlockKind.State && !block.EndsInheritance)
        || (key.Parent?.Parent is null && (!key.IsLeaf || key.Default is { Placeholders: [_, ..] }));
}
