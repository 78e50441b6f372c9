using Microsoft.Data.Sqlite;

namespace ContextEngine.Clients.Tests.Sql;

public sealed class SqliteTests(TempFolder folder) : SqlContract, IClassFixture<TempFolder>
{
    protected override Value Connection => field ??= Script(Schema);

    protected override string SchemaName => "main";

    [Fact]
    public async Task Columns_follow_their_declared_types()
    {
        var script = Script(
            """
            CREATE TABLE t (a INTEGER, b REAL, c BOOLEAN, d DATETIME, e JSON, f BLOB, g TEXT, h, i JSON, j TEXT);
            INSERT INTO t VALUES (9223372036854775807, 0.1, 1, '2024-01-02 03:04:05', '{"x": [1]}', x'00ff', '[1]', 7, 'plain', NULL);
            -- A last comment, with no line break after it
            """
        );
        var rows = await Client.GetAsync(RowsAt(script, "t", "h = ?", "7"), ["a", "b", "c", "d", "e", "f", "g", "h", "i", "j"]);
        Assert.Equal(
            """[9223372036854775807,0.1,true,"2024-01-02T03:04:05",{"x":[1]},"AP8=","[1]",7,"plain",null]""",
            Value.List(rows[0].Fields.Values).ToString()
        );
    }

    [Fact]
    public async Task A_named_connection_is_relative_to_the_base_folder_and_follows_edits_to_its_script()
    {
        using var client = new DbClient(new() { BaseFolder = folder.Path, Connections = { ["main"] = "sqlite:data/main.sql" } });
        foreach (var number in new[] { 1, 22 })
        {
            folder.Write("data/main.sql", $"\uFEFFCREATE TABLE t AS SELECT {number} AS n;;");
            Assert.Equal(number, (await client.GetAsync(RowsAt("main", "t"), ["n"]))[0]["n"].As<int>());
        }
        await Fails(
            async () => await client.GetAsync(RowsAt("mian", "t"), []),
            "\"mian\"",
            "Known connections: main",
            ClientFailure.NotConfigured
        );
    }

    [Fact]
    public Task A_broken_script_names_its_line() =>
        Fails(
            async () =>
                await Client.GetAsync(RowsAt(Script("CREATE TABLE t (a);\n-- People\n/* x */\nINSERT INTO u\nVALUES (1);"), "t"), []),
            ".sql:4: no such table: u"
        );

    [Theory]
    [InlineData("ATTACH '{0}' AS other; CREATE TABLE other.t (a);")]
    [InlineData("CREATE TABLE t (a); VACUUM INTO '{0}';")]
    public async Task A_script_cannot_write_files(string sql)
    {
        var path = folder.PathOf("written.db");
        await Fails(async () => await Client.GetAsync(RowsAt(Script(string.Format(sql, path)), "t"), []), "attached");
        Assert.False(File.Exists(path));
    }

    [Fact]
    public async Task An_endless_query_can_be_cancelled_and_frees_the_database()
    {
        await Client.GetAsync(Rows("people"), []);
        var endless = Rows("people", "id = (WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) FROM n)");
        await CanBeCancelled(token => Client.GetAsync(endless, [], token).AsTask(), Task.Delay(50));
        Assert.NotEmpty(await Client.GetAsync(Rows("people"), []).AsTask().WaitAsync(Wait.Limit));
    }

    [Fact]
    public async Task A_database_file_is_read_and_written_but_never_created()
    {
        var path = folder.PathOf("shop.db");
        var rows = RowsAt("sqlite://" + path, "t");
        await Fails(async () => await Client.GetAsync(rows, []), "does not exist", "`database`");
        Assert.False(File.Exists(path));

        using (var connection = new SqliteConnection($"Data Source={path};Pooling=false"))
        {
            connection.Open();
            new SqliteCommand("CREATE TABLE t (a)", connection).ExecuteNonQuery();
        }
        await Client.SetAsync(rows, Parse("""{"a":1}"""));
        Assert.Equal(Parse("""{"a":1}"""), Assert.Single(await Client.GetAsync(rows, ["a"])));

        folder.Write("shop.db", new string('x', 500));
        await Fails(async () => await Client.GetAsync(rows, []), "not a database", "SQLite file");
    }

    private Value Script(string sql) => Value.Map([new("driver", "sqlite"), new("database", folder.Write($"{Guid.NewGuid():N}.sql", sql))]);
}
