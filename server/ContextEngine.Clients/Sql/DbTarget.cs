using ContextEngine.Manifests.Language;
using static ContextEngine.Clients.ClientErrors;

namespace ContextEngine.Clients;

/// <summary>The resolved connection settings of a database. Equal targets share a pool.</summary>
internal sealed record DbTarget(DbDriver Driver, string? Database)
{
    /// <summary>The server as <c>host:port</c>, or several that are separated by commas and tried in order.</summary>
    public string Servers { get; private init; } = "";

    public IEnumerable<(string Host, int Port)> Addresses => ServerUrl.ParseHosts(Servers)!.Select(item => (item.Host, item.Port!.Value));

    public string? Username { get; private init; }

    public string? Password { get; private init; }

    public DbTlsSettings Tls { get; private init; } = new(DbTls.Disable, null, null, null);

    public PostgresSettings? Postgres { get; private init; }

    /// <summary>Whether MySQL may send the key that encrypts the password on a connection without TLS.</summary>
    public bool AllowsPublicKeyRetrieval { get; private init; }

    /// <summary>The modification time and size of a SQLite script, so that editing it builds a new database.</summary>
    public (DateTime, long) ScriptVersion { get; private init; }

    /// <summary>Whether the pool is for writes. Loads use a separate pool.</summary>
    public bool Writable { get; init; }

    public bool IsScript => Driver == DbDriver.Sqlite && Database!.EndsWith(".sql", StringComparison.OrdinalIgnoreCase);

    public static DbTarget Of(Value connection, IReadOnlyDictionary<string, Value> named, string baseFolder)
    {
        if (connection.Text is { } name && named.TryGetValue(name, out var known))
            connection = known;
        else if (connection.Kind == ValueKind.Text && !ConnectionStrings.IsConnectionString(connection.Text!))
            throw Unknown(connection.Text!, named);

        return connection.Kind is ValueKind.Map or ValueKind.Text
            ? OfOptions(new(connection), baseFolder)
            : throw Failed("The connection is not an object, a URL or a name.", "Check the value of `connection`.");
    }

    /// <summary>Describes the server for messages. The generated <c>ToString</c> of a record would show the password.</summary>
    public override string ToString() =>
        Driver == DbDriver.Sqlite ? $"SQLite on {Path.GetFileName(Database)}" : $"{NameOf(Driver)} at {Servers}";

    private static string NameOf(DbDriver driver) => driver == DbDriver.MySql ? "MySQL" : "PostgreSQL";

    private static ClientException Unknown(string name, IReadOnlyDictionary<string, Value> named)
    {
        // Anything but a plain name may be a connection string with a password in it.
        if (!name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-' or '.'))
            return Failed("The connection is neither a URL nor the name of a connection.", $"Write a URL as {ConnectionStrings.Example}.");
        var others = named.Count == 0 ? "" : $" Known connections: {string.Join(", ", named.Keys.Order(StringComparer.Ordinal).Take(10))}.";
        return new(
            ClientFailure.NotConfigured,
            $"No connection is named \"{name}\".",
            $"Add it to `connections` in the profile. In an application, add it to `Db.Connections`.{others}"
        );
    }

    private static DbTarget OfOptions(DbOptions options, string baseFolder)
    {
        var name = options.Take("driver")?.Text ?? "postgres";
        var driver = DbSettings.Driver(name) ?? throw Failed($"Unknown database driver \"{name}\".", DbSettings.DriverHelp);
        var database = options.Take(["database", "dbname"], commonWords: ["db", "databasename", "initialcatalog"]);
        if (driver == DbDriver.Sqlite)
            return OfSqlite(Path.GetFullPath(database?.Text ?? throw Missing("database"), baseFolder));

        var isMySql = driver == DbDriver.MySql;
        var target = new DbTarget(driver, (isMySql ? MySqlDatabaseOf(database, options.Take("schema")) : database)?.Text)
        {
            Servers = ServersOf(options, isMySql),
            Username = options.Take(["username", "user"], commonWords: ["userid", "uid"])?.Text,
            Password = options.Take(["password"], commonWords: ["pwd", "passwd", "psw"])?.Text,
            Tls = DbTlsSettings.Of(options, baseFolder),
            Postgres = isMySql ? null : PostgresSettings.Of(options, baseFolder),
            AllowsPublicKeyRetrieval = isMySql && options.Take("allowpublickeyretrieval")?.IsOn == true,
        };
        options.RejectUnsupported(NameOf(driver));
        return target;
    }

    /// <summary>In MySQL a schema is a database. Prisma's template leaves <c>schema=public</c> in MySQL URLs, where it means nothing.</summary>
    private static ConnectionOption? MySqlDatabaseOf(ConnectionOption? database, ConnectionOption? schema) =>
        database is not null && schema?.Value.Text is { } name and not "public" && name != database.Text
            ? throw DbOptions.Conflict(database, schema)
            : database ?? schema;

    private static string ServersOf(DbOptions options, bool isMySql)
    {
        var host = options.Take("socket", "unixsocket", "socketpath") is { Value.Text: ['/', ..] } socket
            ? socket
            : options.Take(["host"], commonWords: ["hostname", "server", "datasource", "address"]) ?? throw Missing("host");
        if (ServerUrl.ParseHosts(host.Text) is not [_, ..] hosts)
            throw Failed(
                $"The connection's `{host.Name}` is not a host name.",
                "Write a name or an address, and separate several with commas."
            );

        var ports = options.Take("port")?.Text.Split(',') ?? [""];
        if (ports.Length != 1 && ports.Length != hosts.Count)
            throw Failed($"The connection has {ports.Length} ports for {hosts.Count} hosts.", "Give one port, or one for each host.");
        return string.Join(',', hosts.Select((item, i) => ServerUrl.Address(item.Host, item.Port ?? PortOf(ports[i % ports.Length]))));

        int PortOf(string text) =>
            text.Length == 0
                ? (isMySql ? 3306 : 5432)
                : DbSettings.Port(text) ?? throw Failed("The connection's `port` is not a number from 1 to 65535.", DbSettings.PortHelp);
    }

    private static DbTarget OfSqlite(string path)
    {
        var file = new FileInfo(path);
        if (!file.Exists)
            throw Failed($"The SQLite database {path} does not exist.", "Set `database` to the path of a database file or a .sql script.");
        var target = new DbTarget(DbDriver.Sqlite, path);
        return target.IsScript ? target with { ScriptVersion = (file.LastWriteTimeUtc, file.Length) } : target;
    }

    private static ClientException Missing(string name) =>
        Failed($"The connection has no `{name}`.", "Add it, or set the variable or column that it comes from.");
}
