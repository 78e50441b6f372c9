namespace ContextEngine.Manifests.Sql;

internal static class SqlQuoting
{
    /// <summary>Quotes a name for MySQL or SQLite. In double quotes, both could read it as a string.</summary>
    public static string Backticks(string name) => $"`{name.Replace("`", "``")}`";
}
