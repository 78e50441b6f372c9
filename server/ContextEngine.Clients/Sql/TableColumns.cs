using ContextEngine.Manifests.Language;

namespace ContextEngine.Clients;

/// <summary>One column of a table or view.</summary>
/// <param name="Name">The unquoted column name.</param>
/// <param name="Type">The <c>_state.type</c> of the column's values, or null if they can have any type.</param>
/// <param name="Comment">The column's comment in the database.</param>
/// <param name="IsKey">Whether it is part of the primary key.</param>
internal sealed record TableColumn(string Name, string? Type, string? Comment, bool IsKey);

/// <summary>The definition of a table in the system catalog. It has no columns if the table does not exist.</summary>
internal sealed record TableColumns(DbDriver Driver, string? Comment, TableColumn[] Columns)
{
    /// <summary>The result columns of each catalog query. <c>table</c> is the table's comment or, for SQLite, its definition.</summary>
    public static readonly string[] ResultColumns = ["name", "type", "comment", "key", "table"];

    // Each value is followed by a null, as PostgresValues expects. The output function identifies the base type of a domain too.
    private const string PostgresQuery = """
        SELECT to_json(a.attname), NULL, to_json(t.typoutput::text), NULL, to_json(col_description(a.attrelid, a.attnum)), NULL,
          to_json((SELECT count(*) FROM pg_constraint k WHERE k.conrelid = a.attrelid AND k.contype = 'p' AND a.attnum = ANY (k.conkey))),
          NULL, to_json(obj_description(a.attrelid, 'pg_class')), NULL
        FROM pg_attribute a JOIN pg_type t ON t.oid = a.atttypid
        WHERE a.attrelid = to_regclass(coalesce(quote_ident($1) || '.', '') || quote_ident($2)) AND a.attnum > 0 AND NOT a.attisdropped
        ORDER BY a.attnum
        """;

    // Only MariaDB executes the /*M! comment. It stores JSON as LONGTEXT with a check constraint.
    private const string MySqlQuery = """
        SELECT c.column_name,
          IF(0 /*M! OR EXISTS (SELECT 1 FROM information_schema.check_constraints k
            WHERE k.constraint_schema = c.table_schema AND k.table_name = c.table_name AND c.data_type = 'longtext'
              AND LOCATE(CONCAT('json_valid(`', c.column_name, '`)'), k.check_clause)) */, 'json', CAST(c.column_type AS CHAR(40))),
          c.column_comment, IF(c.column_key = 'PRI', '1', '0'), IF(t.table_type = 'VIEW', '', t.table_comment)
        FROM information_schema.columns c
          JOIN information_schema.tables t ON t.table_schema = c.table_schema AND BINARY t.table_name = BINARY c.table_name
        WHERE c.table_schema = COALESCE(?, DATABASE()) AND c.table_name = ?
        ORDER BY c.ordinal_position
        """;

    private const string SqliteQuery = """
        SELECT name, type, NULL, pk, CASE cid WHEN 0 THEN (SELECT sql FROM sqlite_master WHERE name = $2 COLLATE NOCASE) END
        FROM pragma_table_xinfo($2, coalesce($1, 'main')) WHERE hidden <> 1 ORDER BY cid
        """;

    public static SqlStatement Statement(DbDriver driver, string table)
    {
        var dot = table.LastIndexOf('.');
        var text = driver switch
        {
            DbDriver.Postgres => PostgresQuery,
            DbDriver.MySql => MySqlQuery,
            _ => SqliteQuery,
        };
        return SqlStatement.CatalogQuery(driver, text, dot < 0 ? null : table[..dot], table[(dot + 1)..]);
    }

    public static TableColumns Read(DbDriver driver, IReadOnlyList<Value> rows)
    {
        var tableText = rows is [var first, ..] ? first["table"]!.Text : null;
        var sqliteComments = driver == DbDriver.Sqlite ? SqliteComments.ByColumn(tableText ?? "") : null;
        var columns =
            from row in rows
            let name = row["name"]!.Text!
            let type = TypeOf(driver, row["type"]!.Text?.ToLowerInvariant() ?? "")
            select new TableColumn(name, type, sqliteComments?.GetValueOrDefault(name) ?? row["comment"]!.Text, row["key"]!.Text != "0");
        return new(driver, sqliteComments is null ? tableText : null, [.. columns]);
    }

    /// <summary>The <c>_state.type</c> for a type in lower case or, in PostgreSQL, for its output function.</summary>
    public static string? TypeOf(DbDriver driver, string type) =>
        driver switch
        {
            DbDriver.Postgres => TypeInPostgres(type),
            DbDriver.MySql => type.StartsWith("tinyint(1)", StringComparison.Ordinal) ? "boolean" : TypeInMySql(type.Split('(', ' ')[0]),
            _ => TypeInSqlite(type),
        };

    private static string? TypeInPostgres(string outputFunction) =>
        outputFunction switch
        {
            "int2out" or "int4out" or "int8out" => "integer",
            "numeric_out" or "float4out" or "float8out" => "float",
            "boolout" => "boolean",
            "date_out" or "timestamp_out" or "timestamptz_out" => "datetime",
            "array_out" => "list",
            "record_out" => "map",
            "json_out" or "jsonb_out" or "hstore_out" => null,
            _ => "string",
        };

    private static string? TypeInMySql(string type) =>
        type switch
        {
            "tinyint" or "smallint" or "mediumint" or "int" or "bigint" or "year" or "bit" => "integer",
            "decimal" or "float" or "double" => "float",
            "date" or "datetime" or "timestamp" => "datetime",
            "json" => null,
            _ => "string",
        };

    /// <summary>Maps a declared type by substring, as SQLite does, because SQLite accepts any type name.</summary>
    private static string? TypeInSqlite(string type)
    {
        bool Has(params string[] parts) => Array.Exists(parts, type.Contains);
        return type switch
        {
            "bool" or "boolean" => "boolean",
            "date" or "datetime" or "timestamp" or "timestamptz" => "datetime",
            _ when Has("int") => "integer",
            _ when Has("char", "clob", "text", "blob", "uuid") => "string",
            _ when Has("real", "floa", "doub", "numeric", "decimal") => "float",
            _ => null,
        };
    }
}
