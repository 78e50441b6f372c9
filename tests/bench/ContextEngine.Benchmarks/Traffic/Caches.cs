using ContextEngine.Clients;
using ContextEngine.Runtime;
using ContextEngine.Testing;
using ContextEngine.Testing.Servers;
using Microsoft.Extensions.Caching.Hybrid;
using Microsoft.Extensions.DependencyInjection;
using StackExchange.Redis;
using ZiggyCreatures.Caching.Fusion;
using ZiggyCreatures.Caching.Fusion.Locking.Distributed.Redis;
using ZiggyCreatures.Caching.Fusion.Serialization.SystemTextJson;

namespace ContextEngine.Benchmarks.Traffic;

/// <summary>One instance of a service that caches a <see cref="Source"/> in Redis, with its library's default options.</summary>
internal interface ICache : IDisposable
{
    Task<string> GetAsync(string key);

    /// <summary>Gets a value that needs eight records, each with its own load.</summary>
    Task GetEightAsync(string key);

    Task DeleteAsync(string key);
}

internal sealed class EngineCache : ICache
{
    private readonly TempFolder _folder = new();
    private readonly ManifestCatalog _catalog;
    private readonly RedisClient _redis;
    private readonly StateClients _clients;

    public EngineCache(int redisPort, Source source)
    {
        _folder.Write(
            "app.yml",
            $"key:\none: {Loaded("")}\neight:\n" + string.Concat(Enumerable.Range(0, 8).Select(i => $"  k{i}: {Loaded($":{i}")}\n"))
        );
        _catalog = new(new FileClient(_folder.Path));
        _redis = new(RedisServer.UrlAt(redisPort));
        _clients = new() { Kvs = _redis, Db = source };

        static string Loaded(string suffix) =>
            "{_load: {client: Db, connection: main, table: slow_users, map: {role: role}}, _store: {client: KVS, ttl: 300, key: '${app.key}"
            + suffix
            + "'}}";
    }

    public async Task<string> GetAsync(string key) => (await Request(key).GetAsync("app.one"))["role"].Text;

    public Task GetEightAsync(string key) => Request(key).GetAsync("app.eight").AsTask();

    public Task DeleteAsync(string key) => Request(key).DeleteAsync("app.one").AsTask();

    public void Dispose()
    {
        _redis.Dispose();
        _folder.Dispose();
    }

    private State Request(string key) => new(_catalog, _clients, new() { Inputs = new Dictionary<string, Value> { ["app.key"] = key } });
}

/// <summary>A library that is set up through dependency injection. Its eight reads are made concurrent by hand.</summary>
internal abstract class PeerCache(int redisPort, Action<IServiceCollection, ConfigurationOptions> add) : ICache
{
    protected ServiceProvider Services { get; } = Build(redisPort, add);

    public static ConfigurationOptions RedisAt(int port) =>
        new() { EndPoints = { { TestServer.Host, port } }, Password = TestServer.Password };

    public abstract Task<string> GetAsync(string key);

    public Task GetEightAsync(string key) => Task.WhenAll(Enumerable.Range(0, 8).Select(i => GetAsync($"{key}:{i}")));

    public abstract Task DeleteAsync(string key);

    public void Dispose() => Services.Dispose();

    private static ServiceProvider Build(int redisPort, Action<IServiceCollection, ConfigurationOptions> add)
    {
        var services = new ServiceCollection().AddStackExchangeRedisCache(options => options.ConfigurationOptions = RedisAt(redisPort));
        add(services, RedisAt(redisPort));
        return services.BuildServiceProvider();
    }
}

internal sealed class FusionPeer(int redisPort, Source source, bool hasLocker)
    : PeerCache(redisPort, (services, redis) => Add(services, redis, hasLocker))
{
    private IFusionCache Cache => Services.GetRequiredService<IFusionCache>();

    public override Task<string> GetAsync(string key) =>
        Cache.GetOrSetAsync<string>(key, token => source.LoadByHandAsync(token).AsTask()).AsTask();

    public override Task DeleteAsync(string key) => Cache.RemoveAsync(key).AsTask();

    private static void Add(IServiceCollection services, ConfigurationOptions redis, bool hasLocker)
    {
        var builder = services.AddFusionCache().WithSerializer(new FusionCacheSystemTextJsonSerializer()).WithRegisteredDistributedCache();
        if (hasLocker)
            builder.WithDistributedLocker(new RedisDistributedLocker(new RedisDistributedLockerOptions { ConfigurationOptions = redis }));
    }
}

internal sealed class HybridPeer(int redisPort, Source source) : PeerCache(redisPort, (services, _) => services.AddHybridCache())
{
    private HybridCache Cache => Services.GetRequiredService<HybridCache>();

    public override Task<string> GetAsync(string key) => Cache.GetOrCreateAsync(key, source.LoadByHandAsync).AsTask();

    public override Task DeleteAsync(string key) => Cache.RemoveAsync(key).AsTask();
}
