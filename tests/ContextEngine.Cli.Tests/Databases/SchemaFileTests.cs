using System.Text;
using ContextEngine.Clients.Schemas;

namespace ContextEngine.Cli.Tests.Databases;

/// <summary>Snapshots and scripts that are damaged, hostile or unusually encoded.</summary>
public sealed class SchemaFileTests : IDisposable
{
    private const string Table = "CREATE TABLE users (id INTEGER PRIMARY KEY, name TEXT);\n";
    private const string Snapshot =
        """{"version": 1, "connections": {"sqlite:shop.sql": {"driver": "sqlite", "tables": {"users": {"columns": {"id": {"type": ""}}}}}}}""";

    private readonly TempFolder _folder = new();

    public SchemaFileTests() =>
        _folder.Write(
            "app.yml",
            "user:\n  _load: { client: Db, connection: 'sqlite:shop.sql', table: users, where: id = 1, map: { name: nmae } }\n  name:\ntypo: ${app.nope}\n"
        );

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("ATTACH 'FOLDER/made.db' AS other; CREATE TABLE other.t (a);")]
    [InlineData("VACUUM INTO 'FOLDER/made.db';")]
    [InlineData("SELECT load_extension('FOLDER/made.so');")]
    [InlineData("SELECT readfile('FOLDER/app.yml');")]
    [InlineData("SELECT zeroblob(900000000) || 'x';")]
    [InlineData(
        "PRAGMA max_page_count = 999999999; CREATE TABLE big AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT zeroblob(900000) FROM n;"
    )]
    [InlineData("CREATE TABLE broken (;")]
    public void A_script_that_fails_or_oversteps_gets_one_diagnostic_and_the_other_checks_go_on(string statement)
    {
        _folder.Write("shop.sql", Table + statement.Replace("FOLDER", _folder.Path));

        Assert.Equal(["app.yml:4 unknown-key", "shop.sql:2 invalid-source"], Check());
        Assert.Equal(["app.yml", "shop.sql"], Directory.GetFiles(_folder.Path).Select(Path.GetFileName).Order());
    }

    [Theory]
    [InlineData("SELECT count(*) FROM n")]
    [InlineData("SELECT i FROM n")]
    public void A_script_that_never_ends_is_stopped(string select) =>
        Assert.Contains(
            "did not finish",
            Assert
                .Throws<ScriptException>(() =>
                    SqliteSandbox.SchemaOf(
                        $"WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) {select};",
                        TimeSpan.FromMilliseconds(100)
                    )
                )
                .Message
        );

    [Fact]
    public void A_script_may_have_what_real_seeds_and_dumps_have()
    {
        _folder.Write(
            "shop.sql",
            $"""
            PRAGMA journal_mode = WAL; PRAGMA foreign_keys = OFF; BEGIN;
            {Table.Replace("users", "people")} ALTER TABLE people RENAME TO users;
            CREATE TABLE posts (author INT REFERENCES users (id)); INSERT INTO posts VALUES (7);
            CREATE VIRTUAL TABLE search USING fts5 (body); INSERT INTO search VALUES ('x');
            CREATE TRIGGER noted AFTER INSERT ON posts BEGIN SELECT 1; END;
            CREATE VIEW stale AS SELECT * FROM missing;
            COMMIT; -- The end
            """
        );

        Assert.Equal(["app.yml:2 unknown-column", "app.yml:4 unknown-key"], Check());
    }

    [Theory]
    [InlineData("")]
    [InlineData("[]")]
    [InlineData("""{"version": 1}""")]
    [InlineData("""{"version": "1", "connections": {}}""")]
    [InlineData("""{"version": 1, "connections": {"a": {"driver": "oracle", "tables": {}}}}""")]
    [InlineData("""{"version": 1, "connections": {"a": {"driver": "mysql", "tables": {"t": {"columns": []}}}}}""")]
    [InlineData("""{"version": 1, "connections": {"\ud800": {}}}""")]
    [InlineData(Snapshot + "}")]
    public void A_damaged_snapshot_gets_one_diagnostic_and_the_script_is_used_instead(string text)
    {
        _folder.Write("shop.sql", Table);
        _folder.Write("context-engine.db.json", text);

        Assert.Equal(["app.yml:2 unknown-column", "app.yml:4 unknown-key", "context-engine.db.json:1 invalid-source"], Check());
    }

    [Theory]
    [InlineData("shop.sql")]
    [InlineData("context-engine.db.json")]
    public void An_oversized_file_gets_one_diagnostic(string file)
    {
        _folder.Write("shop.sql", Table.Replace("name", "nmae"));
        _folder.Write(file, new string(' ', (16 << 20) + 1));

        Assert.Equal(["app.yml:4 unknown-key", $"{file}:1 invalid-source"], Check());
    }

    [Theory]
    [InlineData("utf-8", "shop.sql", "-- Bücher\n" + Table)]
    [InlineData("utf-16", "shop.sql", "-- Bücher\n" + Table)]
    [InlineData("utf-8", "context-engine.db.json", "\n" + Snapshot)]
    [InlineData("utf-16", "context-engine.db.json", "\n" + Snapshot)]
    public void A_byte_order_mark_and_CRLF_are_accepted(string name, string file, string text)
    {
        var encoding = Encoding.GetEncoding(name);
        _folder.Write("shop.sql", "");
        _folder.Write(file, [.. encoding.GetPreamble(), .. encoding.GetBytes(text.Replace("\n", "\r\n"))]);

        Assert.Equal(["app.yml:2 unknown-column", "app.yml:4 unknown-key"], Check());
    }

    private string[] Check() =>
        [
            .. CommandLine
                .Run(_folder.Path, "check", "--format", "jsonl")
                .JsonLines.Where(found => (string)found["severity"] != "info")
                .Select(found => $"{found["file"]}:{found["line"]} {found["code"]}"),
        ];
}
