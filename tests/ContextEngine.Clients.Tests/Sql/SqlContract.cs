namespace ContextEngine.Clients.Tests.Sql;

/// <summary>Tests that PostgreSQL, MariaDB and SQLite must all pass.</summary>
public abstract class SqlContract : IDisposable
{
    /// <summary>Names are in double quotes, which MySQL's tests turn into backticks.</summary>
    protected const string Schema = """
        CREATE TABLE people (id BIGINT, code VARCHAR(40), name VARCHAR(60), active BOOLEAN);
        INSERT INTO people VALUES (0, 'root', 'Zero', false), (7, '42', 'Aiko', true), (8, '007', 'Pat O''Neil', false),
          (9007199254740992, '1.5', 'Even', false), (9007199254740993, '1.50', 'Odd', false);
        CREATE TABLE "order" ("select" INTEGER, "名前" VARCHAR(20), "a b" INTEGER);
        INSERT INTO "order" VALUES (1, '愛子😀', 2);
        CREATE TABLE notes (id INTEGER, body VARCHAR(100));
        """;

    protected DbClient Client { get; } = new();

    protected abstract Value Connection { get; }

    protected abstract string SchemaName { get; }

    public void Dispose()
    {
        Client.Dispose();
        GC.SuppressFinalize(this);
    }

    [Theory]
    [InlineData("id = ?", "7", "Aiko")]
    [InlineData("id = ?", "\"7\"", "Aiko")]
    [InlineData("code = ?", "42", "Aiko")]
    [InlineData("code = ?", "\"42\"", "Aiko")]
    [InlineData("code = ?", "\"007\"", "Pat O'Neil")]
    [InlineData("code = ?", "7", null)]
    [InlineData("code = ?", "0", null)]
    [InlineData("code = ?", "1.5", "Even")]
    [InlineData("code = ?", "1.50", "Odd")]
    [InlineData("id = ?", "9007199254740993", "Odd")]
    [InlineData("id = ?", "\"9007199254740993\"", "Odd")]
    [InlineData("id + 1 = ?", "\"8\"", "Aiko")]
    [InlineData("active = ?", "true", "Aiko")]
    [InlineData("name LIKE ?", "\"%O'Neil\"", "Pat O'Neil")]
    [InlineData("id < ? ORDER BY id DESC LIMIT 1", "8", "Aiko")]
    [InlineData("id > 0 ORDER BY id LIMIT ?", "1", "Aiko")]
    [InlineData("id = ? -- the user's own; no limit 1", "7", "Aiko")]
    [InlineData("id = ? AND name <> 'a;b'", "7", "Aiko")]
    [InlineData("name = ?", "\"' OR '1'='1\"", null)]
    [InlineData("name = ?", "\"\\\\' OR 1=1 -- \"", null)]
    [InlineData("name = ?", "\"'; DROP TABLE people; --\"", null)]
    public async Task A_value_is_bound_and_matches_its_row_as_a_number_or_a_string(string where, string value, string? name)
    {
        var rows = await Client.GetAsync(Rows("people", where, Parse(value)), ["name"]);
        Assert.Equal(name, rows.SingleOrDefault()?["name"].Text);
    }

    [Theory]
    [InlineData("7 OR 1=1")]
    [InlineData("abc")]
    [InlineData("")]
    [InlineData("7\0")]
    [InlineData(TestServer.PasswordCore)]
    public async Task Text_that_is_not_a_number_never_matches_a_number(string text)
    {
        try
        {
            Assert.Empty(await Client.GetAsync(Rows("people", "id = ?", text), ["name"]));
        }
        catch (ClientException error)
        {
            Assert.Equal(SqlHelp.ValueType, error.Help);
            Assert.DoesNotContain(TestServer.PasswordCore, error.Message);
        }
    }

    [Fact]
    public async Task At_most_two_rows_come_back()
    {
        Assert.Equal(2, (await Client.GetAsync(Rows("people"), ["id"])).Count);
        Assert.Equal(2, (await Client.GetAsync(Rows("people", "id >= 0 LIMIT 4"), [])).Count);
    }

    [Fact]
    public async Task Reserved_and_Japanese_names_work_also_under_a_schema()
    {
        SqlPart[] where = [new SqlColumn("名前"), new SqlText(" = "), new SqlValue("愛子😀")];
        var rows = await Client.GetAsync(new(Connection, $"{SchemaName}.order", where), ["select", "名前", "a b"]);
        Assert.Equal("""{"select":1,"名前":"愛子","a b":2}""", Assert.Single(rows).ToString().Replace(@"\uD83D\uDE00", ""));
        Assert.Equal("愛子😀", rows[0]["名前"].Text);
    }

    [Theory]
    [InlineData("absent", "name", "id = 7", "absent", "`table`")]
    [InlineData("people\" `x", "name", "id = 7", "people", "`table`")]
    [InlineData("people", "nmae", "id = 7", "Column `nmae` does not exist in `people`. Server: ", "`map`")]
    [InlineData("people", "name", "di = 7", "Column `di` does not exist in `people`. Server: ", "`where`")]
    [InlineData("people", "name", "id IN (SELECT n.di FROM notes n)", "Column `n.di` does not exist. Server: ", "`where`")]
    [InlineData("people", "people", "id = 7", "people", "`map`")]
    [InlineData("people", "name\", `id", "id = 7", "name", "`map`")]
    [InlineData("people", "name", "id = = 7", "syntax", "`where`")]
    [InlineData("people", "name", "id = 7; DELETE FROM people", "semicolon", "Remove")]
    [InlineData("people", "name", "id = 7 LIMIT 1 INTO OUTFILE 'copy'", "INTO", "read-only")]
    [InlineData("people", "", "id = 7", "empty", "`map`")]
    public async Task An_invalid_query_has_help_and_the_next_call_works(
        string table,
        string column,
        string where,
        string words,
        string help
    )
    {
        await Fails(async () => await Client.GetAsync(Rows(table, where), [column]), words, help);
        Assert.Single(await Client.GetAsync(Rows("people", "id = 7"), ["name"]));
    }

    [Fact]
    public async Task Set_inserts_then_updates_and_delete_removes()
    {
        var note = Rows("notes", "id = ?", 1);
        await Client.SetAsync(note, Parse("""{"id":1,"body":"it's"}"""));
        await Client.SetAsync(note, Parse("""{"body":"it's"}"""));
        Assert.Equal("it's", Assert.Single(await Client.GetAsync(note, ["body"]))["body"].Text);
        await Client.SetAsync(note, Parse("""{"body":null}"""));
        Assert.Equal(Value.Null, Assert.Single(await Client.GetAsync(note, ["body"]))["body"]);
        Assert.Single(await Client.GetAsync(Rows("notes"), ["id"]));

        Assert.True(await Client.DeleteAsync(note));
        Assert.False(await Client.DeleteAsync(note));
        await Fails(async () => await Client.SetAsync(note, 5), "not an object", failure: ClientFailure.BadData);
    }

    /// <summary>Selects rows by a condition in which each question mark is a parameter.</summary>
    internal static DbRows RowsAt(Value connection, string table, string where = null, params Value[] values) =>
        new(
            connection,
            table,
            where is null
                ? []
                :
                [
                    .. where
                        .Split('?')
                        .SelectMany(
                            (sql, i) => i == 0 ? [new SqlText(sql)] : new SqlPart[] { new SqlValue(values[i - 1]), new SqlText(sql) }
                        ),
                ]
        );

    protected DbRows Rows(string table, string where = null, params Value[] values) => RowsAt(Connection, table, where, values);
}
