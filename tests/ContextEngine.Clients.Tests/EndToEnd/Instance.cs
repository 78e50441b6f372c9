namespace ContextEngine.Clients.Tests.EndToEnd;

/// <summary>One instance of a service. It has its own catalog and Redis connection, so it shares nothing with another but the server.</summary>
internal sealed class Instance : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly ManifestCatalog _catalog;
    private readonly GatedApi _api;

    public Instance(string url, GatedApi api, string manifest = GatedApi.Manifest)
        : this(new RedisClient(url), api, manifest) { }

    public Instance(RedisClient redis, GatedApi api, string manifest = GatedApi.Manifest)
    {
        _folder.Write("app.yml", manifest + "\ninput:\n");
        (_catalog, _api, Redis) = (new(new FileClient(_folder.Path)), api, redis);
    }

    public RedisClient Redis { get; }

    public StateOptions Options { get; set; } =
        new()
        {
            Timeout = Wait.Limit,
            LeaseWait = Wait.Limit,
            Trace = true,
        };

    public Func<StateClients, StateClients> Wrap { get; set; } = clients => clients;

    public State Request(string key) =>
        new(
            _catalog,
            Wrap(new() { Kvs = Redis, Http = _api }),
            Options with
            {
                Inputs = new Dictionary<string, Value> { ["app.input"] = key },
            }
        );

    public Task<string> RoleAsync(string key, CancellationToken cancellation = default) =>
        Request(key).GetAsync<string>("app.user.role", cancellation).AsTask();

    public void Dispose()
    {
        Redis.Dispose();
        _folder.Dispose();
    }
}
