using System.Text.Json.Nodes;
using ContextEngine.Testing.Servers;

namespace ContextEngine.Cli.Tests.Generating;

public sealed class ScaffoldTableTests : IDisposable
{
    private const string Row = """
        INSERT INTO items VALUES (1, 1, 'other', 1, false, NULL, NULL, 0, 0), (1, 2, 'Pen', 1.5, true, '2030-01-31 10:00:00', '[1]', 7, 8);
        CREATE VIEW names AS SELECT shop_id, title FROM items;
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("sqlite", "state")]
    [InlineData("sqlite", "context")]
    [InlineData("postgres", "state")]
    [InlineData("mariadb", "state")]
    public void A_table_gives_keys_that_load_its_row_with_the_declared_types(string driver, string dialect)
    {
        Connect(driver);

        var manifest = Sets.Printed(_folder.Path, "scaffold", "--table", "items", "--key", "item", "--dialect", dialect);
        Assert.Contains("  # The shop's own name, for (short) lists.\n  title:\n    _state: { type: string }\n", manifest);
        Assert.Equal(driver != "sqlite", manifest.Contains("# What is for sale.\nitem:\n"));
        Assert.Equal(
            ["integer", "integer", "integer", "integer", "string", "float", "boolean", "datetime", "integer", "integer"],
            manifest.Split("type: ").Skip(1).Select(rest => rest.Split(' ')[0])
        );
        Assert.DoesNotContain(TestServer.PasswordCore, manifest);
        _folder.Write("app.yml", manifest);
        Assert.DoesNotContain(CommandLine.Run(_folder.Path, "check", "--format", "json").Json["diagnostics"].AsArray(), found =>
            (string)found["severity"] != "info"
        );

        var file = dialect == "state" ? "app." : "";
        var result = CommandLine
            .Run(_folder.Path, "eval", $"{file}item", "--format", "json", "--memory", "item_shop_id=1", "--memory", "item_order=2")
            .Json;
        Assert.Equal(
            """{"shop_id":1,"order":2,"title":"Pen","price":1.5,"sold":true,"added":"2030-01-31T10:00:00","tags":[1],"rev":7,"a_b":8}""",
            result["value"]?.ToJsonString()
        );
        Assert.DoesNotContain(result["trace"].AsArray(), step => (string)step["action"] == "warning");
    }

    [Theory]
    [InlineData("sqlite", "state")]
    [InlineData("sqlite", "context")]
    [InlineData("postgres", "state")]
    [InlineData("mariadb", "state")]
    public void A_part_of_the_primary_key_gives_an_ordered_list(string driver, string dialect)
    {
        Connect(driver);

        _folder.Write("app.yml", Sets.Printed(_folder.Path, "scaffold", "--table", "items", "--by", "shop_id", "--dialect", dialect));
        var key = dialect == "state" ? "app.items" : "items";
        var rows = CommandLine.Run(_folder.Path, "eval", key, "--format", "json", "--memory", "items_shop_id=1").Json["value"].AsArray();

        Assert.Equal(["other", "Pen"], rows.Select(row => (string)row["title"]));
    }

    [Theory]
    [InlineData("sqlite", "main.names")]
    [InlineData("postgres", "public.names")]
    [InlineData("mariadb", "names")]
    public void A_view_needs_a_column_and_a_missing_table_is_an_error(string driver, string view)
    {
        Connect(driver);

        Assert.Contains("has no primary key", CommandLine.Run(_folder.Path, "scaffold", "--table", view).Error);
        Assert.Contains("Did you mean `shop_id`?", CommandLine.Run(_folder.Path, "scaffold", "--table", view, "--by", "shopid").Error);
        Assert.StartsWith(
            $"names:\n  _load:\n    client: Db\n    connection: main\n    table: {view}\n    where: shop_id = ${{request.shop}}\n",
            Sets.Printed(_folder.Path, "scaffold", "--table", view, "--by", "shop_id=request.shop")
        );
        var missing = CommandLine.Run(_folder.Path, "scaffold", "--table", "it's \"gone\"");
        Assert.Equal((1, ""), (missing.Status, missing.Out));
        Assert.Contains("has no table or view", missing.Error);
    }

    [Fact]
    public void A_key_may_contain_the_connection_and_the_set_determines_the_dialect()
    {
        var state = Sets.Printed(
            Sets.MultiTenant,
            "scaffold",
            "--table",
            "users",
            "--connection",
            "connections.tenant",
            "--by",
            "id=request.user_id"
        );
        Assert.Contains("    connection: ${connections.tenant}\n    table: users\n    where: id = ${request.user_id}\n", state);

        Assert.Contains(
            "  _get:\n    store: Db\n    connection: catalogue\n",
            Sets.Printed(Sets.Library, "scaffold", "--table", "readers")
        );
    }

    [Theory]
    [InlineData("", "No database connection is configured")]
    [InlineData("--connection sqlite:hunter2.db", "is neither a connection of the profile nor a key")]
    [InlineData("--connection connections.tenant --by id=request.userid", "Did you mean `request.user_id`?")]
    public void A_usage_error_prints_no_keys_and_no_url(string words, string message)
    {
        var outcome = CommandLine.Run(
            Sets.MultiTenant,
            ["scaffold", "--table", "users", .. words.Split(' ', StringSplitOptions.RemoveEmptyEntries)]
        );

        Assert.Equal((2, ""), (outcome.Status, outcome.Out));
        Assert.Contains(message, outcome.Error);
        Assert.DoesNotContain("hunter2", outcome.Error);
    }

    [Fact]
    public void A_key_among_several_sets_needs_its_set_named() =>
        Assert.Contains(
            "Choose one with -m",
            CommandLine
                .Run(Repository.PathOf("manifests-examples"), "scaffold", "--table", "users", "--connection", "connections.tenant")
                .Error
        );

    private void Connect(string driver)
    {
        var url = driver switch
        {
            "postgres" => Create(
                PostgresServer.Shared,
                """
                CREATE DOMAIN amount AS NUMERIC(5, 1);
                CREATE TABLE items (shop_id BIGINT, gone INT, "order" INT, title TEXT, price amount, sold BOOLEAN, added TIMESTAMP, tags JSONB,
                  _rev SMALLINT, "a.b" INT, PRIMARY KEY (shop_id, "order"));
                ALTER TABLE items DROP COLUMN gone;
                COMMENT ON TABLE items IS 'What is for sale.';
                COMMENT ON COLUMN items.title IS 'The shop''s own name, for (short) lists.';
                """
            ),
            "mariadb" => Create(
                MariaDbServer.Shared,
                """
                CREATE TABLE items (shop_id BIGINT UNSIGNED, `order` INT, title LONGTEXT COMMENT 'The shop''s own name, for (short) lists.',
                  price DECIMAL(5, 1), sold BOOLEAN, added DATETIME, tags JSON, _rev TINYINT, `a.b` INT, PRIMARY KEY (shop_id, `order`))
                  COMMENT 'What is for sale.';
                """
            ),
            _ => "sqlite:"
                + _folder.Write(
                    "shop.sql",
                    $"""
                    CREATE TABLE items (shop_id INTEGER, "order" INT,
                      title VARCHAR(9) DEFAULT '-- no', -- The shop's own name, for (short) lists.
                      price DECIMAL(5, 1), sold BOOLEAN, added DATETIME, tags JSON, _rev INT, [a.b] INT, PRIMARY KEY (shop_id, "order"));
                    {Row}
                    """
                ),
        };
        var main = JsonValue.Create(url).ToJsonString();
        _folder.Write(
            "context-engine.json",
            $$"""{"profiles": {"local": {"timeoutSeconds": 60, "connections": {"main": {{main}} } } } }"""
        );
    }

    private static string Create(SqlServer server, string table) => server.UrlOf(server.CreateDatabase(table + Row));
}
