namespace ContextEngine.Manifests.Language;

/// <summary>All that differs between the two dialects. Code asks for a trait here, never for a dialect by name.</summary>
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
        MostPortableParts = 6,
    };

    public static readonly Dialect Context = new()
    {
        Name = "context",
        LoadBlock = "_get",
        StoreBlock = "_set",
        ClientProperty = "store",
        IsOpen = true,
        LeavesOwnRecords = true,
        BranchesAreCollections = true,
        DbKeyNamesRow = true,
        MostPortableChildren = 15,
    };

    public const string StateBlock = "_state";

    private static readonly ClientUse DbByKey = new([PropertyKind.Connection, PropertyKind.Key, PropertyKind.Map], []);

    public required string Name { get; init; }

    public required string LoadBlock { get; init; }

    public required string StoreBlock { get; init; }

    public required string ClientProperty { get; init; }

    /// <summary>Whether a set is a folder. If not, each file is a set, and its keys start at its root.</summary>
    public bool KeysStartWithFileName { get; init; }

    public bool HasShortPaths { get; init; }

    /// <summary>Whether any client name, and any further property of a load or store, is fine.</summary>
    public bool IsOpen { get; init; }

    /// <summary>Whether a store with no <c>key</c> gives each leaf a record under its own path, and so is complete.</summary>
    public bool LeavesOwnRecords { get; init; }

    public bool BranchesAreCollections { get; init; }

    /// <summary>Whether a <c>Db</c> load without <c>table</c> reads its <c>key</c> as <c>table.column.value</c>.</summary>
    public bool DbKeyNamesRow { get; init; }

    /// <summary>The most parts of a template that every version of the Rust crate reads, where it has such a bound.</summary>
    public int? MostPortableParts { get; init; }

    /// <summary>The same for the children of a key.</summary>
    public int? MostPortableChildren { get; init; }

    public Dialect Other => this == State ? Context : State;

    public string NameOf(BlockKind block) =>
        block switch
        {
            BlockKind.Load => LoadBlock,
            BlockKind.Store => StoreBlock,
            _ => StateBlock,
        };

    public string NameOf(PropertyKind property) => property == PropertyKind.Client ? ClientProperty : Vocabulary.PropertyOf(property).Name;

    public BlockKind? BlockNamed(string name) =>
        name == LoadBlock ? BlockKind.Load
        : name == StoreBlock ? BlockKind.Store
        : name == StateBlock ? BlockKind.State
        : null;

    public PropertyTerm? PropertyNamed(BlockKind block, string name)
    {
        foreach (var term in Vocabulary.PropertiesOf(block))
        {
            if (name == (term.Kind == PropertyKind.Client ? ClientProperty : term.Name))
                return term;
        }
        return null;
    }

    /// <summary>The client that serves a name. <paramref name="stores"/> is the configuration's say on that.</summary>
    public ClientKind ClientNamed(string name, IReadOnlyDictionary<string, ClientKind>? stores)
    {
        if (!IsOpen)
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

    /// <summary>The properties of a client in a block, or null where it is unknown or not allowed there.</summary>
    public ClientUse? UseOf(ClientKind client, BlockKind block, bool hasKeyButNoTable)
    {
        var use = Vocabulary.ClientOf(client)?.UseIn(block);
        if (use is null)
            return null;
        if (DbKeyNamesRow && client == ClientKind.Db && hasKeyButNoTable)
            return DbByKey;
        return LeavesOwnRecords && block == BlockKind.Store && use.Needs is [PropertyKind.Key]
            ? new([], [PropertyKind.Key, .. use.MayHave])
            : use;
    }
}
