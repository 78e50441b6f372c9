using System.Text.RegularExpressions;

namespace ContextEngine.Clients;

/// <summary>The connection settings that only PostgreSQL has. Their values are written as Npgsql reads them.</summary>
internal sealed partial record PostgresSettings
{
    /// <summary>The schemas to search, as a list of quoted names.</summary>
    public string? SearchPath { get; private init; }

    /// <summary>The server's command-line options, such as <c>-c search_path=acme</c>.</summary>
    public string? Options { get; private init; }

    public string? TimeZone { get; private init; }

    public string? ChannelBinding { get; private init; }

    public string? RequireAuth { get; private init; }

    public string? SslNegotiation { get; private init; }

    public string? SslPassword { get; private init; }

    public string? PasswordFile { get; private init; }

    /// <summary>Which kind of server to choose among the hosts, or null for any.</summary>
    public string? TargetSession { get; private init; }

    /// <summary>Whether the connection says <c>pgbouncer=true</c>. As in Prisma, no query is then prepared.</summary>
    public bool IsBehindPooler { get; private init; }

    public static PostgresSettings Of(DbOptions options, string baseFolder) =>
        new()
        {
            SearchPath = SearchPathOf(options.Take("schema", "currentschema", "searchpath", "schemasearchpath")),
            Options = options.Take("options") is { } server && (!options.IsObject || server.Text.Contains('=')) ? server.Text : null,
            TimeZone = options.IsObject ? null : options.Take("timezone")?.Text,
            ChannelBinding = OneOf(options.Take("channelbinding"), "disable", "prefer", "require"),
            RequireAuth = options.Take("requireauth")?.Word,
            SslNegotiation = OneOf(options.Take("sslnegotiation"), "postgres", "direct"),
            SslPassword = options.Take("sslpassword", "sslpassphrase")?.Text,
            PasswordFile = options.Take("passfile") is { } file ? Path.GetFullPath(file.Text, baseFolder) : null,
            TargetSession = TargetSessionOf(options.Take("targetsessionattrs", "targetsessionattributes", "targetservertype")),
            IsBehindPooler = options.TakeAll("pgbouncer").Exists(option => option is { Value.Text: not null, Flag: true }),
        };

    /// <summary>Hides <see cref="SslPassword"/>, which the generated method of a record would show.</summary>
    public override string ToString() => nameof(PostgresSettings);

    private static string? OneOf(ConnectionOption? option, params string[] words) =>
        option is null || words.Contains(option.Word) ? option?.Word : throw option.Invalid($"Use one of: {string.Join(", ", words)}.");

    private static string? TargetSessionOf(ConnectionOption? option) =>
        option?.Word switch
        {
            null or "any" => null,
            "master" => "primary",
            "secondary" or "slave" => "standby",
            "prefersecondary" or "preferslave" => "preferstandby",
            "primary" or "standby" or "preferprimary" or "preferstandby" or "readwrite" or "readonly" => option.Word,
            _ => throw option.Invalid("Use any, primary, standby, prefer-standby, read-write or read-only."),
        };

    /// <summary>A single <c>schema</c> is an exact name, as in Prisma. In a search path, PostgreSQL folds unquoted names to lower case.</summary>
    private static string? SearchPathOf(ConnectionOption? option)
    {
        if (option is null)
            return null;
        if (option.Key == "schema" && !option.Text.AsSpan().ContainsAny(',', '"'))
            return $"\"{option.Text}\"";
        return SchemaList().Match(option.Text) is { Success: true } list
            ? string.Join(", ", list.Groups["name"].Captures.Select(name => name.Value[0] == '"' ? name.Value : Quote(name.Value)))
            : throw option.Invalid("Write the names of schemas, separated by commas.");

        static string Quote(string name) => $"\"{string.Concat(name.Select(c => char.IsAsciiLetter(c) ? char.ToLowerInvariant(c) : c))}\"";
    }

    [GeneratedRegex("""^(?>\s*(?<name>("[^"]*")+|[^\s,"]+)\s*(,|$))+$""")]
    private static partial Regex SchemaList();
}
