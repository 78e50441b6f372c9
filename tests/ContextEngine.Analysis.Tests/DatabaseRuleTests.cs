using System.Text.Json.Nodes;

namespace ContextEngine.Analysis.Tests;

public class DatabaseRuleTests
{
    private const string Tables = """
        "users": { "schema": "public", "columns": {
            "id": { "type": "integer", "valueType": "integer" }, "org": { "type": "numeric", "valueType": "float" }, "slug": { "type": "text" },
            "key": { "type": "text" }, "end": { "type": "date" },
            "email": { "type": "text", "valueType": "string" }, "fullName": { "type": "text" }, "price": { "type": "numeric(5,2)", "valueType": "float" } },
          "indexes": [{ "kind": "primary", "columns": ["id"] }, { "kind": "unique", "columns": ["org", "slug"] }, { "kind": "unique", "columns": ["email"], "partial": true }] },
        "log": { "columns": { "email": { "type": "text" } } },
        "recent": { "view": true, "columns": { "email": { "type": "text" } } },
        "billing.invoices": { "columns": { "email": { "type": "text" } } }
        """;

    [Theory]
    [InlineData("postgres", "Users", "unknown-table Users")]
    [InlineData("postgres", "public.users", "")]
    [InlineData("postgres", "biling.invoices", "unknown-table biling.invoices")]
    [InlineData("postgres", "pg_roles", "")]
    [InlineData("postgres", "information_schema.tables", "")]
    [InlineData("postgres", "users_${request.id}", "")]
    [InlineData("mysql", "Users", "unknown-table Users")]
    [InlineData("mysql", "archive.users", "")]
    [InlineData("mysql", "billing.invoice", "unknown-table billing.invoice")]
    [InlineData("sqlite", "main.USERS", "")]
    [InlineData("sqlite", "sqlite_master", "")]
    public void A_table_is_looked_up_as_its_database_does(string driver, string table, string expected) =>
        Assert.Equal(expected, Found(Project(driver, "email = 'a'", table), "unknown-table"));

    [Theory]
    [InlineData("postgres", "ID = 1 AND \"fullName\" = 'a' AND ctid IS NULL AND users IS NULL", "")]
    [InlineData("postgres", "id = 1 AND fullName = 'a'", "unknown-column fullName")]
    [InlineData("postgres", "id = 1 AND email = \"ada\"", "unknown-column \"ada\"")]
    [InlineData("mysql", "ID = 1 AND `FULLNAME` = \"ada\"", "")]
    [InlineData(
        "mysql",
        "id = 1 AND (emial IN (1, nope) OR NOT gone) ORDER BY craeted DESC",
        "unknown-column emial, unknown-column nope, unknown-column gone, unknown-column craeted"
    )]
    [InlineData("mysql", "u.id = 1 AND users.emial = 'a'", "unknown-table u, unknown-column emial")]
    [InlineData("postgres", "lower(nope) = 'a' AND id IN (SELECT nope FROM nowhere) AND id::nope = 1 AND id = CURRENT_USER", "")]
    [InlineData("postgres", "nope = $$ ) $$", "")]
    [InlineData("mysql", "email = 'it\\'s' # (", "")]
    [InlineData("sqlite", "lower(nope) = 'a'", "unknown-column nope")]
    [InlineData("sqlite", "id IN (SELECT l.emial FROM log l)", "unknown-column emial")]
    [InlineData("sqlite", "id IN (SELECT 1 FROM logs)", "unknown-table logs")]
    [InlineData("sqlite", "id = 1 AND own_function(id) AND rowid = 1", "")]
    [InlineData("sqlite", "id = 1 AND email ILIKE 'a'", "invalid-where ILIKE")]
    [InlineData("postgres", "id == 1", "invalid-where ==")]
    [InlineData("sqlite", "id == 1", "")]
    [InlineData("sqlite", "id = '1'::int", "invalid-where id = '1'::int")]
    [InlineData("mysql", "user.id = 1", "unknown-table user")]
    [InlineData("mysql", "id = 1 AND (key = 'a')", "invalid-where key")]
    [InlineData("mysql", "`key` = 'a' AND users.key = 'a'", "")]
    [InlineData("postgres", "key = 'a' AND CASE WHEN id = 1 THEN now() END IS NULL", "")]
    [InlineData("postgres", "id = 1 OR end IS NULL", "invalid-where end")]
    [InlineData("postgres", "id = 1 ORDER BY id USING >, org", "")]
    [InlineData("postgres", "slug[:id] = slug[1:id] AND id=${request.id}::int AND org = $1", "")]
    [InlineData("postgres", "id = 1 AND (slug ? 'a')", "")]
    public void Columns_are_checked_where_they_are_certain(string driver, string where, string expected) =>
        Assert.Equal(expected, Found(Project(driver, where), "unknown-table", "unknown-column", "invalid-where"));

