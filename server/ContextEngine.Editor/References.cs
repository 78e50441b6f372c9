using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor;

/// <summary>Where a key is named: placeholders that end at it or pass through it, and map targets.</summary>
internal static class References
{
    /// <summary>The uses, in the whole set, of the key that is named at a position.</summary>
    public static List<Mention> At(ManifestSet set, Manifest manifest, int offset, bool withDeclaration) =>
        Symbols.At(set, manifest, offset) is Mention { Key: var key } ? To(set, key, set.Manifests, withDeclaration) : [];

    /// <summary>The same, in this file alone.</summary>
    public static List<Mention> Highlights(ManifestSet set, Manifest manifest, int offset) =>
        Symbols.At(set, manifest, offset) is Mention { Key: var key }
            ? To(set, key, [manifest], withDeclaration: key.Manifest == manifest && key.Parent is not null)
            : [];

    public static List<Mention> To(ManifestSet set, Key key, Manifest[] within, bool withDeclaration)
    {
        var uses = InOrder(Uses(set, Twins(key), within));
        return withDeclaration ? [Mentions.Declaring(key), .. uses] : uses;
    }

    /// <summary>The keys that one piece of text declares: under an anchor, one for each place of use.</summary>
    public static HashSet<Key> Twins(Key key) =>
        key.Parent is null ? [key] : [.. key.Manifest.Keys.Where(other => other.Parent is not null && other.NameSpan == key.NameSpan)];

    /// <summary>Every use of some keys that share a file and a name. Text under an anchor counts once for each place of use.</summary>
    public static IEnumerable<Mention> Uses(ManifestSet set, HashSet<Key> keys, Manifest[] within)
    {
        var any = keys.First();
        return Uses(set, any.Manifest, within, any.Name).Where(mention => keys.Contains(mention.Key));
    }

    /// <summary>Every use of the keys of one file, in one pass. Paths that do not hold <paramref name="name"/> are passed over.</summary>
    public static IEnumerable<Mention> Uses(ManifestSet set, Manifest target, Manifest[] within, string name = "")
    {
        var inPlaceholders = within
            .SelectMany(from => Mentions.LeadingInto(target, from))
            .Where(placeholder => placeholder.Written.Contains(name, StringComparison.Ordinal))
            .SelectMany(placeholder => Mentions.In(set, placeholder));
        var inMaps = (within.Contains(target) ? Mentions.MapsIn(target) : []).SelectMany(map =>
            map.Entries.Where(entry => entry.Target.Contains(name, StringComparison.Ordinal)).SelectMany(entry => Mentions.In(map, entry))
        );
        return inPlaceholders.Concat(inMaps).Where(mention => mention.Key.Manifest == target);
    }

    /// <summary>Each place once, by file and position.</summary>
    private static List<Mention> InOrder(IEnumerable<Mention> mentions) =>
        [
            .. mentions
                .DistinctBy(mention => (mention.In, mention.Span))
                .OrderBy(mention => mention.In.FileName, StringComparer.Ordinal)
                .ThenBy(mention => mention.Span.Start),
        ];
}
