using System.Text;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Sql;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.Databases;

/// <summary>
/// Writes <c>context-engine.db.json</c>. Everything is sorted, and each column and index has its own line. The bytes therefore do not depend
/// on the order of the migrations, and git can merge changes to different columns.
/// </summary>
internal static class SchemaFileWriter
{
    public const int Version = 1;

    public static string Write(IReadOnlyDictionary<string, DatabaseSchema> connections)
    {
        var entries = connections
            .OrderBy(entry => entry.Key, StringComparer.Ordinal)
            .Select(entry => $"{ValueJson.Quote(entry.Key)}: {TextOf(entry.Value)}");
        return Lines('{', 0, [$"\"version\": {Version}", $"\"connections\": {Lines('{', 1, entries)}"]) + "\n";
    }

    public static string NameOf(DbDriver driver) => driver.ToString().ToLowerInvariant();

    public static string NameOf(IndexKind kind) =>
        kind switch
        {
            IndexKind.PrimaryKey => "primary",
            IndexKind.Unique => "unique",
            _ => "index",
        };

    private static string TextOf(DatabaseSchema schema)
    {
        var tables = schema
            .Tables.OrderBy(table => table.Name, StringComparer.Ordinal)
            .Select(table => $"{ValueJson.Quote(table.Name)}: {TextOf(table)}");
        var ignoresCase = schema is { Driver: DbDriver.MySql, IgnoresTableCase: true };
        return Lines(
            '{',
            2,
            [Field("driver", NameOf(schema.Driver)), Flag("ignoresTableCase", ignoresCase), $"\"tables\": {Lines('{', 3, tables)}"]
        );
    }

    private static string TextOf(TableSchema table)
    {
        var columns = table.Columns.OrderBy(column => column.Name, StringComparer.Ordinal).Select(TextOf);
        var indexes = table.Indexes.OrderBy(index => index.Kind).ThenBy(TextOf, StringComparer.Ordinal).Select(TextOf).Distinct();
        return Lines(
            '{',
            4,
            [
                Field("schema", table.Schema),
                Flag("view", table.IsView),
                Flag("rowSecurity", table.HasRowSecurity),
                Field("comment", table.Comment),
                $"\"columns\": {Lines('{', 5, columns)}",
                table.Indexes.Length == 0 ? null : $"\"indexes\": {Lines('[', 5, indexes)}",
            ]
        );
    }

    private static string TextOf(ColumnSchema column) =>
        $"{ValueJson.Quote(column.Name)}: {Inline(Field("type", column.SqlType), Field("valueType", column.Type), $"\"nullable\": {(column.IsNullable ? "true" : "false")}", Field("comment", column.Comment))}";

    private static string TextOf(IndexSchema index)
    {
        var columns = string.Join(", ", index.Columns.Select(column => column is null ? "null" : ValueJson.Quote(column)));
        return Inline(Field("kind", NameOf(index.Kind)), $"\"columns\": [{columns}]", Flag("partial", index.IsPartial));
    }

    private static string? Field(string name, string? value) => value is null ? null : $"\"{name}\": {ValueJson.Quote(value)}";

    private static string? Flag(string name, bool value) => value ? $"\"{name}\": true" : null;

    private static string Inline(params string?[] fields) => $"{{ {string.Join(", ", fields.OfType<string>())} }}";

    private static string Lines(char open, int depth, IEnumerable<string?> items)
    {
        var text = new StringBuilder().Append(open);
        foreach (var item in items.OfType<string>())
            text.Append(text.Length > 1 ? ",\n" : "\n").Append(' ', 2 * (depth + 1)).Append(item);
        if (text.Length > 1)
            text.Append('\n').Append(' ', 2 * depth);
        return text.Append(open == '{' ? '}' : ']').ToString();
    }
}
