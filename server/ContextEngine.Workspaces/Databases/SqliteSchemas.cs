using System.Collections.Concurrent;
using ContextEngine.Clients.Schemas;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Sql;
using ContextEngine.Workspaces.Sources;

namespace ContextEngine.Workspaces.Databases;

/// <summary>Connects the rules with SQLite, which is part of the executable and so needs no server.</summary>
internal static class SqliteSchemas
{
    private const int MaxCachedStatements = 10_000;

    /// <exception cref="InvalidSourceException">A statement of the script fails, or the script exceeds a limit.</exception>
    public static DatabaseSchema ReadScript(SourceInput input)
    {
        try
        {
            return WithPrepare(SqliteSandbox.SchemaOf(input.Text.Content));
        }
        catch (ScriptException error)
        {
            throw new InvalidSourceException(error.Span, error.Message, error.Help);
        }
    }

    /// <summary>Sets <see cref="DatabaseSchema.Prepare"/> on the schema of a SQLite database.</summary>
    public static DatabaseSchema WithPrepare(DatabaseSchema schema)
    {
        if (schema.Driver != DbDriver.Sqlite)
            return schema;
        ConcurrentDictionary<string, string?> errors = [];
        schema.Prepare = sql =>
        {
            if (errors.Count >= MaxCachedStatements)
                errors.Clear();
            return errors.GetOrAdd(sql, _ => SqliteCatalog.Prepare(schema, sql));
        };
        return schema;
    }
}
