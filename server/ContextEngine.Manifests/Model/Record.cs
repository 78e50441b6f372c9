using ContextEngine.Manifests.Language;

namespace ContextEngine.Manifests.Model;

/// <summary>One entry in a store. It contains the value of its owner, and the keys that inherit the store key are its fields.</summary>
/// <param name="owner">The key that declares the store key.</param>
/// <param name="block">The store block that is used to access the record. It is always complete.</param>
/// <param name="storeKey">The <c>key</c> or <c>url</c> property, or null.</param>
/// <param name="ttl">The owner's <c>ttl</c>.</param>
internal sealed class Record(Key owner, Block block, Property? storeKey, Property? ttl)
{
    public Key Owner { get; } = owner;

    public Block Block { get; } = block;

    public ClientKind Client => Block.Client;

    /// <summary>The <c>key</c> or <c>url</c> property. If it is null, the owner's path is the store key.</summary>
    public Property? StoreKey { get; } = storeKey;

    public Property? Headers => Block[PropertyKind.Headers];

    public Property? Ttl { get; } = ttl;

    /// <summary>The owner's <c>stale</c>, if the record expires.</summary>
    public Property? Stale => BesideTtl(PropertyKind.Stale);

    /// <summary>The owner's <c>renew</c>, if the record expires.</summary>
    public Property? Renew => BesideTtl(PropertyKind.Renew);

    /// <summary>Whether setting a field starts the record's TTL again.</summary>
    public bool IsRenewedByFields => Renew?.Text is not ['f' or 'F', ..];

    /// <summary>The placeholders in the store key, headers, TTL and <c>stale</c>. All are resolved before the record is accessed.</summary>
    public Placeholder[] Placeholders =>
        field ??=
            Headers is null && Ttl?.Value is null or { Placeholders: [] } && Stale is null
                ? StoreKey?.Value?.Placeholders ?? []
                : [.. new[] { StoreKey, Headers, Ttl, Stale }.SelectMany(property => property?.Value?.Placeholders ?? [])];

    /// <summary>The first property error that prevents access to the record.</summary>
    public PropertyError? Error => ErrorOf(StoreKey) ?? ErrorOf(Headers) ?? ErrorOf(Ttl) ?? ErrorOf(Stale) ?? ErrorOf(Renew);

    /// <summary>Whether a property is about expiry. Only those of the key that owns a record apply to it.</summary>
    public static bool IsExpiry(PropertyKind kind) => kind is PropertyKind.Ttl or PropertyKind.Stale or PropertyKind.Renew;

    /// <summary>Whether the property is the record's <c>ttl</c>, <c>stale</c> or <c>renew</c>.</summary>
    public bool ExpiresBy(Property property) => property == Ttl || property == Stale || property == Renew;

    /// <summary>Whether both instances describe the same record. A field with its own store block has a separate instance.</summary>
    public bool IsSame(Record? other) => other is not null && other.Owner == Owner && other.Client == Client;

    private static PropertyError? ErrorOf(Property? property) => property?.Errors is [var first, ..] ? first : null;

    private Property? BesideTtl(PropertyKind kind) => Ttl is null ? null : (StoreKey?.Block ?? Block).Find(kind);
}
