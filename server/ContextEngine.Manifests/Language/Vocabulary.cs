using static ContextEngine.Manifests.Language.PropertyKind;

namespace ContextEngine.Manifests.Language;

/// <summary>The words of the language. The compiler, the rules, completion, hover and the JSON Schemas all read this table.</summary>
internal static class Vocabulary
{
    public static readonly BlockTerm[] Blocks =
    [
        new(BlockKind.Load, "Where the value comes from when the store does not hold it. The keys below inherit it."),
        new(
            BlockKind.Store,
            "Where the value is kept. It is read first, and what gets loaded is written to it. The keys below inherit it."
        ),
        new(BlockKind.State, "Facts about the key: its type, its default, and whether it is secret or deprecated."),
    ];

    public static readonly ClientTerm[] Clients =
    [
        new(
            ClientKind.InMemory,
            "InMemory",
            "The values of the current request, such as the id of the signed-in user.",
            Load: new([Key], [Map]),
            Store: new([Key], [])
        ),
        new(
            ClientKind.Kvs,
            "KVS",
            "Redis or a compatible server, shared by all requests.",
            Load: new([Key], [Map]) { Ignores = [Ttl] },
            Store: new([Key], [Ttl])
        )
        {
            IsShared = true,
        },
        new(ClientKind.File, "File", "A JSON file under the file root.", Load: new([Key], [Map]), Store: new([Key], []))
        {
            IsShared = true,
        },
        new(
            ClientKind.Http,
            "HTTP",
            "JSON from a web service. As a store it also sends PUT and DELETE.",
            Load: new([Url], [Headers, Map]),
            Store: new([Url], [Headers])
        )
        {
            IsShared = true,
            OtherSpelling = "Http",
        },
        new(
            ClientKind.Db,
            "Db",
            "One row of a PostgreSQL, MySQL, MariaDB or SQLite table. It is only ever read.",
            Load: new([Connection, Table, Map], [Where]),
            Store: null
        ),
        new(ClientKind.Env, "Env", "Environment variables, as strings.", Load: new([Map], []), Store: null),
        new(
            ClientKind.State,
            "State",
            "Makes the key an alias: its value is whatever `key` resolves to.",
            Load: new([Key], []),
            Store: null
        ),
    ];

    /// <summary>The properties of a load or a store.</summary>
    public static readonly PropertyTerm[] ClientProperties =
    [
        new(
            Client,
            "client",
            PropertyShape.ClientName,
            "The client that does the work. Naming another one than the parent's starts the block afresh."
        ),
        new(
            Connection,
            "connection",
            PropertyShape.Connection,
            "The database: the name of a connection in the profile, a URL, or an object with `driver`, `host`, `port`, `database`, `username` and `password`."
        ),
        new(Table, "table", PropertyShape.Template, "The table or view to read, perhaps after a schema and a dot."),
        new(Where, "where", PropertyShape.Template, "The SQL condition that picks the row. Each placeholder is sent as a bound parameter."),
        new(Key, "key", PropertyShape.Template, "The name of the entry or the path of the file. For `State`, the value itself."),
        new(
            Url,
            "url",
            PropertyShape.Template,
            "The address of the resource. A placeholder's value is percent-encoded, unless it starts the URL."
        ),
        new(Headers, "headers", PropertyShape.Headers, "The request's headers, as `name: value`. They replace the inherited ones whole."),
        new(
            Map,
            "map",
            PropertyShape.Map,
            "Which column, variable or field fills which key, as `key: source`. It replaces the inherited map whole."
        ),
        new(Ttl, "ttl", PropertyShape.Seconds, "How many seconds the record lives after each write."),
    ];

    public static readonly PropertyTerm[] StateProperties =
    [
        new(
            PropertyKind.Type,
            "type",
            PropertyShape.TypeName,
            "The type that the value should have. It is shown and checked, and never converts the value."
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
            "`true` masks the value wherever it is shown. `false` unmasks a key whose name sounds secret."
        ),
        new(
            Deprecated,
            "deprecated",
            PropertyShape.Template,
            "Why the key should no longer be used, and what to use instead. Each use gets a warning."
        ),
        new(Sunset, "sunset", PropertyShape.Date, "The day, as `2030-01-31`, from which using this deprecated key is an error."),
    ];

    public static readonly TypeTerm[] Types =
    [
        new("string", "Text."),
        new("integer", "A whole number."),
        new("float", "Any number."),
        new("boolean", "`true` or `false`."),
        new("datetime", "A date or time, as ISO 8601 text."),
        new("list", "A list of values."),
        new("map", "An object with named fields."),
    ];

    public static BlockTerm Block(BlockKind kind) => Blocks[(int)kind];

    /// <summary>Null for <see cref="ClientKind.None"/> and <see cref="ClientKind.Unknown"/>.</summary>
    public static ClientTerm? ClientOf(ClientKind kind)
    {
        foreach (var client in Clients)
        {
            if (client.Kind == kind)
                return client;
        }
        return null;
    }

    /// <summary>Client names match in any letter case.</summary>
    public static ClientTerm? ClientNamed(string name)
    {
        foreach (var client in Clients)
        {
            if (client.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                return client;
        }
        return null;
    }

    public static PropertyTerm[] PropertiesOf(BlockKind block) => block == BlockKind.State ? StateProperties : ClientProperties;

    public static PropertyTerm PropertyOf(PropertyKind kind) =>
        Array.Find(ClientProperties, term => term.Kind == kind)
        ?? Array.Find(StateProperties, term => term.Kind == kind)
        ?? throw new ArgumentOutOfRangeException(nameof(kind));

    public static TypeTerm? TypeNamed(string name) => Array.Find(Types, type => type.Name == name);
}
