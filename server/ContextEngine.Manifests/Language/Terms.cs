namespace ContextEngine.Manifests.Language;

/// <summary>A block of the language. Its name depends on the dialect.</summary>
internal sealed record BlockTerm(BlockKind Kind, string Description);

/// <summary>A property of a block. The name of <see cref="PropertyKind.Client"/> depends on the dialect.</summary>
internal sealed record PropertyTerm(PropertyKind Kind, string Name, PropertyShape Shape, string Description);

internal sealed record TypeTerm(string Name, string Description);

/// <summary>The properties that a client needs in one kind of block, those that it may have, and those that it passes over.</summary>
internal sealed record ClientUse(PropertyKind[] Needs, PropertyKind[] MayHave)
{
    public PropertyKind[] Ignores { get; init; } = [];

    public bool Reads(PropertyKind property) => Holds(Needs, property) || Holds(MayHave, property);

    public bool Accepts(PropertyKind property) => Reads(property) || Holds(Ignores, property);

    private static bool Holds(PropertyKind[] properties, PropertyKind wanted)
    {
        foreach (var property in properties)
        {
            if (property == wanted)
                return true;
        }
        return false;
    }
}

/// <summary>A client of the language.</summary>
/// <param name="Kind">Which one it is.</param>
/// <param name="Name">The spelling that every version of the Rust crates reads.</param>
/// <param name="Description">What it is, in Markdown.</param>
/// <param name="Load">Its properties in a load.</param>
/// <param name="Store">Its properties in a store, or null where it cannot be one.</param>
internal sealed record ClientTerm(ClientKind Kind, string Name, string Description, ClientUse Load, ClientUse? Store)
{
    /// <summary>A second spelling that is no mistake.</summary>
    public string? OtherSpelling { get; init; }

    /// <summary>Whether a record in it outlives the request, so that other requests see it.</summary>
    public bool IsShared { get; init; }

    /// <summary>The property that says where a record is.</summary>
    public PropertyKind Address => Kind == ClientKind.Http ? PropertyKind.Url : PropertyKind.Key;

    public ClientUse? UseIn(BlockKind block) => block == BlockKind.Load ? Load : Store;
}
