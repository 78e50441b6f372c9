using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.FindReferences;

/// <summary>Finds the references to a key: placeholders and map targets whose path includes it.</summary>
internal static class References
{
    /// <summary>The references in the whole set to the key at an offset.</summary>
    public static List<Mention> At(ManifestSet set, Manifest manifest, int offset, bool withDeclaration) =>
        Symbols.At(set, manifest, offset) is Mention { Key: var key } ? To(set, key, set.Manifests, withDeclaration) : [];

    /// <summary>The references in this file to the key at an offset.</summary>
    public static List<Mention> Highlights(ManifestSet set, Manifest manifest, int offset) =>
        Symbols.At(set, manifest, offset) is Mention { Key: var key }
            ? To(set, key, [manifest], withDeclaration: key.Manifest == manifest && key.Parent is not null)
            : [];

    public static List<Mention> To(ManifestSet set, Key key, Manifest[] within, bool withDeclaration)
    {
        var uses = InOrder(Uses(set, KeysSharingDeclaration(key), within));
        return withDeclaration ? [Mentions.Declaring(key), .. uses] : uses;
    }

    /// <summary>All keys that share this key's declaration. Under a YAML anchor, there is one for each use of the anchor.</summary>
    public static HashSet<Key> KeysSharingDeclaration(Key key) =>
        key.Parent is null ? [key] : [.. key.Manifest.Keys.Where(other => other.Parent is not null && other.NameSpan == key.NameSpan)];

    /// <summary>The references to keys that share a file and a name. Text under an anchor counts once for each use of the anchor.</summary>
    public static IEnumerable<Mention> Uses(ManifestSet set, HashSet<Key> keys, Manifest[] within)
    {
        var any = keys.First();
        return Uses(set, any.Manifest, within, any.Name).Where(mention => keys.Contains(mention.Key));
    }

    /// <summary>The references to all keys of one file. Paths that do not contain <paramref name="name"/> are skipped.</summary>
    public static IEnumerable<Mention> Uses(ManifestSet set, Manifest target, Manifest[] within, string name = "")
    {
        var inPlaceholders = within
            .SelectMany(from => Mentions.MayReferTo(target, from))
            .Where(placeholder => placeholder.WrittenPath.Contains(name, StringComparison.Ordinal))
            .SelectMany(placeholder => Mentions.In(set, placeholder));
        var inMaps = (within.Contains(target) ? Mentions.MapsIn(target) : []).SelectMany(map =>
            map.Entries.Where(entry => entry.Target.Contains(name, StringComparison.Ordinal)).SelectMany(entry => Mentions.In(map, entry))
        );
        return inPlaceholders.Concat(inMaps).Where(mention => mention.Key.Manifest == target);
    }

    /// <summary>Removes duplicates, and sorts by file and position.</summary>
    private static List<Mention> InOrder(IEnumerable<Mention> mentions) =>
        [
            .. mentions
                .DistinctBy(mention => (mention.In, mention.Span))
                .OrderBy(mention => mention.In.FileName, StringComparer.Ordinal)
                .ThenBy(mention => mention.Span.Start),
        ];
}
