using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Sql;

namespace ContextEngine.Clients.Schemas;

/// <summary>Reads the tables and views of all schemas of a PostgreSQL database from its system catalog.</summary>
internal static class PostgresCatalog
{
    private const int TablesPerQuery = 200;

    // Each value is followed by a null, as PostgresValues expects.
    private const string ListQuery = """
        SELECT to_json(c.oid::bigint), NULL FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
        WHERE c.relkind IN ('r', 'p', 'f', 'v', 'm') AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'
        """;

    // An extension may convert its types to any kind of JSON, so they get no output function and therefore no value type.
    private const string TablesQuery = """
        SELECT json_build_object(
          'name', c.relname, 'schema', n.nspname, 'visible', pg_table_is_visible(c.oid), 'view', c.relkind IN ('v', 'm'),
          'secured', c.relrowsecurity, 'comment', obj_description(c.oid, 'pg_class'),
          'columns', (
            SELECT json_agg(json_build_object(
              'name', a.attname, 'type', format_type(a.atttypid, a.atttypmod), 'required', a.attnotnull OR t.typnotnull,
              'output', CASE WHEN t.typoutput::oid < 16384 OR t.typname = 'citext' THEN t.typoutput::text END,
              'comment', col_description(c.oid, a.attnum)))
            FROM pg_attribute a JOIN pg_type t ON t.oid = a.atttypid WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped),
          'indexes', (
            SELECT json_agg(json_build_object(
              'primary', i.indisprimary, 'unique', i.indisunique, 'partial', i.indpred IS NOT NULL,
              'columns', (
                SELECT json_agg((SELECT attname FROM pg_attribute WHERE attrelid = c.oid AND attnum = i.indkey[k]) ORDER BY k)
                FROM generate_series(0, i.indnkeyatts - 1) k)))
            FROM pg_index i WHERE i.indrelid = c.oid AND i.indisvalid)), NULL
        FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace WHERE c.oid = ANY ($1::oid[])
        """;

    public static async Task<DatabaseSchema> ReadAsync(CatalogQuery query, Action<int, int> progress)
    {
        var ids = await query(ListQuery, ["id"]).ConfigureAwait(false);
        List<TableSchema> tables = [];
        progress(0, ids.Count);
        foreach (var chunk in ids.Chunk(TablesPerQuery))
        {
            var array = $"{{{string.Join(',', chunk.Select(row => row["id"]!.Text))}}}";
            tables.AddRange((await query(TablesQuery, ["table"], array).ConfigureAwait(false)).Select(row => TableOf(row["table"]!)));
            progress(tables.Count, ids.Count);
        }
        return new(DbDriver.Postgres, [.. tables], ignoresTableCase: false);
    }

    private static TableSchema TableOf(Value table)
    {
        var (name, schema, isVisible) = (table["name"]!.Text!, table["schema"]!.Text, IsTrue(table["visible"]));
        return new(
            isVisible ? name : $"{schema}.{name}",
            [.. table["columns"]!.Items.Select(ColumnOf)],
            [.. table["indexes"]!.Items.Select(IndexOf)]
        )
        {
            Schema = isVisible ? schema : null,
            IsView = IsTrue(table["view"]),
            HasRowSecurity = IsTrue(table["secured"]),
            Comment = table["comment"]!.Text,
        };
    }

    private static ColumnSchema ColumnOf(Value column) =>
        new(
            column["name"]!.Text!,
            column["type"]!.Text!,
            column["output"]!.Text is { } output ? TableColumns.TypeOf(DbDriver.Postgres, output) : null,
            !IsTrue(column["required"]),
            column["comment"]!.Text
        );

    private static IndexSchema IndexOf(Value index)
    {
        var kind = IsTrue(index["unique"]) ? IndexKind.Unique : IndexKind.Index;
        return new(
            IsTrue(index["primary"]) ? IndexKind.PrimaryKey : kind,
            [.. index["columns"]!.Items.Select(column => column.Text)],
            IsTrue(index["partial"])
        );
    }

    private static bool IsTrue(Value? value) => value?.Text == "true";
}
