using System.Text.Json.Nodes;
using ContextEngine.Testing.Servers;

namespace ContextEngine.Cli.Tests.Databases;

/// <summary>A folder whose connection <c>main</c> is a new database on a real server, or a SQLite file.</summary>
internal sealed class DatabaseProject : IDisposable
{
    private readonly SqlServer _server;
    private readonly string _database;

    public DatabaseProject(string driver, string script)
    {
        _server = driver switch
        {
            "postgres" => PostgresServer.Shared,
            "mariadb" => MariaDbServer.Shared,
            "mysql" => MySqlServer.Shared,
            _ => null,
        };
        _database = _server?.CreateDatabase(script) ?? Folder.PathOf("shop.db");
        if (_server is null)
            Execute(script);
        Connect(("main", Url));
    }

    public TempFolder Folder { get; } = new();

    public string Url => _server?.UrlOf(_database) ?? "sqlite:shop.db";

    public string Snapshot => File.ReadAllText(Folder.PathOf("context-engine.db.json"));

    public void Connect(params (string Name, string Url)[] connections)
    {
        var named = new JsonObject(connections.Select(each => KeyValuePair.Create(each.Name, (JsonNode)each.Url)));
        Folder.Write(
            "context-engine.json",
            $$"""{"profiles": {"local": {"timeoutSeconds": 60, "connections": {{named.ToJsonString()}} } } }"""
        );
    }

    public void Execute(string sql)
    {
        if (_server is not null)
        {
            _server.Run(_database, sql);
            return;
        }
        using var connection = new Microsoft.Data.Sqlite.SqliteConnection($"Data Source={_database};Pooling=False");
        connection.Open();
        using var command = new Microsoft.Data.Sqlite.SqliteCommand(sql, connection);
        command.ExecuteNonQuery();
    }

    public Outcome Run(params string[] args) => CommandLine.Run(Folder.Path, args);

    public void Pull()
    {
        var pull = Run("schema", "pull");
        Assert.True(pull.Status == 0, pull.Error);
    }

    /// <summary>Each warning and error of <c>app.yml</c>, as its severity, its code and the text that it underlines.</summary>
    public string[] Check(params string[] args)
    {
        var lines = File.ReadAllLines(Folder.PathOf("app.yml"));
        return
        [
            .. Run(["check", "--format", "jsonl", .. args])
                .JsonLines.Where(found => (string)found["severity"] != "info")
                .Select(found =>
                    $"{found["severity"]} {found["code"]} {lines[(int)found["line"] - 1][((int)found["column"] - 1)..((int)found["endColumn"] - 1)]}"
                ),
        ];
    }

    public void Dispose() => Folder.Dispose();
}
