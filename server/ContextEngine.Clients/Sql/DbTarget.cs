using ContextEngine.Manifests.Language;
using static ContextEngine.Clients.ClientErrors;

namespace ContextEngine.Clients;

/// <summary>The resolved connection settings of a database. Equal targets share a pool.</summary>
internal sealed record DbTarget(DbDriver Driver, string? Database)
{
    private const string Example = "postgres://user:password@host:5432/database";

    public string Host { get; private init; } = "";

    public int Port { get; private init; }

    public string? Username { get; private init; }

    public string? Password { get; private init; }

    public DbTls Tls { get; private init; }

    public string? RootCertificate { get; private init; }

    public string? Certificate { get; private init; }

    public string? CertificateKey { get; private init; }

    /// <summary>The modification time and size of a SQLite script, so that editing it builds a new database.</summary>
    public (DateTime, long) ScriptVersion { get; private init; }

    /// <summary>Whether the pool is for writes. Loads use a separate pool.</summary>
    public bool Writable { get; init; }

    public bool IsScript => Driver == DbDriver.Sqlite && Database!.EndsWith(".sql", StringComparison.OrdinalIgnoreCase);

    public static DbTarget Of(Value connection, IReadOnlyDictionary<string, Value> named, string baseFolder)
    {
        if (connection.Text is { } name && named.TryGetValue(name, out var known))
            connection = known;
        else if (connection.Kind == ValueKind.Text && !IsUrl(connection.Text!))
            throw Unknown(connection.Text!, named);

        if (connection.Kind == ValueKind.Text)
            connection = FieldsOfUrl(connection.Text!);
        return connection.Kind == ValueKind.Map
            ? OfFields(connection, baseFolder)
            : throw Failed("The connection is not an object, a URL or a name.", "Check the value of `connection`.");
    }

    /// <summary>Describes the server for messages. The generated <c>ToString</c> of a record would show the password.</summary>
    public override string ToString() =>
        Driver switch
        {
            DbDriver.Sqlite => $"SQLite on {Path.GetFileName(Database)}",
            DbDriver.MySql => $"MySQL at {ServerUrl.Address(Host, Port)}",
            _ => $"PostgreSQL at {ServerUrl.Address(Host, Port)}",
        };

    private static bool IsUrl(string text) =>
        text.Contains("://", StringComparison.Ordinal) || text.StartsWith("sqlite:", StringComparison.OrdinalIgnoreCase);

    private static ClientException Unknown(string name, IReadOnlyDictionary<string, Value> named)
    {
        // Anything but a plain name may be a connection string with a password in it.
        if (!name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-' or '.'))
            return Failed("The connection is neither a URL nor the name of a connection.", $"Write a URL as {Example}.");
        var others = named.Count == 0 ? "" : $" Known connections: {string.Join(", ", named.Keys.Order(StringComparer.Ordinal).Take(10))}.";
        return new(
            ClientFailure.NotConfigured,
            $"No connection is named \"{name}\".",
            $"Add it to `connections` in the profile. In an application, add it to `Db.Connections`.{others}"
        );
    }

    private static Value FieldsOfUrl(string text)
    {
        if (text.StartsWith("sqlite:", StringComparison.OrdinalIgnoreCase))
        {
            var path = text["sqlite:".Length..];
            return Value.Map([
                new("driver", "sqlite"),
                new("database", path.StartsWith("//", StringComparison.Ordinal) ? path[2..] : path),
            ]);
        }

        var url = ServerUrl.Parse(text, "The connection", Example);
        return Value.Map([
            new("driver", url.Scheme),
            new("host", url.Host),
            new("port", url.Port is { } port ? port : Value.Null),
            new("database", url.Path),
            new("username", url.User),
            new("password", url.Password),
            .. url.Options.Select(option => new KeyValuePair<string, Value>(option.Name == "user" ? "username" : option.Name, option.Text)),
        ]);
    }

    private static DbTarget OfFields(Value fields, string baseFolder)
    {
        var name = Field(fields, "driver") ?? "postgres";
        var driver = DbSettings.Driver(name) ?? throw Failed($"Unknown database driver \"{name}\".", DbSettings.DriverHelp);
        if (driver == DbDriver.Sqlite)
            return OfSqlite(Path.GetFullPath(Required(fields, "database"), baseFolder));

        var root = FilePath(Field(fields, "sslrootcert") ?? Field(fields, "ssl_ca") ?? Field(fields, "ssl-ca"), baseFolder);
        return new(driver, Field(fields, "database"))
        {
            Host = Required(fields, "host"),
            Port = PortOf(Field(fields, "port")) ?? (driver == DbDriver.MySql ? 3306 : 5432),
            Username = Field(fields, "username"),
            Password = Field(fields, "password"),
            Tls = TlsOf(Field(fields, "sslmode") ?? Field(fields, "ssl_mode") ?? Field(fields, "ssl-mode") ?? Field(fields, "ssl"))
                ?? (root is null ? DbTls.Prefer : DbTls.VerifyFull),
            RootCertificate = root,
            Certificate = FilePath(Field(fields, "sslcert"), baseFolder),
            CertificateKey = FilePath(Field(fields, "sslkey"), baseFolder),
        };
    }

    private static DbTarget OfSqlite(string path)
    {
        var file = new FileInfo(path);
        if (!file.Exists)
            throw Failed($"The SQLite database {path} does not exist.", "Set `database` to the path of a database file or a .sql script.");
        var target = new DbTarget(DbDriver.Sqlite, path);
        return target.IsScript ? target with { ScriptVersion = (file.LastWriteTimeUtc, file.Length) } : target;
    }

    private static string? Field(Value fields, string name) =>
        fields[name] switch
        {
            null or { Kind: ValueKind.Null } or { Text: "" } => null,
            { Text: { } text } when !text.Contains('\0') => text,
            _ => throw Failed($"The connection's `{name}` is not plain text.", "Use a string or a number."),
        };

    private static string Required(Value fields, string name) =>
        Field(fields, name)
        ?? throw Failed($"The connection has no `{name}`.", "Add it, or set the variable or column that it comes from.");

    private static int? PortOf(string? text) =>
        text is null
            ? null
            : DbSettings.Port(text) ?? throw Failed("The connection's `port` is not a number from 1 to 65535.", DbSettings.PortHelp);

    private static DbTls? TlsOf(string? text) =>
        text is null ? null : DbSettings.Tls(text) ?? throw Failed($"Unknown `sslmode` \"{text}\".", DbSettings.TlsHelp);

    private static string? FilePath(string? path, string baseFolder)
    {
        if (path is null)
            return null;
        var full = Path.GetFullPath(path, baseFolder);
        return File.Exists(full)
            ? full
            : throw Failed($"The certificate or key {full} does not exist.", "Correct its path in the connection.");
    }
}
