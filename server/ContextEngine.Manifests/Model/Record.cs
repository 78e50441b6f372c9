using ContextEngine.Manifests.Language;

namespace ContextEngine.Manifests.Model;

/// <summary>One entry of a store: the value of its owner. The keys that inherit the address are its fields.</summary>
/// <param name="owner">The key that declares the address.</param>
/// <param name="block">The store through which it is reached, which is complete.</param>
/// <param name="address">The <c>key</c> or <c>url</c>. Where it is null, the address is the owner's path.</param>
/// <param name="ttl">The owner's <c>ttl</c>.</param>
internal sealed class Record(Key owner, Block block, Property? address, Property? ttl)
{
    public Key Owner { get; } = owner;

    public Block Block { get; } = block;

    public ClientKind Client => Block.Client;

    /// <summary>The <c>key</c> or <c>url</c>. Where it is null, the address is the owner's path.</summary>
    public Property? Address { get; } = address;

    public Property? Headers => Block[PropertyKind.Headers];

    public Property? Ttl { get; } = ttl;

    /// <summary>Those of the address, the headers and the TTL. All are resolved before the record is touched.</summary>
    public Placeholder[] Placeholders =>
        field ??=
            Headers is null && Ttl?.Value is null or { Placeholders: [] }
                ? Address?.Value?.Placeholders ?? []
                : [.. Address?.Value?.Placeholders ?? [], .. Headers?.Value?.Placeholders ?? [], .. Ttl?.Value?.Placeholders ?? []];

    /// <summary>The first mistake that keeps the record from being touched.</summary>
    public Flaw? Flaw => Address?.Flaws.FirstOrDefault() ?? Headers?.Flaws.FirstOrDefault() ?? Ttl?.Flaws.FirstOrDefault();

    /// <summary>A field that writes a store block of its own has another object for the same record.</summary>
    public bool IsSame(Record? other) => other is not null && other.Owner == Owner && other.Client == Client;
}
