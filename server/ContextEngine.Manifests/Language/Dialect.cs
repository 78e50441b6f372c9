namespace ContextEngine.Manifests.Language;

/// <summary>The differences between the two dialects. Code checks a trait here and never compares dialect names.</summary>
internal sealed class Dialect
{
    public static readonly Dialect State = new()
    {
        Name = "state",
        LoadBlock = "_load",
        StoreBlock = "_store",
        ClientProperty = "client",
        KeysStartWithFileName = true,
        HasShortPaths = true,
        MaxPortableParts = 6,
    };

    public static readonly Dialect Context = new()
    {
        Name = "context",
        LoadBlock = "_get",
        StoreBlock = "_set",
        ClientProperty = "store",
        AllowsCustomNames = true,
        LeavesOwnRecords = true,
        BranchesAreCollections = true,
        DbKeyIdentifiesRow = true,
        MaxPortableChildren = 15,
    };

    public const string StateBlock = "_state";

    private static readonly ClientPropertySet DbByKey = new(
        [PropertyKind.Connection, PropertyKind.Key, PropertyKind.Map],
        [PropertyKind.Pick, PropertyKind.Many]
    );

    public required string Name { get; init; }

    public required string LoadBlock { get; init; }

    public required string StoreBlock { get; init; }

    public required string ClientProperty { get; init; }

    /// <summary>Whether a manifest set is a folder. If not, each file is its own set, and key paths start at the file's root.</summary>
    public bool KeysStartWithFileName { get; init; }

    public bool HasShortPaths { get; init; }

    /// <summary>Whether a load or store may use any client name and any extra property.</summary>
    public bool AllowsCustomNames { get; init; }

    /// <summary>Whether a store without <c>key</c> is valid, and keeps each leaf in its own record under the leaf's path.</summary>
    public bool LeavesOwnRecords { get; init; }

    public bool BranchesAreCollections { get; init; }

    /// <summary>Whether a <c>Db</c> load without <c>table</c> reads its <c>key</c> as <c>table.column.value</c>.</summary>
    public bool DbKeyIdentifiesRow { get; init; }

    /// <summary>The maximum number of template parts that every version of the Rust crate supports, or null for no limit.</summary>
    public int? MaxPortableParts { get; init; }

    /// <summary>The maximum number of children per key that every version of the Rust crate supports, or null for no limit.</summary>
    public int? MaxPortableChildren { get; init; }

    public Dialect Other => this == State ? Context : State;

    public string NameOf(BlockKind block) =>
        block switch
        {
            BlockKind.Load => LoadBlock,
            BlockKind.Store => StoreBlock,
            BlockKind.State => StateBlock,
            _ => throw new ArgumentOutOfRangeException(nameof(block)),
        };

    public string NameOf(PropertyKind property) => property == PropertyKind.Client ? ClientProperty : Vocabulary.PropertyOf(property).Name;

    public BlockKind? BlockNamed(string name) =>
        name switch
        {
            _ when name == LoadBlock => BlockKind.Load,
            _ when name == StoreBlock => BlockKind.Store,
            StateBlock => BlockKind.State,
            _ => null,
        };

    public PropertyDefinition? PropertyNamed(BlockKind block, string name)
    {
        foreach (var term in Vocabulary.PropertiesOf(block))
        {
            if (name == (term.Kind == PropertyKind.Client ? ClientProperty : term.Name))
                return term;
        }
        return null;
    }

    /// <summary>Resolves a client name. <paramref name="stores"/> is the configuration's mapping of custom names to clients.</summary>
    public ClientKind ClientNamed(string name, IReadOnlyDictionary<string, ClientKind>? stores)
    {
        if (!AllowsCustomNames)
            return Vocabulary.ClientNamed(name)?.Kind ?? ClientKind.Unknown;
        foreach (var (store, client) in stores ?? Enumerable.Empty<KeyValuePair<string, ClientKind>>())
        {
            if (store.Equals(name, StringComparison.OrdinalIgnoreCase))
                return client;
        }
        if (Vocabulary.ClientNamed(name) is { } known)
            return known.Kind;
        if (name.Equals("Memory", StringComparison.OrdinalIgnoreCase))
            return ClientKind.InMemory;
        if (name.Equals("Redis", StringComparison.OrdinalIgnoreCase))
            return ClientKind.Kvs;
        return name.EndsWith("Db", StringComparison.OrdinalIgnoreCase) ? ClientKind.Db : ClientKind.Unknown;
    }

    /// <summary>The properties that a client takes in a block, or null if the client is unknown or not allowed in that block.</summary>
    public ClientPropertySet? PropertiesOf(ClientKind client, BlockKind block, bool hasKeyButNoTable)
    {
        var use = Vocabulary.ClientOf(client)?.PropertiesIn(block);
        if (use is null)
            return null;
        if (DbKeyIdentifiesRow && client == ClientKind.Db && hasKeyButNoTable)
            return DbByKey;
        return LeavesOwnRecords && block == BlockKind.Store && use.Required is [PropertyKind.Key]
            ? new([], [PropertyKind.Key, .. use.Optional])
            : use;
    }
}
