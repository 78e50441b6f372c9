using ContextEngine.Clients.Tests.EndToEnd;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace ContextEngine.Clients.Tests.Library;

public sealed class ServiceCollectionTests
{
    private static readonly string Example = Repository.PathOf("manifests-examples/multi-tenant");

    private readonly ServiceCollection _services = new();

    [Fact]
    public async Task Two_users_at_once_never_see_each_others_values()
    {
        using var provider = _services
            .AddContextEngine(Example, options => options.KvsUrl = "memory:")
            .BuildServiceProvider(validateScopes: true);
        (string Tenant, int Id, string Name)[] users =
        [
            ("acme", 1, "Marta Silva"),
            ("acme", 2, "Tom Okafor"),
            ("globex", 1, "Jonas Weber"),
        ];
        var signedIn = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var requests = Enumerable
            .Range(0, 60)
            .Select(async i =>
            {
                var (tenant, id, name) = users[i % users.Length];
                using var scope = provider.CreateScope();
                var state = scope.ServiceProvider.GetRequiredService<State>();
                scope.ServiceProvider.GetRequiredService<InMemoryClient>()["request.tenant"] = tenant;
                await scope.ServiceProvider.GetRequiredService<IInMemoryClient>().SetAsync("request.user_id", id);
                await signedIn.Task;
                Assert.Equal(name, await state.GetAsync<string>("session.user.name"));
                Assert.Same(state, scope.ServiceProvider.GetRequiredService<State>());
            })
            .ToList();
        signedIn.SetResult();
        await Task.WhenAll(requests);

        using var stranger = provider.CreateScope();
        Assert.Null(await stranger.ServiceProvider.GetRequiredService<State>().GetAsync("request.user_id"));
    }

    [Fact]
    public void A_state_or_memory_that_all_users_would_share_is_rejected()
    {
        using var provider = _services.AddContextEngine(Example).BuildServiceProvider();
        Assert.Contains("scope", Assert.Throws<InvalidOperationException>(provider.GetRequiredService<State>).Message);

        using var sharing = _services.AddSingleton<IInMemoryClient>(new InMemoryClient()).BuildServiceProvider();
        using var scope = sharing.CreateScope();
        Assert.Contains("singleton", Assert.Throws<InvalidOperationException>(scope.ServiceProvider.GetRequiredService<State>).Message);
    }

    [Theory]
    [InlineData(ServiceLifetime.Singleton, 3)]
    [InlineData(ServiceLifetime.Scoped, 1)]
    [InlineData(ServiceLifetime.Transient, 1)]
    public async Task A_client_that_is_not_a_singleton_gets_one_call_at_a_time(ServiceLifetime lifetime, int expected)
    {
        using var folder = new TempFolder();
        folder.Write(
            "app.yml",
            string.Join('\n', "abc".Select(name => $"{name}:\n  _load: {{ client: Env, map: {{ x: X_{name} }} }}\n  x:"))
        );
        var env = new GatedEnv();
        ((IServiceCollection)_services).Add(new(typeof(IEnvClient), _ => env, lifetime));
        using var provider = _services.AddContextEngine(folder.Path).BuildServiceProvider();
        using var scope = provider.CreateScope();

        var all = scope.ServiceProvider.GetRequiredService<State>().GetAsync("app");
        Wait.Until(() => env.Calls >= expected, () => $"Only {env.Calls} calls have started.");
        Assert.Equal(expected, env.Calls);

        env.Gate.SetResult();
        Assert.Equal(3, (await all).Fields.Count);
    }

    [Fact]
    public async Task Invalid_options_fail_at_startup()
    {
        Assert.Throws<DirectoryNotFoundException>(() => _services.AddContextEngine(Path.Join(Example, "absent")));
        Assert.Throws<DirectoryNotFoundException>(() => _services.AddContextEngine(Path.Join(Example, "data")));
        await Fails(
            () => Task.FromResult(new ServiceCollection().AddContextEngine(Example, options => options.KvsUrl = "localhost")),
            "KVS URL"
        );
        Assert.Throws<InvalidOperationException>(() => _services.AddContextEngine(Example).AddContextEngine(Example));
    }

    [Fact]
    public async Task The_applications_own_client_inputs_and_logger_are_used()
    {
        var (kvs, log) = (new EmbeddedKvsClient(), new LogRecorder());
        _services.AddSingleton<IKvsClient>(kvs).AddLogging(logging => logging.AddProvider(log).SetMinimumLevel(LogLevel.Debug));
        _services.AddContextEngine(Example, options =>
            options.Inputs = _ => new Dictionary<string, Value> { ["request.tenant"] = "globex" }
        );
        using var provider = _services.BuildServiceProvider();
        using var scope = provider.CreateScope();

        Assert.Equal("de", await scope.ServiceProvider.GetRequiredService<State>().GetAsync<string>("session.tenant.locale"));
        Assert.Equal("Globex Freight", (await kvs.GetAsync("tenant:globex"))["name"].Text);
        Assert.Contains("session.tenant.locale: store-read KVS tenant:globex: miss", log.Lines);
    }

    [Fact]
    public async Task A_file_is_a_set_in_the_context_dialect_and_connections_close_with_the_container()
    {
        using var folder = new TempFolder();
        folder.Write("bank.sql", "CREATE TABLE accounts AS SELECT 1 AS id, 250 AS balance");
        var manifest = folder.Write(
            "app.yml",
            "account:\n  _get: {store: Accounts, connection: bank, key: accounts.id.1, map: {sum: balance}}\n  sum:"
        );
        var provider = _services
            .AddContextEngine(manifest, options =>
            {
                options.Stores["Accounts"] = "Db";
                options.Db.Connections["bank"] = "sqlite:bank.sql";
                options.State = new() { Trace = true };
            })
            .BuildServiceProvider();
        using var scope = provider.CreateScope();
        var (state, db) = (scope.ServiceProvider.GetRequiredService<State>(), provider.GetRequiredService<IDbClient>());
        Assert.Equal(250, await state.GetAsync<int>("account.sum"));
        Assert.Equal(["load Db hit"], Application.Calls(state));

        await provider.DisposeAsync();
        await Assert.ThrowsAsync<ObjectDisposedException>(async () => await db.GetAsync(new("bank", "accounts", []), []));
    }

    private sealed class GatedEnv : IEnvClient
    {
        private int _calls;

        public TaskCompletionSource Gate { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public int Calls => _calls;

        public async ValueTask<string> GetAsync(string name, CancellationToken cancellationToken = default)
        {
            Interlocked.Increment(ref _calls);
            await Gate.Task;
            return name;
        }

        public ValueTask SetAsync(string name, string value, CancellationToken cancellationToken = default) =>
            throw new NotSupportedException();

        public ValueTask<bool> DeleteAsync(string name, CancellationToken cancellationToken = default) => throw new NotSupportedException();
    }
}
