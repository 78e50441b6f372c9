using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Sql;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace ContextEngine.Clients.Schemas;

/// <summary>Reads the tables and views of an open SQLite database, and compiles statements without running them.</summary>
internal static class SqliteCatalog
{
    private const string TablesQuery = """
        SELECT name, type, sql FROM (SELECT * FROM sqlite_temp_master UNION ALL SELECT * FROM sqlite_master)
        WHERE type IN ('table', 'view') AND name NOT LIKE 'sqlite\_%' ESCAPE '\'
        """;

    private const string ColumnsQuery = """SELECT name, type, "notnull", pk FROM pragma_table_xinfo($1) ORDER BY cid""";

    private const string IndexesQuery = """
        SELECT list.name, list."unique", list.partial, part.name FROM pragma_index_list($1) list, pragma_index_info(list.name) part
        WHERE list.origin <> 'pk' ORDER BY list.seq, part.seqno
        """;

    public static DatabaseSchema Read(SqliteConnection connection, Action<int, int>? progress = null)
    {
        var listed = Rows(connection, TablesQuery, "");
        List<TableSchema> tables = [];
        foreach (var row in listed)
        {
            tables.Add(TableOf(connection, row[0]!, row[2] ?? "") with { IsView = row[1] == "view" });
            progress?.Invoke(tables.Count, listed.Count);
        }
        return new(DbDriver.Sqlite, [.. tables.DistinctBy(table => table.Name)], ignoresTableCase: true);
    }

    /// <summary>Compiles a statement, and returns SQLite's error or null.</summary>
    public static string? Prepare(SqliteConnection connection, string sql)
    {
        var status = raw.sqlite3_prepare_v2(connection.Handle, sql, out var statement);
        using (statement)
            return status == raw.SQLITE_OK ? null : raw.sqlite3_errmsg(connection.Handle).utf8_to_string();
    }

    /// <summary>Compiles a statement against empty copies of the tables that it mentions. A view becomes a table, so its SQL never runs.</summary>
    public static string? Prepare(DatabaseSchema schema, string sql)
    {
        if (SqliteLibrary.Error is not null)
            return null;
        using var connection = SqliteSandbox.Open();
        foreach (var table in schema.Tables)
        {
            if (!sql.Contains(table.Name, StringComparison.OrdinalIgnoreCase))
                continue;
            var columns = string.Join(", ", table.Columns.Select(column => SqlQuoting.Backticks(column.Name)));
            if (raw.sqlite3_exec(connection.Handle, $"CREATE TABLE {SqlQuoting.Backticks(table.Name)} ({columns})") != raw.SQLITE_OK)
                return null;
        }
        return Prepare(connection, sql);
    }

    private static TableSchema TableOf(SqliteConnection connection, string name, string definition)
    {
        List<string?[]> columns;
        try
        {
            columns = Rows(connection, ColumnsQuery, name);
        }
        catch (SqliteException error) when (error.SqliteErrorCode == raw.SQLITE_ERROR)
        {
            // A view of a missing table, or a virtual table whose module only the application has.
            return new(name, [], []);
        }
        var comments = definition.Contains("--", StringComparison.Ordinal) ? SqliteComments.ByColumn(definition) : [];
        string?[] key = [.. columns.Where(column => column[3] != "0").OrderBy(column => column[3]!.PadLeft(4)).Select(column => column[0])];
        var indexes = Rows(connection, IndexesQuery, name)
            .GroupBy(part => part[0])
            .Select(parts => new IndexSchema(
                parts.First()[1] == "1" ? IndexKind.Unique : IndexKind.Index,
                [.. parts.Select(part => part[3])],
                parts.First()[2] == "1"
            ));
        return new(name, [.. columns.Select(ColumnOf)], key.Length == 0 ? [.. indexes] : [new(IndexKind.PrimaryKey, key), .. indexes]);

        ColumnSchema ColumnOf(string?[] column)
        {
            var type = column[1]!.ToLowerInvariant();
            var isRowId = key.Length == 1 && column[3] == "1" && type == "integer";
            // BLOB is also the type of a view's column that may contain anything.
            var valueType = type == "blob" ? null : TableColumns.TypeOf(DbDriver.Sqlite, type);
            return new(column[0]!, column[1]!, valueType, column[2] == "0" && !isRowId, comments.GetValueOrDefault(column[0]!));
        }
    }

    private static List<string?[]> Rows(SqliteConnection connection, string sql, string table)
    {
        using var command = new SqliteCommand(sql, connection);
        command.Parameters.AddWithValue("$1", table);
        using var reader = command.ExecuteReader();
        List<string?[]> rows = [];
        while (reader.Read())
            rows.Add([
                .. Enumerable.Range(0, reader.FieldCount).Select(column => reader.IsDBNull(column) ? null : reader.GetString(column)),
            ]);
        return rows;
    }
}
