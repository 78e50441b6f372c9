using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Sql;

namespace ContextEngine.Clients.Schemas;

/// <summary>Reads the tables and views of a MySQL or MariaDB database from <c>information_schema</c>.</summary>
internal static class MySqlCatalog
{
    // The queries have no joins, which MariaDB runs in quadratic time on these tables. The casts are for columns that are binary in MySQL.
    private const string ServerQuery = "SELECT CAST(@@lower_case_table_names AS CHAR), CAST(VERSION() AS CHAR)";

    private const string TablesQuery = """
        SELECT CAST(table_name AS CHAR), CAST(table_type AS CHAR), CAST(table_comment AS CHAR)
        FROM information_schema.tables WHERE table_schema = COALESCE(?, DATABASE())
        """;

    private const string ColumnsQuery = """
        SELECT CAST(table_name AS CHAR), CAST(column_name AS CHAR), CAST(column_type AS CHAR), CAST(is_nullable AS CHAR), CAST(column_comment AS CHAR)
        FROM information_schema.columns WHERE table_schema = COALESCE(?, DATABASE())
        """;

    private const string IndexesQuery = """
        SELECT CAST(table_name AS CHAR), CAST(index_name AS CHAR), CAST(non_unique AS CHAR), CAST(column_name AS CHAR)
        FROM information_schema.statistics WHERE table_schema = COALESCE(?, DATABASE()) ORDER BY seq_in_index
        """;

    // MariaDB stores JSON as LONGTEXT with a check constraint.
    private const string ChecksQuery = """
        SELECT CAST(table_name AS CHAR), CAST(check_clause AS CHAR)
        FROM information_schema.check_constraints WHERE constraint_schema = COALESCE(?, DATABASE())
        """;

    /// <summary>Reads the connection's own database, and the others that manifests name as in <c>billing.invoices</c>.</summary>
    public static async Task<DatabaseSchema> ReadAsync(CatalogQuery query, IEnumerable<string> otherDatabases, Action<int, int> progress)
    {
        var server = (await query(ServerQuery, ["case", "version"]).ConfigureAwait(false))[0];
        var isMariaDb = server["version"]!.Text!.Contains("MariaDB", StringComparison.Ordinal);
        List<TableSchema> tables = [];
        foreach (var database in otherDatabases.Prepend(null))
        {
            var listed = await query(TablesQuery, ["table", "type", "comment"], database).ConfigureAwait(false);
            progress(tables.Count, tables.Count + listed.Count);
            var columns = await ByTableAsync(ColumnsQuery, "name", "type", "nullable", "comment").ConfigureAwait(false);
            var indexes = await ByTableAsync(IndexesQuery, "name", "repeats", "column").ConfigureAwait(false);
            var checks = isMariaDb ? await ByTableAsync(ChecksQuery, "clause").ConfigureAwait(false) : null;
            foreach (var table in listed)
            {
                var name = table["table"]!.Text!;
                var isView = table["type"]!.Text!.EndsWith("VIEW", StringComparison.Ordinal);
                tables.Add(
                    new(
                        database is null ? name : $"{database}.{name}",
                        [.. columns[name].Select(column => ColumnOf(column, checks?[name] ?? []))],
                        [.. indexes[name].GroupBy(part => part["name"]!.Text).Select(IndexOf)]
                    )
                    {
                        IsView = isView,
                        Comment = isView ? null : CommentOf(table),
                    }
                );
            }
            progress(tables.Count, tables.Count);

            async Task<ILookup<string, Value>> ByTableAsync(string sql, params string[] names) =>
                (await query(sql, ["table", .. names], database).ConfigureAwait(false)).ToLookup(row => row["table"]!.Text!);
        }
        return new(DbDriver.MySql, [.. tables], ignoresTableCase: server["case"]!.Text != "0");
    }

    private static ColumnSchema ColumnOf(Value column, IEnumerable<Value> checks)
    {
        var (name, type) = (column["name"]!.Text!, column["type"]!.Text!);
        if (
            type == "longtext"
            && checks.Any(check => check["clause"]!.Text!.Contains($"json_valid(`{name}`)", StringComparison.OrdinalIgnoreCase))
        )
            type = "json";
        return new(name, type, TableColumns.TypeOf(DbDriver.MySql, type), column["nullable"]!.Text == "YES", CommentOf(column));
    }

    private static IndexSchema IndexOf(IGrouping<string?, Value> parts)
    {
        var kind = parts.First()["repeats"]!.Text == "0" ? IndexKind.Unique : IndexKind.Index;
        return new(parts.Key == "PRIMARY" ? IndexKind.PrimaryKey : kind, [.. parts.Select(part => part["column"]!.Text)]);
    }

    private static string? CommentOf(Value row) => row["comment"]!.Text is { Length: > 0 } comment ? comment : null;
}
