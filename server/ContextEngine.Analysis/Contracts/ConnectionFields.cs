namespace ContextEngine.Analysis.Contracts;

internal static class ConnectionFields
{
    /// <summary>Whether a field of a connection decides which data a query reads. Credentials and TLS settings do not.</summary>
    public static bool SelectsDatabase(string name) => name is "driver" or "host" or "port" or "database";
}
