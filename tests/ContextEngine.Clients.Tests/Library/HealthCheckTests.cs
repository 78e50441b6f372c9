using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using StackExchange.Redis;

namespace ContextEngine.Clients.Tests.Library;

[Collection(nameof(PostgresServer))]
public sealed class HealthCheckTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public HealthCheckTests() => _folder.Write("app.yml", "note:\n  _store: { client: KVS, key: note }");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Losing_redis_degrades_the_application()
    {
        using var redis = new RedisServer();
        await using var provider = Build(options =>
        {
            options.KvsUrl = redis.Url;
            options.Db.Connections["main"] = PostgresServer.Shared.UrlOf("postgres");
            options.Db.Connections["local"] = "sqlite:" + _folder.Write("local.sql", "CREATE TABLE t (id INTEGER)");
        });
        var healthy = await CheckAsync(provider);
        Assert.Equal((HealthStatus.Healthy, null), (healthy.Status, healthy.Description));
        Assert.Equal(["manifests", "Redis", "database local", "database main"], healthy.Data.Keys);

        redis.Kill();
        var degraded = await CheckAsync(provider);
        Assert.Equal(HealthStatus.Degraded, degraded.Status);
        Assert.StartsWith("Redis: ", degraded.Description);
    }

    [Fact]
    public async Task A_database_that_cannot_be_used_makes_it_unhealthy()
    {
        await using var provider = Build(options => options.Db.Connections["main"] = PostgresServer.Shared.UrlOf("absent"));

        var entry = await CheckAsync(provider);

        Assert.Equal(HealthStatus.Unhealthy, entry.Status);
        Assert.Matches("^database main: .*absent", entry.Description);
        Assert.DoesNotContain(TestServer.PasswordCore, entry.Description);
    }

    [Fact]
    public async Task An_error_in_a_manifest_degrades_it()
    {
        _folder.Write("app.yml", "note:\n  _store: { client: KVS, key: '${app.id}' }");
        await using var provider = Build(_ => { });

        var entry = await CheckAsync(provider);

        Assert.Equal(HealthStatus.Degraded, entry.Status);
        Assert.Contains("unknown-key", entry.Description);
    }

    [Fact]
    public async Task The_applications_own_redis_connection_is_used_and_stays_open()
    {
        using var redis = new RedisServer();
        var settings = new ConfigurationOptions
        {
            EndPoints = { { TestServer.Host, redis.Port } },
            Password = TestServer.Password,
            ConnectTimeout = 60_000,
        };
        await using var connection = await ConnectionMultiplexer.ConnectAsync(settings);
        await using (var provider = Build(options => options.Redis = _ => connection))
        {
            using var scope = provider.CreateScope();
            await scope.ServiceProvider.GetRequiredService<State>().SetAsync("app.note", "hello");
            Assert.Equal("ok", (await CheckAsync(provider)).Data["Redis"]);
        }
        Assert.Equal("\"hello\"", await connection.GetDatabase().StringGetAsync("note"));
    }

    private static async Task<HealthReportEntry> CheckAsync(ServiceProvider provider) =>
        (await provider.GetRequiredService<HealthCheckService>().CheckHealthAsync()).Entries["context-engine"];

    private ServiceProvider Build(Action<ContextEngineOptions> configure)
    {
        var services = new ServiceCollection().AddLogging().AddContextEngine(_folder.Path, configure);
        services.AddHealthChecks().AddContextEngine();
        return services.BuildServiceProvider(validateScopes: true);
    }
}
