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

    /// <summary>The placeholders in the store key, headers and TTL. All are resolved before the record is accessed.</summary>
    public Placeholder[] Placeholders =>
        field ??=
            Headers is null && Ttl?.Value is null or { Placeholders: [] }
                ? StoreKey?.Value?.Placeholders ?? []
                : [.. StoreKey?.Value?.Placeholders ?? [], .. Headers?.Value?.Placeholders ?? [], .. Ttl?.Value?.Placeholders ?? []];

    /// <summary>The first property error that prevents access to the record.</summary>
    public PropertyError? Error => StoreKey?.Errors.FirstOrDefault() ?? Headers?.Errors.FirstOrDefault() ?? Ttl?.Errors.FirstOrDefault();

    /// <summary>Whether both instances describe the same record. A field with its own store block has a separate instance.</summary>
    public bool IsSame(Record? other) => other is not null && other.Owner == Owner && other.Client == Client;
}
