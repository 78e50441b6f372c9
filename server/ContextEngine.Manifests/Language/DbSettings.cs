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

    /// <summary>Reads a driver's name or a URL's scheme, also as JDBC and SQLAlchemy write it: <c>jdbc:mysql</c>, <c>postgresql+psycopg</c>.</summary>
    public static DbDriver? Driver(string text) =>
        text.ToUpperInvariant().Replace("JDBC:", "").Split('+')[0] switch
        {
            "POSTGRES" or "POSTGRESQL" or "PGSQL" or "POSTGIS" => DbDriver.Postgres,
            "MYSQL" or "MYSQL2" or "MARIADB" or "TRILOGY" => DbDriver.MySql,
            "SQLITE" or "SQLITE3" => DbDriver.Sqlite,
            _ => null,
        };

    /// <summary>Whether the text is a port, or one port for each host, where an empty one is the default.</summary>
    public static bool IsPortList(string text) => text.Split(',').All(port => port.Length == 0 || Port(port) is not null);

    public static int? Port(string text) =>
        ushort.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var port) && port > 0 ? port : null;

    public static DbTls? Tls(string text) =>
        text.Replace("-", "").Replace("_", "").ToUpperInvariant() switch
        {
            "DISABLE" or "DISABLED" or "NONE" or "FALSE" or "0" => DbTls.Disable,
            "ALLOW" or "PREFER" or "PREFERRED" => DbTls.Prefer,
            "REQUIRE" or "REQUIRED" or "TRUE" or "1" => DbTls.Require,
            _ when SkipsCertificateCheck(text) => DbTls.Require,
            "VERIFYCA" => DbTls.VerifyCa,
            "VERIFYFULL" or "VERIFYIDENTITY" => DbTls.VerifyFull,
            _ => null,
        };

    /// <summary>Whether a TLS mode explicitly turns off the check of the certificate, as Node's, Go's and MariaDB's drivers write it.</summary>
    public static bool SkipsCertificateCheck(string text) =>
        text.Replace("-", "").Replace("_", "").ToUpperInvariant() is "NOVERIFY" or "SKIPVERIFY" or "TRUST";
}
