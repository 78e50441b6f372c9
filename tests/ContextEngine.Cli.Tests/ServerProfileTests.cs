using System.Diagnostics;
using System.IO.Compression;
using System.Text.Json.Nodes;
using ContextEngine.Testing.Servers;

namespace ContextEngine.Cli.Tests;

/// <summary>The executable against real servers. tests/packages runs these again on the release, where trimming could break a driver.</summary>
public sealed class ServerProfileTests : IDisposable
{
    private static readonly string Executable = Environment.GetEnvironmentVariable("CONTEXT_ENGINE_EXECUTABLE")
        ?? Path.Join(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "context-engine.exe" : "context-engine");

    private readonly TempFolder _folder = new();
    private readonly Dictionary<string, string> _variables = new() { ["NO_PROXY"] = TestServer.Host };

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_example_runs_on_postgresql_and_redis()
    {
        var (example, postgres) = (Repository.PathOf("manifests-examples/multi-tenant"), PostgresServer.Shared);
        using var redis = new RedisServer("--requirepass", "");
        foreach (var file in Directory.GetFiles(example, "*", SearchOption.AllDirectories))
            _folder.Write(Path.GetRelativePath(example, file), File.ReadAllText(file).Replace("localhost:6379", $"localhost:{redis.Port}"));
        // On a busy machine the first call to Redis could time out, and the read would be treated as a miss.
        var configuration = File.ReadAllText(_folder.PathOf("context-engine.json"));
        _folder.Write("context-engine.json", configuration.Replace("\"servers\": {", "\"servers\": { \"timeoutSeconds\": 60,"));
        postgres.Run(null, $"\\i '{_folder.PathOf("data/postgres.sql").Replace('\\', '/')}'");
        _variables["DB_PORT"] = $"{postgres.Port}";

        foreach (var (flags, outcome) in new (string[], string)[] { ([], "dry-run"), (["--write"], "done") })
        {
            var cold = await Eval(["session.greeting", "--profile", "servers", .. flags]);
            Assert.Equal("Hello Marta Silva, welcome to Acme Tools", (string)cold["value"]);
            Assert.Equal([outcome, outcome], Outcomes(cold, "store-write"));
            Assert.DoesNotContain("only-an-example", cold.ToJsonString());
        }
        Assert.Equal(["hit", "hit"], Outcomes(await Eval("session.greeting", "--profile", "servers"), "store-read"));

        var other = await Eval("session.team", "--profile", "servers", "--input", "request.tenant=globex");
        Assert.Equal("""{"name":"Dispatch","time_zone":"Europe/Berlin"}""", other["value"].ToJsonString());
    }

    [Fact]
    public async Task Every_driver_works_over_tls_from_a_profile()
    {
        const string Table = "CREATE TABLE t (id INTEGER, price DECIMAL(5, 2), tags JSON); INSERT INTO t VALUES (1, 1.50, '[2]');";
        var (postgres, maria, redis) = (PostgresServer.Shared, MariaDbServer.Shared, RedisServer.Shared);
        using var web = new WebServer(_ =>
            new(200, "", "Content-Encoding: br")
            {
                Write = async (body, stop) =>
                {
                    await using var packed = new BrotliStream(body, CompressionLevel.Fastest);
                    await packed.WriteAsync("true"u8.ToArray(), stop);
                },
            }
        );
        File.Copy(redis.Certificates.Authority, _folder.Write("set/ca.pem", ""), overwrite: true);
        _folder.Write("set/t.sql", Table);
        _folder.Write(
            "set/.env",
            $"""
            POSTGRES="{postgres.UrlOf(postgres.CreateDatabase(Table))}?sslrootcert=ca.pem"
            MARIA="{maria.UrlOf(maria.CreateDatabase(Table))}?sslrootcert=ca.pem"
            REDIS="{RedisServer.UrlAt(redis.TlsPort, "rediss")}?sslrootcert=ca.pem"
            """
        );
        _folder.Write(
            "set/context-engine.json",
            """
            {"profiles": {"all": {"envFile": ".env", "timeoutSeconds": 60, "kvs": {"url": "${env:REDIS}"},
              "connections": {"postgres": "${env:POSTGRES}", "maria": "${env:MARIA}", "sqlite": "sqlite:t.sql"}}}}
            """
        );
        _folder.Write(
            "set/app.yml",
            $$"""
            postgres:
              _store: {client: KVS, key: every-driver}
              _load: &row {client: Db, connection: postgres, table: t, where: "id = 1", map: {price: price, tags: tags} }
            maria:
              _load: {<<: *row, connection: maria}
            sqlite:
              _load: {<<: *row, connection: sqlite}
            web:
              _load: {client: HTTP, url: "{{web.Url}}"}
            """
        );

        var result = await Eval("app", "--manifests", "set", "--write");
        Assert.Equal(
            """{"postgres":{"price":1.50,"tags":[2]},"maria":{"price":1.50,"tags":[2]},"sqlite":{"price":1.5,"tags":[2]},"web":true}""",
            result["value"].ToJsonString()
        );
        Assert.Equal("""{"price":1.50,"tags":[2]}""", redis.Run("get", "every-driver"));
        Assert.DoesNotContain(TestServer.PasswordCore, result.ToJsonString());
    }

    private static IEnumerable<string> Outcomes(JsonNode result, string action) =>
        result["trace"].AsArray().Where(step => (string)step["action"] == action).Select(step => (string)step["outcome"]);

    private async Task<JsonNode> Eval(params string[] arguments)
    {
        var start = new ProcessStartInfo(Executable, ["eval", "--format", "json", .. arguments])
        {
            WorkingDirectory = _folder.Path,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, text) in _variables)
            start.Environment[name] = text;
        using var process = Process.Start(start);
        var printed = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, string.Concat(printed));
        return JsonNode.Parse(printed[0]);
    }
}
