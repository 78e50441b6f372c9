using static ContextEngine.Manifests.Language.PropertyKind;

namespace ContextEngine.Manifests.Language;

/// <summary>The blocks, clients, properties and types of the language. The compiler, rules, completion, hover and JSON Schemas all read this table.</summary>
internal static class Vocabulary
{
    public static readonly BlockDefinition[] Blocks =
    [
        new(BlockKind.Load, "Where the value comes from when it is not in the store. Child keys inherit this block."),
        new(
            BlockKind.Store,
            "Where the value is stored. The store is read first, and loaded values are written to it. Child keys inherit this block."
        ),
        new(BlockKind.State, "Metadata of the key: its type, default and constraints, and whether it is secret or deprecated."),
    ];

    public static readonly ClientDefinition[] Clients =
    [
        new(
            ClientKind.InMemory,
            "InMemory",
            "The values of the current request, such as the id of the signed-in user.",
            Load: new([Key], [Map, Pick, Many]),
            Store: new([Key], [])
        )
        {
            HasAtomicUpdate = true,
        },
        new(
            ClientKind.Kvs,
            "KVS",
            "Redis or a compatible server, shared by all requests.",
            Load: new([Key], [Map, Pick, Many]) { Ignored = [Ttl] },
            Store: new([Key], [Ttl, Stale, Renew])
        )
        {
            IsShared = true,
            HasAtomicUpdate = true,
        },
        new(ClientKind.File, "File", "A JSON file under the file root.", Load: new([Key], [Map, Pick, Many]), Store: new([Key], []))
        {
            IsShared = true,
            HasAtomicUpdate = true,
        },
        new(
            ClientKind.Http,
            "HTTP",
            "JSON from a web service. As a store it also sends PUT and DELETE.",
            Load: new([Url], [Headers, Map, Pick, Many]),
            Store: new([Url], [Headers])
        )
        {
            IsShared = true,
            StoreKeyProperty = Url,
            AlternativeName = "Http",
        },
        new(
            ClientKind.Db,
            "Db",
            "One row of a PostgreSQL, MySQL, MariaDB or SQLite table, or with `many` a list of rows. Read-only.",
            Load: new([Connection, Table, Map], [Where, Pick, Many]),
            Store: null
        ),
        new(ClientKind.Env, "Env", "Environment variables, as strings.", Load: new([Map], [Pick]), Store: null),
        new(
            ClientKind.State,
            "State",
            "Makes the key an alias: its value is whatever `key` resolves to.",
            Load: new([Key], []),
            Store: null
        ),
    ];

    /// <summary>The properties of a load or a store.</summary>
    public static readonly PropertyDefinition[] ClientProperties =
    [
        new(
            Client,
            "client",
            PropertyShape.ClientName,
            "The client to use. If it differs from the parent's client, the block inherits no properties."
        ),
        new(
            Connection,
            "connection",
            PropertyShape.Connection,
            "The database: the name of a connection in the profile, a URL, or an object with `driver`, `host`, `port`, `database`, `username` and `password`."
        ),
        new(Table, "table", PropertyShape.Template, "The table or view to read, as `table` or `schema.table`."),
        new(
            Where,
            "where",
            PropertyShape.Template,
            "The SQL condition that selects the row. Each placeholder is sent as a bound parameter, and a list in `IN (…)` as one for each element."
        ),
        new(
            Key,
            "key",
            PropertyShape.Template,
            "The store key: a cache key, an `InMemory` name or a file path. For `State`, the value itself."
        ),
        new(
            Url,
            "url",
            PropertyShape.Template,
            "The URL of the resource. A placeholder's value is percent-encoded, unless it starts the URL."
        ),
        new(Headers, "headers", PropertyShape.Headers, "The HTTP request headers, as `name: value`. They replace all inherited headers."),
        new(
            Map,
            "map",
            PropertyShape.Map,
            "Maps columns, variables or fields to keys, as `key: source`. It replaces the entire inherited map."
        ),
        new(Pick, "pick", PropertyShape.Source, "The one column, variable or field that is the key's value. It takes the place of `map`."),
        new(
            Many,
            "many",
            PropertyShape.Boolean,
            "`true` gives a list, with `map` or `pick` applied to every row or element. The key must be a leaf."
        ),
        new(Ttl, "ttl", PropertyShape.Seconds, "The record's time to live in seconds, counted from its first write and from each `set`."),
        new(
            Stale,
            "stale",
            PropertyShape.Seconds,
            "For how many seconds after its `ttl` a loaded value is still served if its load fails."
        ),
        new(
            Renew,
            "renew",
            PropertyShape.Boolean,
            "`false` keeps the record's remaining TTL when a field is set, so that its loaded fields still expire on time."
        ),
    ];

