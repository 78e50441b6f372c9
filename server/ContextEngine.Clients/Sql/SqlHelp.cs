namespace ContextEngine.Clients;

/// <summary>The remedies for SQL failures, which are the same on every engine.</summary>
internal static class SqlHelp
{
    public const string Credentials = "Check the connection's `username` and `password`, and that the user may connect from here.";
    public const string Database = "Check the connection's `database`.";
    public const string Table = "Check `table`, and that the connection leads to the right database.";
    public const string Column = "Check the columns in `map` and `where`.";
    public const string Condition = "Check the SQL in `where`.";
    public const string ValueType = "Check the values that the placeholders in `where` stand for.";
    public const string Privilege = "Grant the user the right to the table.";
    public const string ReadOnly = "A load only reads. Remove from `where` whatever writes or locks.";
    public const string Busy = "Check the server's health and its limit on connections, then try again.";
    public const string Tls = "Use the host name on the server's certificate, and check `sslmode` and `sslrootcert`.";
    public const string Other = "Check the connection, `table`, `where` and `map`.";
}
