using System.Data.Common;
using System.Text.RegularExpressions;
using ContextEngine.Manifests.Language;
using static ContextEngine.Clients.ClientErrors;

namespace ContextEngine.Clients;

/// <summary>Splits a URL, an ADO.NET connection string or libpq keywords into options. Errors never quote the text.</summary>
internal static partial class ConnectionStrings
{
    public const string Example = "postgres://user:password@host:5432/database";

    public static bool IsConnectionString(string text) => ServerUrl.IsUrl(text) || SqliteUrl().IsMatch(text) || Keyword().IsMatch(text);

    public static List<ConnectionOption> Parse(string text)
    {
        if (SqliteUrl().Match(text) is { Success: true } sqlite)
            return [new("driver", "sqlite"), new("database", sqlite.Groups["path"].Value)];
        if (ServerUrl.IsUrl(text))
            return OfUrl(ServerUrl.Parse(text, "The connection", Example));
        if (!Keyword().IsMatch(text))
            throw Failed("The connection is not a URL or a connection string.", $"Write a URL as {Example}.");
        // Both forms may contain the other's separator in a password, so the first separator decides.
        return SecondLibpqKeyword().IsMatch(text) ? OfLibpq(text) : OfAdoNet(text);
    }

    private static List<ConnectionOption> OfUrl(ServerUrl url)
    {
        if (url.Fragment is not null)
            throw ServerUrl.Invalid("The connection", Example);
        var options = url.Options.ConvertAll(option => new ConnectionOption(option.Name, option.Text));
        // In PostgreSQL's JDBC driver, `ssl=true` alone checks the certificate and the host name.
        if (url.Scheme == "jdbc:postgresql" && !options.Exists(option => option.Key is "sslmode" or "sslfactory"))
            options = options.ConvertAll(option =>
                option.Key == "ssl" && (option.IsEmpty || option.IsOn) ? new("ssl", "verify-full") : option
            );
        return
        [
            new("driver", url.Scheme),
            new("host", string.Join(',', url.Hosts.Select(host => host.Host))),
            new("port", url.Hosts.Exists(host => host.Port is not null) ? string.Join(',', url.Hosts.Select(host => host.Port)) : null),
            new("database", url.Path),
            new("username", url.User),
            new("password", url.Password),
            // Some URLs have `driver=` for an ODBC driver's name, which does not replace the scheme.
            .. options.Where(option => option.Key != "driver"),
        ];
    }

    private static List<ConnectionOption> OfLibpq(string text)
    {
        if (Libpq().Match(text) is not { Success: true, Groups: var parts })
            throw Failed(
                "The connection is not a valid list of libpq keywords.",
                "Write it as host=db dbname=shop user=app, and put a value that contains spaces in single quotes."
            );
        return
        [
            .. parts["name"]
                .Captures.Zip(parts["value"].Captures, (name, value) =>
                    new ConnectionOption(name.Value, Escape().Replace(value.Value, "$1"))
                ),
        ];
    }

    private static List<ConnectionOption> OfAdoNet(string text)
    {
        // Npgsql and MySqlConnector both parse with this class.
        var builder = new DbConnectionStringBuilder();
        try
        {
            builder.ConnectionString = text;
        }
        catch (ArgumentException)
        {
            throw Failed(
                "The connection is not a valid ADO.NET connection string.",
                "Write it as Host=db;Database=shop;Username=app, and put a value that contains a semicolon in quotes."
            );
        }
        List<ConnectionOption> options =
        [
            .. builder.Keys.Cast<string>().Select(name => new ConnectionOption(AsWritten(name), (string)builder[name])),
        ];
        if (!options.Exists(option => option.Key == "driver"))
            options.Add(new("driver", DriverOf(options)));
        return DbSettings.Driver(options.Find(option => option.Key == "driver")!.Text) == DbDriver.Sqlite
            ? options.ConvertAll(option => option.Key is "datasource" or "filename" ? option with { Key = "database" } : option)
            : options;

        string AsWritten(string name) =>
            text.IndexOf(name + "=", StringComparison.OrdinalIgnoreCase) is >= 0 and var at ? text.Substring(at, name.Length) : name;
    }

    /// <summary>An ADO.NET string does not name its database, so this goes by the port and by the keywords that only one driver has.</summary>
    private static string DriverOf(List<ConnectionOption> options)
    {
        string? WordOf(string key) => options.Find(option => option.Key == key)?.Word;
        bool Has(params string[] keys) => options.Exists(option => keys.Contains(option.Key));

        if (Has("datasource", "filename") && !Has("database", "initialcatalog", "port", "userid", "uid", "user", "username"))
            return "sqlite";
        if (
            WordOf("port") is "5432" or "6432" or "6543"
            || Has("searchpath", "options", "channelbinding", "includeerrordetail", "maxautoprepare")
        )
            return "postgres";
        if (
            WordOf("port") is "3306"
            || WordOf("sslmode") is "required" or "preferred" or "none" or "disabled"
            || Has("user", "sslca", "allowpublickeyretrieval", "allowuservariables", "charset", "characterset", "treattinyasboolean")
        )
            return "mysql";
        if (Has("host", "username") || WordOf("sslmode") is "require" or "prefer" or "disable")
            return "postgres";
        return Has("uid")
            ? "mysql"
            : throw Failed(
                "The connection string does not show whether it is for PostgreSQL or MySQL.",
                "Add Port=5432 or Port=3306. For another port, add Driver=postgres or Driver=mysql. SQL Server is not supported."
            );
    }

    [GeneratedRegex(@"^(jdbc:)?sqlite3?(\+\w+)?:(//)?(?<path>.*)$", RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex SqliteUrl();

    [GeneratedRegex(@"^\s*[A-Za-z][\w -]*=")]
    private static partial Regex Keyword();

    [GeneratedRegex(@"^\s*[a-z_]+\s*=\s*('(\\.|[^'\\])*'|[^\s;]*)\s+\w+\s*=", RegexOptions.IgnoreCase)]
    private static partial Regex SecondLibpqKeyword();

    [GeneratedRegex(@"^\s*(?>(?<name>\w+)\s*=\s*('(?<value>(\\.|[^'\\])*)'|(?!')(?<value>(\\.|[^\s\\])*))\s*)+$")]
    private static partial Regex Libpq();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}