    [Theory]
    [InlineData("id = 1 AND", "AND", "id = 1")]
    [InlineData("id = 1 AND ORDER BY id", "AND", "id = 1 ORDER BY id")]
    [InlineData("id === 1", "===", "id = 1")]
    [InlineData("id = 1)", ")", "id = 1")]
    [InlineData("id = 1;", ";", "id = 1")]
    [InlineData("WHERE id = 1", "WHERE ", "id = 1")]
    [InlineData("ORDER BY id", "ORDER", "1 = 1 ORDER BY id")]
    [InlineData("id = 1 org = 2", "org", "id = 1 AND org = 2")]
    [InlineData("(id = 1", "(", null)]
    [InlineData("id = ?", "?", null)]
    [InlineData("id IN (?)", "?", null)]
    [InlineData("id=:id", ":id", null)]
    [InlineData("id = @id", "@id", null)]
    [InlineData("id=@Id", "@Id", null)]
    [InlineData("id = $1", "$1", null)]
    [InlineData("id = 1, org = 2", ",", null)]
    [InlineData("id = AND org = 2", "=", null)]
    [InlineData("id BETWEEN 1 AND", "AND", null)]
    [InlineData("email = 'a", "'a", null)]
    public void Invalid_SQL_needs_no_schema(string where, string at, string repaired)
    {
        var text = Manifest(where);

        Assert.Equal($"invalid-where {at}", Found(text, "invalid-where"));
        if (repaired is null)
            Assert.Empty(Checks.Of(text).Single().Fixes);
        else
            Assert.Contains(Manifest(repaired).Split('\n').Single(line => line.Contains("where:")) + "\n", Checks.Fixed(text));
    }

    [Theory]
    [InlineData("id = ${request.id}", "")]
    [InlineData("1 = id AND org > 2", "")]
    [InlineData("(org = 1) AND slug IN ('a')", "")]
    [InlineData("email = ${request.id}::text", "")]
    [InlineData("id = 1 OR email = 'a'", "")]
    [InlineData("org = 1 AND (slug = 'a' OR id = 2)", "")]
    [InlineData("org = 1 ORDER BY id", "")]
    [InlineData("org = 1 AND lower(slug) = 'a'", "")]
    [InlineData("org = 1 AND id = (SELECT max(id) FROM users)", "")]
    [InlineData("org = 1", "ambiguous-row")]
    [InlineData("org = 1 LIMIT 1", "ambiguous-row")]
    [InlineData("id > 1", "ambiguous-row")]
    [InlineData("id IN (1, 2)", "ambiguous-row")]
    [InlineData("id BETWEEN 1 AND 2", "ambiguous-row")]
    [InlineData("id = 1 OR org = 1", "ambiguous-row")]
    [InlineData("slug = 'a'", "ambiguous-row")]
    [InlineData("slug = 'a' ORDER BY id", "unindexed-where")]
    public void A_filter_should_pin_a_key_and_use_an_index(string where, string expected) =>
        Assert.Equal(expected, string.Join(' ', Checks.Of(Project("postgres", where)).Select(found => found.Code)));

    [Fact]
    public void A_table_without_keys_is_not_ambiguous_and_a_view_needs_no_index()
    {
        Assert.Equal("unindexed-where", Checks.Of(Project("postgres", "email = 'a'", "log")).Single().Code);
        Assert.Empty(Checks.Of(Project("postgres", "email = 'a'", "recent")));
    }

    [Theory]
    [InlineData("user:${request.id}", "main", true)]
    [InlineData("user", "main", false)]
    [InlineData("user:${request.id}", "${request.id}", false)]
    public void No_where_is_a_warning_only_if_requests_expect_different_rows(string cacheKey, string connection, bool isWarning)
    {
        var text = Project("postgres", null)
            .Replace("main", connection)
            .Replace("user:\n", $"user:\n  _store: {{ client: KVS, key: '{cacheKey}', ttl: 5 }}\n");

        Assert.Equal(isWarning ? Severity.Warning : Severity.Info, Checks.Of(text).Single(found => found.Code == "ambiguous-row").Severity);
    }

