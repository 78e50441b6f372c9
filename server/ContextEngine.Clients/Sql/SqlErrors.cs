using System.Text.RegularExpressions;

namespace ContextEngine.Clients;

/// <summary>Formats the errors that a database reports, with the cause first and the server last.</summary>
internal static partial class SqlErrors
{
    public static ClientException FromServer(DbTarget target, string table, string serverMessage, string help) =>
        ClientErrors.Failed($"{DescribeMissingColumn(table, serverMessage) ?? $"Database error: {serverMessage}"} Server: {target}.", help);

    /// <summary>Rewords the error for a missing column, which differs on each database. Returns null for any other error.</summary>
    private static string? DescribeMissingColumn(string table, string serverMessage)
    {
        if (MissingColumn().Match(serverMessage) is not { Success: true } match)
            return null;
        var column = match.Groups["column"].Value;
        var qualifier = table[(table.LastIndexOf('.') + 1)..] + ".";
        if (column.StartsWith(qualifier, StringComparison.Ordinal))
            column = column[qualifier.Length..];
        // Any other qualifier refers to a different table, in a subquery.
        return column.Contains('.') ? $"Column `{column}` does not exist." : $"Column `{column}` does not exist in `{table}`.";
    }

    // The English messages of SQLite, MySQL and PostgreSQL, in that order.
    [GeneratedRegex(
        """^(no such column: (?<column>[^"]+)|Unknown column '(?<column>.+)' in '[^']*'|column "?(?<column>[^"]+)"? does not exist)\.$"""
    )]
    private static partial Regex MissingColumn();
}
