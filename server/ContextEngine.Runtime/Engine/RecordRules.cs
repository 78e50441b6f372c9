using ContextEngine.Manifests.Model;

namespace ContextEngine.Runtime.Engine;

/// <summary>What a record must hold to answer for a key, and which parts of a value belong in it.</summary>
internal static class RecordRules
{
    /// <summary>Whether a key's stored part spares it its load.</summary>
    public static bool IsHit(Key key, Block load, Value? stored) =>
        stored is not null && (load.Map is { } map ? HoldsTargets(stored, map.NodeOf(key)!) : !IsFilledByOtherLoads(key, load, stored));

    /// <summary>
    /// What is stored, with the loaded parts that it lacks. Only a branch, or a name on the way to map targets, is merged:
    /// a stored leaf is one value, even where it is an object.
    /// </summary>
    public static Value? Fill(Value? stored, Value? loaded, Key key, LoadMap? map) => Fill(stored, loaded, key, map, map?.NodeOf(key));

    /// <summary>
    /// The parts of a load's result that go into a record. A key with another load is left to that one, or its value
    /// would depend on which key was asked for first.
    /// </summary>
    public static Value? LoadedParts(Value loaded, Key key, Record record, Block load) =>
        Keep(loaded, key, part => record.IsSame(part.Record) && (part.Load == load || part.IsAlias));

    /// <summary>A key's value without the parts that have another record, or none.</summary>
    public static Value OwnParts(Value value, Key key) => Keep(value, key, part => key.Record!.IsSame(part.Record)) ?? Value.Own([]);

    /// <summary>The keys under a branch whose record, or unsupported store, is not that of their parent.</summary>
    public static IEnumerable<Key> OtherStoresUnder(Key branch) =>
        branch.Descendants.Where(key =>
            key.Record is { } record
                ? !record.IsSame(key.Parent!.Record)
                : key is { IsLeaf: true, Store: { } store } && (store.IsUnsupported || !key.PassesOverIncomplete)
        );

    private static bool HoldsTargets(Value stored, MapNode node) =>
        node.Entry is not null || node.Children.TrueForAll(child => stored[child.Name] is { } part && HoldsTargets(part, child));

    private static bool IsFilledByOtherLoads(Key key, Block load, Value stored) =>
        !key.IsLeaf
        && stored.Kind == ValueKind.Map
        && stored.Fields.All(field =>
            key.Child(field.Key) is { } child
            && ((child.Load is not null && child.Load != load) || IsFilledByOtherLoads(child, load, field.Value))
        );

    private static Value? Fill(Value? stored, Value? loaded, Key? key, LoadMap? map, MapNode? node)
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
            var after = Fill(before, field, key?.Child(name), map, node?.Child(name))!;
            if (!ReferenceEquals(after, before))
                (fields ??= stored.CopyFields())[name] = after;
        }
        return fields is null ? stored : Value.Own(fields);
    }

    private static Value? Keep(Value value, Key key, Func<Key, bool> belongs)
    {
        if (key.IsLeaf || value.Fields.Count == 0)
            return belongs(key) ? value : null;
        OrderedDictionary<string, Value>? fields = null;
        foreach (var (name, field) in value.Fields)
        {
            var kept =
                key.Child(name) is { } child ? Keep(field, child, belongs)
                : belongs(key) ? field
                : null;
            if (kept is null)
                (fields ??= value.CopyFields()).Remove(name);
            else if (!ReferenceEquals(kept, field))
                (fields ??= value.CopyFields())[name] = kept;
        }
        return fields is null ? value
            : fields.Count == 0 ? null
            : Value.Own(fields);
    }
}
