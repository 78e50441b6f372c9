namespace ContextEngine.Clients.Tests.EndToEnd;

/// <summary>Loads by a <c>where</c> through a named connection, so that only the client knows the database.</summary>
public abstract class WhereContract
{
    protected const string Refused = "refused";

    protected abstract Value Connection { get; }

    [Theory]
    [InlineData("lower(name) = ${x}", "\"12345\"", "1")]
    [InlineData("lower(name) = ${x}", "12345", "1")]
    [InlineData("lower(name) = ${x}", "\"012345\"", "2")]
    [InlineData("${x} = lower(name)", "\"12345\"", "1")]
    [InlineData("lower(name) IN ('none', ${x})", "\"12345\"", "1")]
    [InlineData("id IN (1, 2) AND lower(name) <> ${x}", "\"12345\"", "2")]
    [InlineData("id IN (1, 2) AND NOT lower(name) = ${x}", "\"12345\"", "2")]
    [InlineData("CASE WHEN id = 1 THEN lower(name) END = ${x}", "\"12345\"", "1")]
    [InlineData("price * 2 = ${x}", "3.00", "1")]
    [InlineData("price * 2 BETWEEN ${x} AND 3.5", "2.50", "1")]
    [InlineData("id + 1 = ${x}", "\"2\"", "1")]
    [InlineData("id = 3 - ${x} AND name <> 'it''s -- ${x}'", "2", "1")]
    public Task A_value_matches_an_expression(string where, string value, string id) => Check(where, value, id);

    [Fact]
    public async Task A_timestamp_that_was_read_finds_its_row_and_orders_correctly()
    {
        using var client = new DbClient();
        var seen = (await client.GetAsync(new(Connection, "things", [new SqlText("id = 1")]), ["seen"]))[0]["seen"].ToString();
        await Check("seen = ${x}", seen, "1");
        await Check("seen > ${x}", seen, "2");
        await Check("seen BETWEEN ${x} AND ${x}", seen, "1");
        await Check("id IN (SELECT o.id FROM things o WHERE o.seen IN (${x}))", seen, "1");
    }

    /// <summary>Checks the id of the only row that matches. It is null for none, and <see cref="Refused"/> for an error about the value.</summary>
    protected async Task Check(string where, string value, string expected)
    {
        using var client = new DbClient(new() { Connections = { ["main"] = Connection } });
        using var app = new Application(
            $$"""
            row:
              _load: {client: Db, connection: main, table: things, map: {id: id}, where: {{(Value)where.Replace("${x}", "${app.input}")}} }
            """
        );
        var state = app.Request(Parse(value), new() { Db = client });
        try
        {
            Assert.Equal(expected, (await state.GetAsync("app.row"))["id"].Text);
            Assert.DoesNotContain("several rows", string.Concat(state.TakeTrace()));
        }
        catch (StateException error) when (error.Cause == StateErrorCause.NotFound || error.Help == SqlHelp.ValueType)
        {
            Assert.Equal(expected, error.Cause == StateErrorCause.NotFound ? null : Refused);
        }
    }
}

public sealed class SqliteWhereTests(TempFolder folder) : WhereContract, IClassFixture<TempFolder>
{
    protected override Value Connection =>
        field ??=
            "sqlite:"
            + folder.Write(
                "things.sql",
                """
                .headers on
                CREATE TABLE teams (id INTEGER PRIMARY KEY);
                CREATE TABLE things (id INTEGER, name TEXT, price REAL, seen DATETIME, doc JSON, [it's], team REFERENCES teams (id));
                INSERT INTO things VALUES (1, '12345', 1.5, '2024-01-02 03:04:05', '{"zip": "90210"}', '7', 5),
                  (2, '012345', 2, '2024-01-02 03:04:06', '{"zip": 10001}', 8, 5);
                INSERT INTO teams VALUES (5);
                """
            );

    [Theory]
    [InlineData("doc->>'zip' = ${x}", "\"90210\"", "1")]
    [InlineData("doc->>'zip' = ${x}", "\"10001\"", "2")]
    [InlineData("doc->>'zip' < ${x}", "\"20000\"", "2")]
    [InlineData("[it's] = ${x}", "7", "1")]
    [InlineData("[it's] = ${x}", "\"8\"", "2")]
    [InlineData("name = ${x}", "\"12345.0\"", null)]
    [InlineData("strftime('%S', seen) >= ${x} OR id = 1", "10", "1")]
    public Task A_value_matches_whichever_way_it_is_stored(string where, string value, string id) => Check(where, value, id);
}

[Collection(nameof(PostgresServer))]
public sealed class PostgresWhereTests : WhereContract
{
    private static readonly Lazy<string> Database = new(() =>
        PostgresServer.Shared.CreateDatabase(
            """
            CREATE TABLE things (id int, name text, price numeric, seen timestamptz, doc jsonb);
            INSERT INTO things VALUES (1, '12345', 1.5, '2024-01-02 03:04:05Z', '{"a": {"b": 1}}'), (2, '012345', 2, '2024-01-02 03:04:06Z', NULL),
              (3, E'it''s;\té', 9, '2023-12-20 00:00:00Z', NULL);
            """
        )
    );

    protected override Value Connection => PostgresServer.Shared.UrlOf(Database.Value);

