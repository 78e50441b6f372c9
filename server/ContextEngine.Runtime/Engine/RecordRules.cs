using ContextEngine.Manifests.Model;

namespace ContextEngine.Runtime.Engine;

/// <summary>Decides whether a stored record is a cache hit for a key, and which parts of a value belong in a record.</summary>
internal static class RecordRules
{
    /// <summary>Whether the stored value is complete, so that the key's load does not need to run.</summary>
    public static bool IsHit(Key key, Block load, Value? stored) =>
        stored is not null && (load.Map is { } map ? ContainsTargets(stored, map.NodeOf(key)!) : !IsFilledByOtherLoads(key, load, stored));

    /// <summary>Whether the write-through of another request's load could turn a miss into a hit, so that it is worth waiting for.</summary>
    /// <param name="key">The key that missed.</param>
    /// <param name="top">The highest key that both its record and its load contain.</param>
    /// <param name="load">The load.</param>
    /// <param name="record">The record at the time of the miss.</param>
    public static bool CanBecomeHit(Key key, Key top, Block load, Value? record) =>
        load.Map is null
            ? !IsHit(top, load, record.PartOf(key.Record!.Owner, top))
            : key.Descendants.All(part => !load.Covers(part) || (key.Record!.IsSame(part.Record) && part.Load == load));

    /// <summary>
    /// Adds the loaded fields that the stored value lacks. Only branches and the parents of map targets are merged.
    /// A stored leaf is kept unchanged, even if it is an object.
    /// </summary>
    public static Value? Merge(Value? stored, Value? loaded, Key key, LoadMap? map) => Merge(stored, loaded, key, map, map?.NodeOf(key));

    /// <summary>
    /// The parts of a load's result to write to a record. Keys that have a different load are excluded. Otherwise their
    /// values would depend on which key was requested first.
    /// </summary>
    public static Value? LoadedParts(Value loaded, Key key, Record record, Block load) =>
        Filter(loaded, key, part => record.IsSame(part.Record) && (part.Load == load || part.IsAlias));

    /// <summary>A key's value without the parts that belong to another record or have no store.</summary>
    public static Value OwnParts(Value value, Key key) =>
        Filter(value, key, part => key.Record!.IsSame(part.Record)) ?? Value.WrapFields([]);

    /// <summary>The descendants of a branch that start a different record, or whose store is invalid and must be reported.</summary>
    public static IEnumerable<Key> OtherStoresUnder(Key branch) =>
        branch.Descendants.Where(key =>
            key.Record is { } record
                ? !record.IsSame(key.Parent!.Record)
                : key is { IsLeaf: true, Store: { } store } && (store.IsUnsupported || !key.IgnoresIncompleteBlocks)
        );

    private static bool ContainsTargets(Value stored, MapNode node) =>
        node.Entry is not null || node.Children.TrueForAll(child => stored[child.Name] is { } part && ContainsTargets(part, child));

    /// <summary>Whether every stored field belongs to a child with a different load, which means that this load's result is not stored.</summary>
    private static bool IsFilledByOtherLoads(Key key, Block load, Value stored) =>
        !key.IsLeaf
        && stored.Kind == ValueKind.Map
        && stored.Fields.All(field =>
            key.Child(field.Key) is { } child
            && ((child.Load is not null && child.Load != load) || IsFilledByOtherLoads(child, load, field.Value))
        );

    private static Value? Merge(Value? stored, Value? loaded, Key? key, LoadMap? map, MapNode? node)
    {
        if (stored is null || loaded is null)
            return stored ?? loaded;
        if (key is not null && key == map?.Owner)
            node = map.Root;
        if (stored.Kind != ValueKind.Map || (key is null or { IsLeaf: true } && node is not { Entry: null }))
            return stored;
        OrderedDictionary<string, Value>? fields = null;
        foreach (var (name, field) in loaded.Fields)
        {
            var before = stored[name];
            var after = Merge(before, field, key?.Child(name), map, node?.Child(name))!;
            if (!ReferenceEquals(after, before))
                (fields ??= stored.CopyFields())[name] = after;
        }
        return fields is null ? stored : Value.WrapFields(fields);
    }

    /// <summary>Keeps only the parts of a value whose keys pass <paramref name="belongs"/>. Returns null if nothing remains.</summary>
    private static Value? Filter(Value value, Key key, Func<Key, bool> belongs)
    {
        if (key.IsLeaf || value.Fields.Count == 0)
            return belongs(key) ? value : null;
        OrderedDictionary<string, Value>? fields = null;
        foreach (var (name, field) in value.Fields)
        {
            Value? kept = null;
            if (key.Child(name) is { } child)
                kept = Filter(field, child, belongs);
            else if (belongs(key))
                kept = field;
            if (kept is null)
                (fields ??= value.CopyFields()).Remove(name);
            else if (!ReferenceEquals(kept, field))
                (fields ??= value.CopyFields())[name] = kept;
        }
        if (fields is null)
            return value;
        return fields.Count == 0 ? null : Value.WrapFields(fields);
    }
}
