using System.Globalization;

namespace ContextEngine.Manifests.Language;

internal enum DbDriver
{
    Postgres,
    MySql,
    Sqlite,
}

internal enum DbTls
{
    Disable,
    Prefer,
    Require,
    VerifyCa,
    VerifyFull,
}

/// <summary>Parses the fields of a database connection, for both the rules and the Db client. An invalid value gives null.</summary>
internal static class DbSettings
{
    public const string DriverHelp = "Use postgres, mysql or sqlite.";
    public const string PortHelp = "Correct the port, or omit it to use the driver's default.";
    public const string TlsHelp = "Use disable, prefer, require, verify-ca or verify-full.";

    public static DbDriver? Driver(string text) =>
        text.ToUpperInvariant() switch
        {
            "POSTGRES" or "POSTGRESQL" or "PGSQL" => DbDriver.Postgres,
            "MYSQL" or "MARIADB" => DbDriver.MySql,
            "SQLITE" => DbDriver.Sqlite,
            _ => null,
        };

    public static int? Port(string text) =>
        ushort.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var port) && port > 0 ? port : null;

    public static DbTls? Tls(string text) =>
        text.Replace("-", "").Replace("_", "").ToUpperInvariant() switch
        {
            "DISABLE" or "DISABLED" or "FALSE" or "0" => DbTls.Disable,
            "ALLOW" or "PREFER" or "PREFERRED" => DbTls.Prefer,
            "REQUIRE" or "REQUIRED" or "TRUE" or "1" => DbTls.Require,
            "VERIFYCA" => DbTls.VerifyCa,
            "VERIFYFULL" or "VERIFYIDENTITY" => DbTls.VerifyFull,
            _ => null,
        };
}