    public static readonly PropertyDefinition[] StateProperties =
    [
        new(
            PropertyKind.Type,
            "type",
            PropertyShape.TypeName,
            "The expected type of the value. The value is checked against it, and converted only with `convert: true`."
        ),
        new(
            Default,
            "default",
            PropertyShape.AnyValue,
            "The value of this leaf when neither its store nor its load has one. It is never stored."
        ),
        new(
            Secret,
            "secret",
            PropertyShape.Boolean,
            "`true` masks the value wherever it is shown. `false` unmasks a key whose name looks like a secret's."
        ),
        new(
            Deprecated,
            "deprecated",
            PropertyShape.Template,
            "Why the key should no longer be used, and what to use instead. Each use gets a warning."
        ),
        new(Sunset, "sunset", PropertyShape.Date, "The date, such as `2030-01-31`, from which using this deprecated key is an error."),
        new(
            PropertyKind.Convert,
            "convert",
            PropertyShape.Boolean,
            "`true` converts the value to its `type`, such as `\"20\"` to 20. A value that cannot be converted without loss is an error. Child keys inherit it."
        ),
        new(Required, "required", PropertyShape.Boolean, "`true` makes a missing or null value an error."),
        new(
            PropertyKind.Enum,
            "enum",
            PropertyShape.ScalarList,
            "The allowed values, as a list. If the key is a list, each element must be one of them."
        ),
        new(Min, "min", PropertyShape.Number, "The smallest allowed number. For a list or a `type: string`, the smallest length."),
        new(Max, "max", PropertyShape.Number, "The largest allowed number. For a list or a `type: string`, the largest length."),
        new(
            Pattern,
            "pattern",
            PropertyShape.Regex,
            "A regular expression that the value, or each element of a list, must match. Use `^` and `$` to match all of it."
        ),
    ];

    public static readonly ValueTypeDefinition[] Types =
    [
        new("string", "A string."),
        new("integer", "An integer."),
        new("float", "Any number."),
        new("boolean", "`true` or `false`."),
        new("datetime", "A date or time, as ISO 8601 text."),
        new("list", "A list of values."),
        new("map", "An object with named fields."),
    ];

    /// <summary>Whether a property restricts the value of the key that declares it. Child keys do not inherit it.</summary>
    public static bool IsConstraint(PropertyKind kind) => kind is Required or PropertyKind.Enum or Min or Max or Pattern;

    public static BlockDefinition Block(BlockKind kind) => Blocks[(int)kind];

    /// <summary>The client of a kind, or null for <see cref="ClientKind.None"/> and <see cref="ClientKind.Unknown"/>.</summary>
    public static ClientDefinition? ClientOf(ClientKind kind)
    {
        foreach (var client in Clients)
        {
            if (client.Kind == kind)
                return client;
        }
        return null;
    }

    /// <summary>Finds a client by name, ignoring case.</summary>
    public static ClientDefinition? ClientNamed(string name)
    {
        foreach (var client in Clients)
        {
            if (client.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                return client;
        }
        return null;
    }

    public static PropertyDefinition[] PropertiesOf(BlockKind block) => block == BlockKind.State ? StateProperties : ClientProperties;

    public static PropertyDefinition PropertyOf(PropertyKind kind) =>
        Array.Find(ClientProperties, term => term.Kind == kind)
        ?? Array.Find(StateProperties, term => term.Kind == kind)
        ?? throw new ArgumentOutOfRangeException(nameof(kind));

    public static ValueTypeDefinition? TypeNamed(string name) => Array.Find(Types, type => type.Name == name);
}
