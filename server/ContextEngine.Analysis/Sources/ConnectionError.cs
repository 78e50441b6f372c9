using ContextEngine.Manifests.Language;

namespace ContextEngine.Analysis.Sources;

/// <summary>Why the bundled client rejects a connection, whatever the values of its placeholders or variables.</summary>
internal enum ConnectionError
{
    None,
    UnknownDriver,
    NoHost,
    NoDatabase,
}

/// <summary>Finds the <see cref="ConnectionError"/> of a connection as it is written.</summary>
internal static class ConnectionErrors
{
    // The names under which the client accepts each setting, in lower case and without separators. Options can be nested.
    private static readonly string[] HostNames =
    [
        "host",
        "hostname",
        "server",
        "datasource",
        "address",
        "socket",
        "unixsocket",
        "socketpath",
    ];
    private static readonly string[] DatabaseNames = ["database", "dbname", "db", "databasename", "initialcatalog"];
    private static readonly string[] NestingNames = ["options", "dialectoptions"];

    /// <param name="fields">The fields that have a value. The text of a list or an object is null.</param>
    public static ConnectionError OfFields(IEnumerable<(string Name, string? Text)> fields)
    {
        var normalized = fields.Select(field => (Name: Normalize(field.Name), field.Text)).ToList();
        var written = normalized.Find(field => field.Name == "driver") is { Name: not null } found ? found.Text : "postgres";
        if (!WrittenConnection.IsLiteral(written))
            return ConnectionError.None;
        return DbSettings.Driver(written!) switch
        {
            null => ConnectionError.UnknownDriver,
            _ when Has(NestingNames) => ConnectionError.None,
            DbDriver.Sqlite => Has(DatabaseNames) ? ConnectionError.None : ConnectionError.NoDatabase,
            _ => Has(HostNames) ? ConnectionError.None : ConnectionError.NoHost,
        };

        bool Has(string[] names) => normalized.Exists(field => names.Contains(field.Name));
    }

    /// <param name="text">A URL. Any other text has no error.</param>
    public static ConnectionError OfUrl(string text)
    {
        // In a keyword string, `://` can only be part of a value.
        if (
            text.Trim().Split("://", 2) is not [var scheme, var rest]
            || scheme.Contains('=')
            || (scheme.Length > 0 && !WrittenConnection.IsLiteral(scheme))
        )
            return ConnectionError.None;
        if (DbSettings.Driver(scheme) is not { } driver)
            return ConnectionError.UnknownDriver;
        // A password that is not percent-encoded may contain any character, and the query may name the host.
        var host = rest[(rest.LastIndexOf('@') + 1)..];
        var hasNoHost = host is [] or ['/' or '?', ..] or [':', >= '0' and <= '9', ..] && !rest.Contains('$');
        var options = rest.Split('?', '&').Skip(1).Select(option => Normalize(option.Split('=')[0]));
        return driver != DbDriver.Sqlite && hasNoHost && !options.Intersect(HostNames).Any()
            ? ConnectionError.NoHost
            : ConnectionError.None;
    }

    private static string Normalize(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();
}
