using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Positions;

/// <summary>Navigates the syntax tree as it is written, skipping entries that come from YAML aliases and merge keys.</summary>
internal static class WrittenEntries
{
    /// <summary>Whether the entry's value is a YAML alias, whose content is written earlier in the file.</summary>
    public static bool IsAliased(YamlEntry entry) => entry.Value.Span.Start < entry.Key.Span.Start;

    /// <summary>The mapping written under an entry, or null for an alias or any other value.</summary>
    public static YamlMapping? MappingOf(YamlEntry entry) => IsAliased(entry) ? null : entry.Value as YamlMapping;

    /// <summary>The entries that are written in a mapping, in the order of the text.</summary>
    public static YamlEntry[] Of(SyntaxTree tree, YamlMapping mapping)
    {
        if (tree.MergeKeys.Count == 0)
            return mapping.Entries;
        var written = new List<YamlEntry>(mapping.Entries.Length);
        foreach (var entry in mapping.Entries)
        {
            if (entry.Key.Span.Start >= (written is [.., var last] ? last.End : mapping.Span.Start))
                written.Add(entry);
        }
        return [.. written];
    }

    /// <summary>The last entry of a mapping whose name starts at or before the offset.</summary>
    public static YamlEntry? LastAtOrBefore(SyntaxTree tree, YamlMapping mapping, int offset)
    {
        var entries = Of(tree, mapping);
        return CountUpTo(entries, offset) is var count and > 0 ? entries[count - 1] : null;
    }

    /// <summary>The entries around an offset, outermost first.</summary>
    public static List<YamlEntry> Around(SyntaxTree tree, int offset)
    {
        var path = new List<YamlEntry>();
        for (var mapping = tree.Root; mapping is not null && LastAtOrBefore(tree, mapping, offset) is { } entry; mapping = MappingOf(entry))
        {
            // The rest of an entry's last line belongs to it, unless further entries may follow on that line.
            if (offset > (mapping.IsFlow ? entry.End : Lexical.LineEnd(tree.Text.Content, entry.End)))
                break;
            path.Add(entry);
        }
        return path;
    }

    /// <summary>The scalar at an offset, and whether it is inside a flow collection.</summary>
    public static (YamlScalar Scalar, bool InFlow)? ScalarAt(SyntaxTree tree, int offset)
    {
        YamlNode? node = tree.Root;
        var inFlow = false;
        while (node is YamlCollection collection)
        {
            inFlow |= collection.IsFlow;
            node = ChildAt(tree, collection, offset);
        }
        return node is YamlScalar scalar && scalar.Span.Touches(offset) ? (scalar, inFlow) : null;
    }

    private static YamlNode? ChildAt(SyntaxTree tree, YamlCollection collection, int offset)
    {
        if (collection is YamlSequence list)
            return Array.Find(list.Items, item => item.Span.Touches(offset));
        if (LastAtOrBefore(tree, (YamlMapping)collection, offset) is not { } entry)
            return null;
        return entry.Key.Span.Touches(offset) ? entry.Key : entry.Value;
    }

    /// <summary>The keys whose text intersects a range, parents before children, starting with the root.</summary>
    public static List<Key> KeysIn(Manifest manifest, TextSpan range)
    {
        var keys = new List<Key>();
        AddKeys(manifest.Root, range, keys);
        return keys;
    }

    private static void AddKeys(Key key, TextSpan range, List<Key> keys)
    {
        keys.Add(key);
        if (key.IsLeaf || MappingOf(key.Entry) is not { } mapping)
            return;
        var entries = Of(key.Manifest.Syntax, mapping);
        for (var i = Math.Max(CountUpTo(entries, range.Start) - 1, 0); i < entries.Length && entries[i].Key.Span.Start <= range.End; i++)
        {
            if (entries[i].End >= range.Start && key.Child(entries[i].Name) is { } child)
                AddKeys(child, range, keys);
        }
    }

    private static int CountUpTo(YamlEntry[] entries, int offset)
    {
        var low = 0;
        var high = entries.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (entries[middle].Key.Span.Start <= offset)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }
}
