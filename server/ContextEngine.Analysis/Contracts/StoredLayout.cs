using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>A value in a record that outlives the request.</summary>
internal sealed record StoredValue(NormalizedStoreKey StoreKey, ValuePart Part)
{
    public Key Key => Part.Key;

    public string Field { get; } = Part.Field;

    /// <summary>The load that can restore the value, if any.</summary>
    public LoadOrigin? Origin { get; init; } = Part.Origin;
}

/// <summary>Which value a set keeps in each field of each store key.</summary>
internal sealed class StoredLayout
{
    private readonly NormalizedSet _set;

    public StoredLayout(NormalizedSet set)
    {
        _set = set;
        Values = set
            .Set.Keys.SelectMany(ValuePart.Of)
            .Select(part => Of(part.Key, part.Rest))
            .OfType<StoredValue>()
            .ToLookup(value => value.StoreKey.Shape);
    }

    /// <summary>The smallest stored values, by the shape of their store key.</summary>
    public ILookup<string, StoredValue> Values { get; }

    /// <summary>Where a key's value, or a field inside it, is stored. Null if it has no store, or one that ends with the request.</summary>
    public StoredValue? Of(Key? key, string rest)
    {
        if (key is null || _set.PatternOf(key) is not { Client: not ClientKind.InMemory } storeKey)
            return null;
        var value = new StoredValue(storeKey, new(key, rest));
        // A load that reads the store's own records cannot restore them.
        return value.Origin is { } origin && _set.PatternOf(origin.Load)?.Shape == storeKey.Shape ? value with { Origin = null } : value;
    }

    /// <summary>The values that are read from a field of the records with this shape: by a key, inside a leaf, or as part of a load's result.</summary>
    public IEnumerable<StoredValue> ReadersOf(NormalizedStoreKey storeKey, string field) =>
        _set.OwnersByShape[storeKey.Shape]
            .Select(owner => ValuePart.InRecord(owner, field))
            .Where(part => part.Rest.Length == 0 || part.Origin is not null || part.Key is { IsLeaf: true, CoveringLoad: null })
            .Select(part => Of(part.Key, part.Rest))
            .OfType<StoredValue>();
}
