using ContextEngine.Testing.Lsp;

namespace ContextEngine.Lsp.Tests.Host;

public sealed class SchemaTests : IDisposable
{
    private const string Script = "CREATE TABLE users (id INTEGER PRIMARY KEY, name TEXT);";

    private readonly TempFolder _folder = new();

    public SchemaTests()
    {
        _folder.Write("shop.sql", Script);
        _folder.Write("context-engine.json", """{"profiles": {"local": {"connections": {"main": "sqlite:shop.sql"}}}}""");
        _folder.Write(
            "app.yml",
            "user:\n  _load: { client: Db, connection: main, table: users, where: id = 1, map: { mail: email } }\n  mail:\n"
        );
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Diagnostics_follow_edits_to_the_script_and_then_a_pull()
    {
        await using var server = await LspServer.StartAsync(_folder.Path);
        server.Open("app.yml");
        await server.ShowsAsync("app.yml", "unknown-column");

        server.Open("shop.sql", Script.Replace("name", "email"));
        await server.ShowsAsync("app.yml");

        // A pull reads the script as it is saved.
        var pulled = await server.RequestAsync("contextEngine/pullSchema", new { uri = server.UriOf("app.yml") });
        Assert.Equal("""[{"name":"main","summary":"1 table"}]""", pulled["connections"].ToJsonString());
        Assert.Equal(1, (int)(await server.ShowsAsync("app.yml", "unknown-column"))[0]["severity"]);
    }

    [Fact]
    public async Task An_untrusted_workspace_is_checked_but_cannot_pull()
    {
        await using var server = await LspServer.StartAsync(_folder.Path, new() { InitializationOptions = new { trusted = false } });
        server.Open("app.yml");
        await server.ShowsAsync("app.yml", "unknown-column");

        var refusal = await Assert.ThrowsAnyAsync<Exception>(() =>
            server.RequestAsync("contextEngine/pullSchema", new { uri = server.UriOf("app.yml") })
        );
        Assert.Contains("not trusted", refusal.Message);
        Assert.False(File.Exists(_folder.PathOf("context-engine.db.json")));
    }
}
