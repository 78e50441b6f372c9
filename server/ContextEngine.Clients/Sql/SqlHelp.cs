namespace ContextEngine.Clients;

/// <summary>Help text for SQL errors, shared by all database drivers.</summary>
internal static class SqlHelp
{
    public const string Credentials = "Check the connection's `username` and `password`, and that the user may connect from here.";
    public const string Database = "Check the connection's `database`.";
    public const string Table = "Check `table`, and that the connection points to the right database.";
    public const string Column = "Check the columns in `map` and `where`.";
    public const string Condition = "Check the SQL in `where`.";
    public const string ValueType = "Check the values of the placeholders in `where`.";
    public const string Privilege = "Grant the user access to the table.";
    public const string ReadOnly = "A load is read-only. Remove anything that writes or locks from `where`.";
    public const string Busy = "Check the server's health and its connection limit, then try again.";
    public const string Tls = "Use the host name on the server's certificate, and check `sslmode` and `sslrootcert`.";
    public const string Other = "Check the connection, `table`, `where` and `map`.";
}
