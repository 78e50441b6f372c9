namespace ContextEngine.Manifests.Language;

/// <summary>A block of the language. Its name depends on the dialect.</summary>
internal sealed record BlockDefinition(BlockKind Kind, string Description);

/// <summary>A property of a block. The name of <see cref="PropertyKind.Client"/> depends on the dialect.</summary>
internal sealed record PropertyDefinition(PropertyKind Kind, string Name, PropertyShape Shape, string Description);

internal sealed record ValueTypeDefinition(string Name, string Description);

/// <summary>The required, optional and ignored properties of a client in one kind of block.</summary>
internal sealed record ClientPropertySet(PropertyKind[] Required, PropertyKind[] Optional)
{
    public PropertyKind[] Ignored { get; init; } = [];

    public bool Reads(PropertyKind property) => Required.Contains(property) || Optional.Contains(property);

    public bool Accepts(PropertyKind property) => Reads(property) || Ignored.Contains(property);
}

/// <summary>A client of the language, with its traits. Code checks a trait here instead of comparing client kinds.</summary>
/// <param name="Kind">The kind of client.</param>
/// <param name="Name">The canonical name, which every version of the Rust crates accepts.</param>
/// <param name="Description">Help text, in Markdown.</param>
/// <param name="Load">The client's properties in a load.</param>
/// <param name="Store">The client's properties in a store, or null if it cannot be a store.</param>
internal sealed record ClientDefinition(ClientKind Kind, string Name, string Description, ClientPropertySet Load, ClientPropertySet? Store)
{
    /// <summary>An alternative spelling of the name that gets no diagnostic.</summary>
    public string? AlternativeName { get; init; }

    /// <summary>Whether the client's records outlive the request, so that other requests see them.</summary>
    public bool IsShared { get; init; }

    /// <summary>Whether the client's records can expire.</summary>
    public bool HasTtl => Store?.Reads(PropertyKind.Ttl) == true;

    /// <summary>Whether a field of a record can be changed in one step that no other request can interrupt.</summary>
    public bool HasAtomicUpdate { get; init; }

    /// <summary>The property that gives a record's store key.</summary>
    public PropertyKind StoreKeyProperty { get; init; } = PropertyKind.Key;

    public ClientPropertySet? PropertiesIn(BlockKind block) => block == BlockKind.Load ? Load : Store;
}
