using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Positions;

/// <summary>Resolves each segment of a path to its key.</summary>
internal static class Mentions
{
    public static Mention Declaring(Key key) => new(MentionKind.Declaration, key, key.Manifest, key.Entry.Key, 0);

    /// <summary>The last existing key on a placeholder's path. This also works for an incomplete path.</summary>
    public static Key? Reached(ManifestSet set, Placeholder placeholder) =>
        placeholder.ShortLookup is { } lookup ? lookup.Key : set.Find(placeholder.WrittenPath).Reached;

    /// <summary>A mention for each segment of a placeholder, up to the first that does not resolve.</summary>
    public static List<Mention> In(ManifestSet set, Placeholder placeholder)
    {
        var keys = new List<Key>();
        if (placeholder.ShortTarget is { } target)
            keys.Add(target);
        else
            for (var key = Reached(set, placeholder); key is { Path: not "" }; key = key.Parent)
                keys.Insert(0, key);

        var mentions = new List<Mention>(keys.Count);
        var start = placeholder.Start + 2;
        foreach (var key in keys)
        {
            mentions.Add(
                new(MentionKind.Placeholder, key, placeholder.DeclaredOn.Manifest, placeholder.Scalar, start) { Placeholder = placeholder }
            );
            start += key.Name.Length + 1;
        }
        return mentions;
    }

    /// <summary>A mention for each segment of a map target, up to the first that does not resolve.</summary>
    public static List<Mention> In(LoadMap map, MapEntry entry)
    {
        var mentions = new List<Mention>(1);
        var key = map.Owner;
        foreach (var name in entry.Target.AsSpan().Split('.'))
        {
            if (key.Child(entry.Target.AsSpan(name)) is not { } child)
                break;
            key = child;
            mentions.Add(new(MentionKind.MapTarget, key, key.Manifest, entry.Entry.Key, name.Start.Value));
        }
        return mentions;
    }

    /// <summary>The map entry whose target is exactly this key, and not one of its ancestors.</summary>
    public static MapEntry? EntryFilling(LoadMap map, Key key) =>
        key.Parent is null || map.NodeOf(key.Parent)?.Entry is not null ? null : map.NodeOf(key)?.Entry;

    /// <summary>Every map declared in a file, whether or not a client reads it.</summary>
    public static IEnumerable<LoadMap> MapsIn(Manifest manifest)
    {
        foreach (var block in manifest.Blocks)
        {
            foreach (var property in block.OwnProperties)
            {
                if (property.Map is { } map)
                    yield return map;
            }
        }
    }

    /// <summary>The placeholders in one file that may refer to another. This only compares prefixes, and resolves no paths.</summary>
    public static IEnumerable<Placeholder> MayReferTo(Manifest target, Manifest from)
    {
        foreach (var placeholder in from.Placeholders)
        {
            var path = placeholder.WrittenPath;
            if (
                from == target
                || (path.StartsWith(target.Name, StringComparison.Ordinal) && path.AsSpan(target.Name.Length) is [] or ['.', ..])
            )
                yield return placeholder;
        }
    }
}
