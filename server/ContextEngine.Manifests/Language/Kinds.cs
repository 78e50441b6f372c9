namespace ContextEngine.Manifests.Language;

internal enum BlockKind : byte
{
    Load,
    Store,
    State,
}

internal enum ClientKind : byte
{
    /// <summary>The block names no client.</summary>
    None,

    /// <summary>The name matches no client: it is invalid or, in a dialect that allows custom names, not configured.</summary>
    Unknown,
    InMemory,
    Kvs,
    File,
    Http,
    Db,
    Env,
    State,
}

internal enum PropertyKind : byte
{
    /// <summary>A property that the language does not define for this block.</summary>
    Other,
    Client,
    Connection,
    Table,
    Where,
    Key,
    Url,
    Headers,
    Map,
    Ttl,
    Stale,
    Renew,
    Type,
    Default,
    Secret,
    Deprecated,
    Sunset,
    Many,
    Pick,
    Convert,
    Required,
    Enum,
    Min,
    Max,
    Pattern,
}

/// <summary>The form that a property's value takes.</summary>
internal enum PropertyShape : byte
{
    ClientName,
    Template,
    Connection,
    Headers,
    Map,
    Seconds,
    TypeName,
    AnyValue,
    Boolean,
    Date,

    /// <summary>The name of one column, variable or field.</summary>
    Source,
    Number,
    ScalarList,
    Regex,
}
