using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor.Positions;

/// <summary>Finds the symbol at an offset. It descends the syntax tree, so it does not scan the whole file.</summary>
internal static class Symbols
{
    public static Symbol? At(ManifestSet set, Manifest manifest, int offset)
    {
        var (key, below) = Enclosing(manifest, offset);
        if (key.Parent is not null && key.NameSpan.Touches(offset))
            return Mentions.Declaring(key);
        if (below is not [var blockEntry, ..])
            return InValue(set, key.Default, offset);
        if (Array.Find(key.OwnBlocks, block => block.Name == blockEntry.Name) is not { } block)
            return null;
        if (block.NameSpan.Touches(offset))
            return new BlockName(block);
        return below is [_, var entry, ..] && Array.Find(block.OwnProperties, property => property.Name == entry.Name) is { } property
            ? InProperty(set, property, below.Count > 2 ? below[2] : null, offset)
            : null;
    }

    /// <summary>The key mentioned at an offset, or otherwise the enclosing key. Null between top-level keys.</summary>
    public static Key? KeyAt(ManifestSet set, Manifest manifest, int offset)
    {
        if (At(set, manifest, offset) is Mention mention)
            return mention.Key;
        return Enclosing(manifest, offset).Key is { Parent: not null } key ? key : null;
    }

    /// <summary>The innermost key around an offset, and the entries around the offset within that key's blocks.</summary>
    public static (Key Key, List<YamlEntry> Below) Enclosing(Manifest manifest, int offset)
    {
        var path = WrittenEntries.Around(manifest.Syntax, offset);
        var key = manifest.Root;
        var depth = 0;
        for (; depth < path.Count && key.Child(path[depth].Name) is { } child; depth++)
            key = child;
        return (key, path[depth..]);
    }

    private static Symbol? InProperty(ManifestSet set, Property property, YamlEntry? inner, int offset)
    {
        if (property.Entry.Key.Span.Touches(offset))
            return new PropertyName(property);
        if (property.Map is { } map)
        {
            var entry = Array.Find(map.Entries, entry => entry.Target == inner?.Name);
            return entry is null ? null : Mentions.In(map, entry).Find(mention => mention.Span.Touches(offset));
        }
        var span = property.Entry.Value.Span;
        return property switch
        {
            { Kind: PropertyKind.Client, Text: not null } when span.Touches(offset) => new ClientName(property.Block, span),
            { Kind: PropertyKind.Type, Text: { } name } when span.Touches(offset) && Vocabulary.TypeNamed(name) is { } type => new TypeName(
                type,
                span
            ),
            _ => InValue(set, property.Value, offset),
        };
    }

    private static Mention? InValue(ManifestSet set, Expression? value, int offset)
    {
        // Between two adjacent placeholders, the cursor belongs to the second.
        if (Array.FindLast(value?.Placeholders ?? [], placeholder => placeholder.Span.Touches(offset)) is not { } found)
            return null;
        var mentions = Mentions.In(set, found);
        if (mentions.Find(mention => mention.Span.Touches(offset)) is { } segment)
            return segment;

        // On a bracket, use the key that the whole path resolves to.
        return set.Resolve(found) is null ? null : mentions.LastOrDefault();
    }
}
