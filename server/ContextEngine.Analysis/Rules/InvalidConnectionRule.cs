using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed class InvalidConnectionRule : Rule
{
    private static readonly string[] Drivers = ["postgres", "postgresql", "mysql", "mariadb", "sqlite"];

    public override string Code => "invalid-connection";

    public override Severity Level => Severity.Warning;

    public override string Summary => "A database connection has no host, or an unknown driver.";

    public override string Explanation =>
        """
            The bundled `Db` client rejects the connection, so every load that uses it fails. There is no default host, and a SQLite
            connection needs a `database`. Connections in manifests and in profiles are checked. It is only a warning, because an
            application's own client may accept the connection.
            """;

    public override string WrongExample =>
        """
            user:
              _load:
                client: Db
                connection: { driver: postgres, database: shop }
                table: users
                where: id = 1
                map: { name: name }
              name:
            """;

    public override string RightExample => WrongExample.Replace("database:", "host: db.example, database:");

    public override ParseRequirement RequiresParsed => ParseRequirement.OwnEntry;

    public override void Check(FileCheck check)
    {
        foreach (var block in check.Blocks)
        {
            if (block is { Kind: BlockKind.Load, Client: ClientKind.Db } && block[PropertyKind.Connection] is { Errors: [] } property)
                Check(check, property);
        }
    }

    public override void Check(ConfigurationCheck check)
    {
        foreach (var profile in check.Sources.Settings.Profiles)
        {
            foreach (var connection in profile.Connections.Values)
            {
                if (connection is { Error: not ConnectionError.None, Definition: { } location })
                    check.Report(location, Describe(connection.Error));
            }
        }
    }

    private static void Check(FileCheck check, Property property)
    {
        var (error, driver) = property.Value switch
        {
            Template url => (ConnectionErrors.OfUrl(url.Scalar.Value), url),
            ObjectExpression { Fields: var fields } => (
                ConnectionErrors.OfFields(fields.Where(HasValue).Select(field => (field.Name, (field.Value as Template)?.Scalar.Value))),
                Array.Find(fields, field => field.Name == "driver")?.Value as Template
            ),
            _ => default,
        };
        // Curly quotes would be the real cause, and have their own diagnostic.
        if (error == ConnectionError.None || (driver is not null && CurlyQuotes.Inside(driver.Node) is not null))
            return;
        if (error != ConnectionError.UnknownDriver || driver is null)
        {
            check.Report(property.Entry.Key.Span, Describe(error));
            return;
        }
        // Release 0.1 reports this as `invalid-value`, so ignoring that code must silence it too.
        if (!check.CanReport(driver.Node.Span) || check.IsSilenced("invalid-value", driver.Node.Span))
            return;
        var name = driver.Scalar.Value.Split("://")[0];
        var report = Describe(error);
        if (NearestName.Among(Drivers, name) is { } nearest)
            report = report with
            {
                Help = $"Did you mean `{nearest}`?",
                Fixes = Suggestions.ReplaceFix(driver.Scalar.SourceSpan(0, name.Length), nearest),
            };
        check.Report(driver.Node.Span, report);
    }

    private static bool HasValue(ExpressionField field) =>
        field.Value.Node is not (YamlScalar { IsNull: true } or YamlScalar { Value: "" });

    // Messages never quote the connection, which may contain a password.
    private static RuleReport Describe(ConnectionError error) =>
        error switch
        {
            ConnectionError.UnknownDriver => new(
                "The connection's driver is not a supported database driver, so every call fails.",
                DbSettings.DriverHelp
            ),
            ConnectionError.NoHost => new(
                "The connection has no host, so every call fails.",
                "Add a `host`, or put one in the URL. There is no default."
            ),
            _ => new("The SQLite connection has no `database`, so every call fails.", "Add the path of a database file or a .sql script."),
        };
}