    [Theory]
    [InlineData("user_id", "id = ${request.user_id}")]
    [InlineData("userId", "id = ${request.userId}")]
    [InlineData("org_id", null)]
    [InlineData("slug", null)]
    public void A_where_is_offered_only_for_an_input_named_after_a_unique_column(string input, string condition)
    {
        var text = Project("postgres", null)
            .Replace("\nid:\n", $"\n{input}:\n")
            .Replace("user:\n", $"user:\n  _store: {{ client: KVS, key: 'user:${{request.{input}}}', ttl: 5 }}\n");

        var found = Checks.Of(text).Single(found => found.Code == "ambiguous-row");
        Assert.Equal(condition, found.Fixes.OfType<QuickFix.AddWhere>().SingleOrDefault()?.Condition);
    }

    [Theory]
    [InlineData("fullName = 'a' ORDER BY id", "where: '\"fullName\" = ''a'' ORDER BY id'\n")]
    [InlineData("org = 1 LIMIT 1", "where: \"org = 1 ORDER BY id LIMIT 1\"\n")]
    [InlineData("end > now()", "where: '\"end\" > now()'\n")]
    [InlineData("u.id = 1", "where: \"users.id = 1\"\n")]
    public void A_fix_keeps_both_the_SQL_and_the_YAML_valid(string where, string expected) =>
        Assert.Contains(expected, Checks.Fixed(Project("postgres", where)));

    [Theory]
    [InlineData("email", "integer", true)]
    [InlineData("email", "datetime", false)]
    [InlineData("id", "float", false)]
    [InlineData("id", "string", true)]
    [InlineData("org", "integer", false)]
    [InlineData("price", "integer", true)]
    [InlineData("slug", "list", false)]
    public void A_declared_type_is_compared_with_the_column(string column, string type, bool isMismatch)
    {
        var text = Project("postgres", "id = 1")
            .Replace("value: email", $"value: {column}")
            .Replace("  value:\n", $"  value: {{ _state: {{ type: {type} }} }}\n");

        Assert.Equal(isMismatch ? ["type-mismatch"] : [], Checks.Of(text).Select(found => found.Code));
    }

    [Fact]
    public void A_script_gives_a_warning_and_a_snapshot_an_error()
    {
        var script = Manifest("uid = 1").Replace("main", "sqlite:shop.sql") + "\n# shop.sql\nCREATE TABLE users (id INT, email TEXT);";

        Assert.Equal(Severity.Warning, Checks.Of(script).Single().Severity);
        Assert.Equal(Severity.Error, Checks.Of(Project("sqlite", "uid = 1")).Single().Severity);
    }

    [Fact]
    public void A_base_that_never_runs_is_not_checked_and_an_inherited_table_is() =>
        Checks.Expect(
            """
            shop:
              _load: { client: Db, connection: "sqlite:shop.sql", table: abstract }
              users:
                _load: { table: userz }
                                ^^^^^ unknown-table
                first:
                  _load: { where: id = 1, map: { id: id } }
                  id:
            # shop.sql
            CREATE TABLE users (id INT);
            """
        );

    [Fact]
    public void The_row_key_of_the_context_dialect_is_checked() =>
        Checks.Expect(
            """
            user:
              _get: { store: Db, connection: "sqlite:shop.sql", key: users.uid.7, map: { id: id } }
                                                                           ^^^ unknown-column
              id:
            # shop.sql
            CREATE TABLE users (id INTEGER PRIMARY KEY);
            """
        );

    private static string Manifest(string where, string table = "users") =>
        $$"""
            # app.yml
            user:
              _load:
                client: Db
                connection: main
                table: {{table}}
                where: {{(where is null ? "null" : $"\"{where.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"")}}
                map: { value: email }
              value:
            # request.yml
            id:
              _load: { client: InMemory, key: id }
            """.ReplaceLineEndings("\n");

    private static string Project(string driver, string where, string table = "users") =>
        $$"""
            {{Manifest(where, table)}}
            # context-engine.db.json
            { "version": 1, "connections": { "main": { "driver": "{{driver}}", "tables": { {{Tables}} } } } }
            """.ReplaceLineEndings("\n");

    private static string Found(string text, params string[] codes)
    {
        var content = new Fixture(text).Files["app.yml"];
        return string.Join(
            ", ",
            Checks
                .Of(text)
                .Where(found => codes.Contains(found.Code))
                .Select(found => $"{found.Code} {JsonNode.Parse($"\"{content[found.Span.Start..found.Span.End]}\"")}")
        );
    }
}