    [Theory]
    [InlineData("seen < timestamptz '2024-01-02' - interval '${x} days'", "7", "3")]
    [InlineData("seen < timestamptz '2024-01-02 12:00Z' - INTERVAL '${x}' DAY", "7", "3")]
    [InlineData("seen < date '${x}'", "\"2024-01-01\"", "3")]
    [InlineData("seen = timestamp with time zone '${x} 03:04:05Z'", "\"2024-01-02\"", "1")]
    [InlineData("seen AT TIME ZONE '${x}' = '2024-01-02 03:04:05'", "\"UTC\"", "1")]
    [InlineData("name LIKE $$it's;%$$ AND id = ${x}", "3", "3")]
    [InlineData("name LIKE $q$it's${x}$q$", "\"%\"", "3")]
    [InlineData(@"name = E'it\'s${x}\t\u00e9'", "\";\"", "3")]
    [InlineData(@"name = E'it''s${x}\011\xc3\xa9'", "\";\"", "3")]
    [InlineData("doc #>> '{a,b}' = ${x} /* a /* nested */ isn't */ --comment", "1", "1")]
    public Task Literals_and_comments_are_read_as_PostgreSQL_reads_them(string where, string value, string id) => Check(where, value, id);
}

public abstract class MySqlWhereContract : WhereContract
{
    protected const string Schema = """
        CREATE TABLE things (id INT, name VARCHAR(20), price DECIMAL(5,2), seen TIMESTAMP NULL, doc JSON, year YEAR, score DOUBLE,
          flag BIT(1), mask BIT(8), KEY (price), KEY (year), KEY (score), KEY (flag), KEY (mask));
        INSERT INTO things VALUES (0, 'a\\b', 0, NULL, '{"n": "x", "on": false}', 0, 0, 0, 0),
          (1, '12345', 1.5, '2024-01-02 12:04:05', '{"n": 7, "on": true}', 2024, 1, 1, 5),
          (2, '012345', 2, '2024-01-02 12:04:06', '{"n": "8"}', 2025, 2, 0, 6),
          (7, '2024-01-02T03:04:05Z', 9, NULL, NULL, 2026, 3, 0, 7);
        """;

    [Theory]
    [InlineData("price = ${x}", "\"abc\"", Refused)]
    [InlineData("year = ${x}", "\"abc\"", Refused)]
    [InlineData("score = ${x}", "\"\"", Refused)]
    [InlineData("score * 1 IN (5, ${x})", "\" \"", Refused)]
    [InlineData("id IN (SELECT o.id FROM things o WHERE o.price = ${x})", "\"\"", Refused)]
    [InlineData("price = ${x}", "\"01.50\"", "1")]
    [InlineData("JSON_EXTRACT(doc, '$.n') = ${x}", "7", "1")]
    [InlineData("JSON_EXTRACT(doc, '$.n') = ${x}", "\"7\"", "1")]
    [InlineData("JSON_EXTRACT(doc, '$.n') = ${x}", "8", "2")]
    [InlineData("JSON_EXTRACT(doc, '$.n') = ${x}", "0", null)]
    [InlineData("JSON_EXTRACT(doc, '$.n') = ${x}", "\"x\"", "0")]
    [InlineData("JSON_EXTRACT(doc, '$.on') = ${x}", "true", "1")]
    [InlineData("JSON_UNQUOTE(JSON_EXTRACT(doc, '$.on')) = ${x}", "true", "1")]
    [InlineData("flag = ${x}", "true", "1")]
    [InlineData("flag = ${x}", "1", "1")]
    [InlineData("mask = ${x}", "6", "2")]
    [InlineData("seen = ${x}", "\"2024-01-02T12:04:05+09:00\"", "1")]
    [InlineData("name = ${x}", "\"2024-01-02T03:04:05Z\"", "7")]
    public Task A_value_is_bound_by_the_type_that_it_is_compared_with(string where, string value, string id) => Check(where, value, id);

    [Theory]
    [InlineData("id = 6--1 AND price = ${x}", "9", "7")]
    [InlineData("id = ${x} # it's a comment", "1", "1")]
    [InlineData("id = ${x} -- it's a comment", "1", "1")]
    [InlineData(@"name = '${x}\\b'", "\"a\"", "0")]
    [InlineData(@"name <> 'it\'s; into' AND name = _utf8mb4'${x}'", "12345", "1")]
    [InlineData("id < 2 AND DATE(seen) = DATE '${x}'", "\"2024-01-02\"", "1")]
    [InlineData("seen = TIMESTAMP '2024-01-02 03:04:07' - INTERVAL '${x}' SECOND", "1", "2")]
    public Task Literals_and_comments_are_read_as_MySQL_reads_them(string where, string value, string id) => Check(where, value, id);

    [Fact]
    public async Task Text_does_not_delete_the_row_of_zero()
    {
        using var client = new DbClient();
        await Fails(async () => await client.DeleteAsync(Sql.SqlContract.RowsAt(Connection, "things", "price = ?", "abc")), "not a number");
        await Check("price = ${x}", "0", "0");
    }
}

[Collection(nameof(MySqlServer))]
public sealed class MySqlWhereTests : MySqlWhereContract
{
    private static readonly Lazy<string> Database = new(() => MySqlServer.Shared.CreateDatabase(Schema));

    protected override Value Connection => MySqlServer.Shared.UrlOf(Database.Value);
}

[Collection(nameof(MariaDbServer))]
public sealed class MariaDbWhereTests : MySqlWhereContract
{
    private static readonly Lazy<string> Database = new(() => MariaDbServer.Shared.CreateDatabase(Schema));

    protected override Value Connection => MariaDbServer.Shared.UrlOf(Database.Value);
}
