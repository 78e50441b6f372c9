using ContextEngine.Manifests.Language;

namespace ContextEngine.Analysis.Sources;

/// <summary>What the text of a database connection tells without evaluating it. It contains no host and no credential.</summary>
internal sealed record WrittenConnection
{
    /// <summary>The connection as a manifest writes it, such as <c>main</c> or <c>${connections.tenant}</c>. Null for an object or a URL.</summary>
    public string? Name { get; init; }

    /// <summary>Null if the driver is unknown or invalid.</summary>
    public DbDriver? Driver { get; init; }

    /// <summary>The path of a SQLite database or script as written, which <see cref="SetSources.Read"/> accepts. Null if it is unknown.</summary>
    public string? SqlitePath { get; init; }

    public bool IsScript => SqlitePath?.EndsWith(".sql", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>The connection's name in the profile, if a profile defines it.</summary>
    public SourceLocation? Definition { get; init; }

    /// <summary>Where a profile writes <see cref="SqlitePath"/>.</summary>
    public SourceLocation? SqlitePathLocation { get; init; }

    /// <summary>Why a profile's connection cannot be used.</summary>
    public ConnectionError Error { get; init; }

    public static bool IsUrl(string text) => text.Contains("://", StringComparison.Ordinal) || AfterSqliteScheme(text) is not null;

    /// <param name="url">A URL, which may contain placeholders or variables.</param>
    public static WrittenConnection OfUrl(string url)
    {
        if (AfterSqliteScheme(url) is not { } path)
            return new()
            {
                Driver = url.IndexOf("://", StringComparison.Ordinal) is > 0 and var end ? DbSettings.Driver(url[..end]) : null,
            };
        return OfFields("sqlite", path.StartsWith("//", StringComparison.Ordinal) ? path[2..] : path);
    }

    /// <param name="driver">The <c>driver</c> field, or null if there is none.</param>
    /// <param name="database">The <c>database</c> field, or null if there is none.</param>
    public static WrittenConnection OfFields(string? driver, string? database)
    {
        var known = string.IsNullOrEmpty(driver) ? DbDriver.Postgres : DbSettings.Driver(driver);
        return new() { Driver = known, SqlitePath = known == DbDriver.Sqlite && IsLiteral(database) ? database : null };
    }

    /// <summary>Whether there is text, and it has neither a placeholder nor a variable.</summary>
    public static bool IsLiteral(string? text) =>
        !string.IsNullOrEmpty(text) && !text.Contains("${", StringComparison.Ordinal) && !text.Contains("$<", StringComparison.Ordinal);

    private static string? AfterSqliteScheme(string url) =>
        url.IndexOf(':', url.StartsWith("jdbc:", StringComparison.OrdinalIgnoreCase) ? "jdbc:".Length : 0) is > 0 and var colon
        && DbSettings.Driver(url[..colon]) == DbDriver.Sqlite
            ? url[(colon + 1)..]
            : null;
}
