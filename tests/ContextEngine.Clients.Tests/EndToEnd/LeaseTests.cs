using StackExchange.Redis;

namespace ContextEngine.Clients.Tests.EndToEnd;

public sealed class LeaseTests
{
    private const string Commands = "+ping +get +set +setex +psetex +setnx +del +unlink +exists";

    private readonly string _key = NewKey();

    private static RedisServer Server => RedisServer.Shared;

    [Fact]
    public async Task Instances_share_one_load_also_with_the_narrowest_acl()
    {
        await ShareOneLoadAsync(Server.Url, _key);
        Assert.Equal((_key, """{"role":"old"}"""), (Server.Run("keys", _key + "*"), Server.Run("get", _key)));
        await ShareOneLoadAsync(UrlOfUser($"~test:* {Commands} +eval"), NewKey());
    }

    [Fact]
    public async Task Leases_work_on_a_cluster_whatever_braces_a_key_has()
    {
        using var cluster = new RedisCluster();
        var url = cluster.Nodes[0].Url;
        foreach (var key in new[] { "user:1", "{a}:user", "user:{", "user:{}x}", "}ユーザー" })
        {
            Assert.Equal(cluster.Nodes[0].Run("cluster", "keyslot", key), cluster.Nodes[0].Run("cluster", "keyslot", LeaseKey.Of(key)));
            await KeepOldValueOutAsync(url, url, key, state => state.DeleteAsync("app.user"));
        }
        await ShareOneLoadAsync(url, "user:2");
    }

    [Fact]
    public void The_key_of_a_lease_never_changes() => Assert.Equal("user:1:ce-lease:bdaa", LeaseKey.Of("user:1"));

    [Theory]
    [InlineData("delete", "app.user")]
    [InlineData("delete", "app.user.role")]
    [InlineData("set", "app.user")]
    [InlineData("set", "app.user.note")]
    public Task A_change_in_another_instance_keeps_a_slow_load_from_being_stored(string operation, string path) =>
        KeepOldValueOutAsync(Server.Url, Server.Url, _key, state =>
            operation == "set" ? state.SetAsync(path, Parse("{}")) : state.DeleteAsync(path)
        );

    [Fact]
    public Task A_user_without_scripts_still_voids_the_leases_of_others() =>
        KeepOldValueOutAsync(Server.Url, UrlOfUser($"~test:* {Commands}"), _key, state => state.DeleteAsync("app.user"));

    [Fact]
    public async Task A_load_that_ran_before_its_lease_is_not_stored()
    {
        using var instance = new Instance(Server.Url, GatedApi.Open("old"));
        var state = instance.Request(_key);
        await state.GetAsync("app.user.pin");
        Assert.Equal(("old", ""), (await state.GetAsync<string>("app.user.role"), Server.Run("keys", _key + "*")));
    }

    [Fact]
    public async Task A_load_that_is_still_running_is_not_stored_under_a_later_lease()
    {
        var api = new GatedApi();
        var suffix = new TaskCompletionSource();
        using Instance loader =
                new(Server.Url, api, TwoRecords("${app.suffix}")) { Wrap = clients => clients with { Env = new GatedEnv(suffix.Task) } },
            writer = new(Server.Url, api, TwoRecords("b"));
        var user = loader.Request(_key).GetAsync<string>("app.both").AsTask();
        api.WaitForLoads(1);
        api.Role = "new";
        await writer.Request(_key).DeleteAsync("app.user.b");

        // Only now does the loader learn the second record's key and take its lease, which the delete could not void.
        suffix.SetResult();
        Wait.Until(() => Server.Run("exists", LeaseKey.Of(_key + ":b")) == "1", () => "The lease was not taken.");
        api.Gate.SetResult();
        Assert.Equal("old old", await user);
        Assert.Equal(_key + ":a", Server.Run("keys", _key + "*"));
        Assert.Equal("new", await writer.Request(_key).GetAsync<string>("app.user.b"));
    }

    [Fact]
    public async Task A_load_that_fills_two_records_starts_after_both_leases()
    {
        using var server = new RedisServer();
        var api = new GatedApi();
        using var instance = new Instance(server.Url, api, TwoRecords("b"));
        await instance.Redis.GetAsync(_key);
        server.Suspend();
        var user = instance.Request(_key).GetAsync<string>("app.both").AsTask();
        server.Resume();
        api.WaitForLoads(1);
        Assert.Equal("2", server.Run("exists", LeaseKey.Of(_key + ":a"), LeaseKey.Of(_key + ":b")));
        api.Gate.SetResult();
        await user;
        Assert.Equal((1, "2"), (api.Loads, server.Run("exists", _key + ":a", _key + ":b")));
    }

    [Fact]
    public async Task Nobody_waits_for_a_lease_that_was_taken_long_ago()
    {
        using var instance = new Instance(Server.Url, GatedApi.Open("new"));
        instance.Options = instance.Options with { LeaseWait = TimeSpan.FromHours(1) };
        var takenAt = DateTimeOffset.UtcNow.AddHours(-2).ToUnixTimeMilliseconds();
        Server.Run("set", LeaseKey.Of(_key), $$"""{"app.user":"dead@{{takenAt}}"}""");
        Assert.Equal("new", await instance.RoleAsync(_key).WaitAsync(Wait.Limit));
        Assert.Equal(_key, Server.Run("keys", _key + "*"));
    }

    [Fact]
    public async Task If_the_holder_dies_another_instance_loads_and_stores_the_record()
    {
        var stuck = new GatedApi();
        using Instance holder = new(Server.Url, stuck),
            other = new(Server.Url, GatedApi.Open("new"));
        var never = holder.RoleAsync(_key);
        stuck.WaitForLoads(1);
        other.Options = other.Options with { LeaseWait = TimeSpan.FromMilliseconds(20) };
        Assert.Equal("new", await other.RoleAsync(_key));

        stuck.Gate.SetResult();
        await never;
        Assert.Equal((_key, """{"role":"new"}"""), (Server.Run("keys", _key + "*"), Server.Run("get", _key)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_holder_that_is_cancelled_or_finds_nothing_releases_the_lease(bool isCancelled)
    {
        var api = new GatedApi { Role = null };
        using var instance = new Instance(Server.Url, api);
        using var cancellation = new CancellationTokenSource();
        var role = instance.RoleAsync(_key, cancellation.Token);
        api.WaitForLoads(1);
        Assert.Equal("1", Server.Run("exists", LeaseKey.Of(_key)));
        if (isCancelled)
            await cancellation.CancelAsync();
        else
            api.Gate.SetResult();
        await Assert.ThrowsAnyAsync<Exception>(() => role);
        Wait.Until(() => Server.Run("exists", LeaseKey.Of(_key)) == "0", () => "The lease is still held.");
    }

    [Theory]
    [InlineData($"~test:* {Commands}", true)]
    [InlineData($"~KEY {Commands} +eval", true)]
    [InlineData("~test:* +ping +get +eval", false)]
    [InlineData($"%R~test:* {Commands} +eval", false)]
    public async Task Where_leases_are_denied_a_process_still_shares_its_load(string rules, bool canWrite)
    {
        var api = new GatedApi();
        using var instance = new Instance(UrlOfUser(rules.Replace("KEY", _key)), api);
        var states = Enumerable.Range(0, canWrite ? 20 : 1).Select(_ => instance.Request(_key)).ToList();
        var roles = Task.WhenAll(states.Select(state => state.GetAsync<string>("app.user.role").AsTask()));
        api.WaitForLoads(1);
        api.Gate.SetResult();
        Assert.All(await roles, role => Assert.Equal("old", role));
        var warnings = states.SelectMany(state => state.TakeTrace()).Count(step => step.Action == TraceActions.Warning);
        Assert.Equal((1, canWrite ? 0 : 1, canWrite ? _key : ""), (api.Loads, warnings, Server.Run("keys", _key + "*")));
        if (canWrite)
            Assert.True(await instance.Request(_key).DeleteAsync("app.user"));
    }

    [Fact]
    public async Task After_a_run_of_misses_the_read_takes_the_lease_and_after_a_hit_it_does_not()
    {
        using var server = new RedisServer();
        var api = new GatedApi();
        using Instance instance = new(server.Url, api),
            other = new(server.Url, api);
        api.Gate.SetResult();
        for (var i = 0; i < 8; i++)
            await instance.RoleAsync($"k{i}");
        server.Run("config", "resetstat");
        await instance.RoleAsync("cold");
        // Each of the two scripts reads the record and its leases. There is no other read.
        Assert.Matches("(?s)^(?=.*cmdstat_eval:calls=2,)(?=.*cmdstat_get:calls=4,)", server.Run("info", "commandstats"));

        await Task.WhenAll(Enumerable.Range(0, 100).Select(i => Task.Run(() => (i % 4 == 3 ? other : instance).RoleAsync("busy"))));
        Assert.Equal(10, api.Loads);
        await instance.RoleAsync("cold");
        Wait.Until(() => server.Run("keys", "*:ce-lease:*") == "", () => "A lease is still held.");
        server.Run("config", "resetstat");
        await instance.RoleAsync("cold");
        Assert.DoesNotContain("cmdstat_eval", server.Run("info", "commandstats"));
    }

    [Fact]
    public async Task A_dry_run_takes_no_lease_and_voids_none()
    {
        var api = new GatedApi();
        using Instance dry = new(Server.Url, api) { Wrap = DryRun.Over },
            real = new(Server.Url, api);
        var dryRole = dry.RoleAsync(_key);
        api.WaitForLoads(1);
        Assert.Equal("", Server.Run("keys", _key + "*"));
        var realRole = real.RoleAsync(_key);
        api.WaitForLoads(2);
        await dry.Request(_key).DeleteAsync("app.user");
        api.Gate.SetResult();
        await Task.WhenAll(dryRole, realRole);
        Assert.Equal(_key, Server.Run("keys", _key + "*"));
    }

    [Theory]
    [InlineData(3000, "+eval +pttl", 3000)]
    [InlineData(9000, "+eval +pttl", 6000)]
    [InlineData(3000, "+eval", 3000)]
    [InlineData(3000, "+multi +exec +watch +unwatch", 3000)]
    public async Task A_write_through_never_lengthens_the_ttl(int seconds, string rules, int expected)
    {
        Server.Run("set", _key, """{"note":1}""", "ex", $"{seconds}");
        using var instance = new Instance(UrlOfUser($"~test:* {Commands} {rules}"), GatedApi.Open("old"));
        await instance.RoleAsync(_key);
        Assert.Equal("""{"note":1,"role":"old"}""", Server.Run("get", _key));
        Assert.InRange(int.Parse(Server.Run("ttl", _key)), expected - 1000, expected);
    }

    [Fact]
    public async Task The_loads_of_one_record_have_separate_leases_and_stale_copies()
    {
        var api = new GatedApi();
        using var instance = new Instance(
            Server.Url,
            api,
            """
            user:
              _store: {client: KVS, key: "${input}", ttl: 6000, stale: 3000, renew: false}
              a: {_load: {client: HTTP, url: a}}
              b: {_load: {client: HTTP, url: b}}
            """
        );
        var user = instance.Request(_key).GetAsync("app.user").AsTask();
        api.WaitForLoads(2);
        api.Gate.SetResult();
        Assert.Equal(await user, Parse(Server.Run("get", _key)));
        Assert.InRange(int.Parse(Server.Run("ttl", $"{_key}:ce-stale:app.user.a")), 8000, 9000);

        Server.Run("expire", _key, "3000");
        await instance.Request(_key).SetAsync("app.user.a", 1);
        Assert.InRange(int.Parse(Server.Run("ttl", _key)), 2000, 3000);
        Assert.Equal($"{_key}:ce-stale:app.user.b", Server.Run("keys", _key + ":*"));
    }

    [Fact]
    public async Task The_applications_own_connection_is_used_and_left_open()
    {
        using var connection = await ConnectionMultiplexer.ConnectAsync(
            new ConfigurationOptions
            {
                EndPoints = { { TestServer.Host, Server.Port } },
                Password = TestServer.Password,
                DefaultDatabase = 4,
                ConnectTimeout = 90_000,
                AsyncTimeout = 90_000,
            }
        );
        using (var instance = new Instance(new RedisClient(connection), GatedApi.Open("old")))
            await instance.RoleAsync(_key);
        Assert.Equal("""{"role":"old"}""", await connection.GetDatabase().StringGetAsync(_key));
        Assert.Equal("0", Server.Run("exists", _key));
    }

    private static string TwoRecords(string suffixOfSecond) =>
        $$$"""
            both: "${app.user.a} ${app.user.b}"
            suffix: {_load: {client: Env, pick: SUFFIX}}
            user:
              _load: {client: HTTP, url: user, map: {a: role, b: role}}
              a: {_store: {client: KVS, key: "${app.input}:a"}}
              b: {_store: {client: KVS, key: "${app.input}:{{{suffixOfSecond}}}"}}
            """;

    private static string UrlOfUser(string rules)
    {
        var name = $"u{Guid.NewGuid():N}";
        Assert.Equal("OK", Server.Run(["acl", "setuser", name, "on", ">" + TestServer.PasswordCore, .. rules.Split(' ')]));
        return $"redis://{name}:{TestServer.PasswordCore}@{TestServer.Host}:{Server.Port}";
    }

    // Returns once the requests have read their records, since Redis answers a connection's commands in order.
    private static async Task<Task<string>[]> StartAsync(Instance instance, string key, int count)
    {
        await instance.Request(key).ExistsAsync("app.user");
        Task<string>[] roles = [.. Enumerable.Range(0, count).Select(_ => instance.RoleAsync(key))];
        await instance.Redis.GetAsync(key);
        return roles;
    }

    private static async Task ShareOneLoadAsync(string url, string key)
    {
        var api = new GatedApi();
        using Instance first = new(url, api),
            second = new(url, api);
        Task<string>[] roles = [.. await StartAsync(first, key, 100), .. await StartAsync(second, key, 100)];
        api.WaitForLoads(1);
        api.Gate.SetResult();
        Assert.All(await Task.WhenAll(roles), role => Assert.Equal("old", role));
        Assert.Equal(1, api.Loads);
    }

    private static async Task KeepOldValueOutAsync(string loaderUrl, string writerUrl, string key, Func<State, ValueTask<bool>> change)
    {
        var api = new GatedApi();
        using Instance loader = new(loaderUrl, api),
            writer = new(writerUrl, api);
        var slow = loader.RoleAsync(key);
        api.WaitForLoads(1);
        api.Role = "new";
        await change(writer.Request(key));

        // This request starts after the change, so the load that is running is too old for it.
        var later = await StartAsync(loader, key, 1);
        api.Gate.SetResult();
        Assert.Equal(("old", "new", "new"), (await slow, await later[0], await writer.RoleAsync(key)));
        Assert.Equal(2, api.Loads);
    }

    private sealed class GatedEnv(Task gate) : IEnvClient
    {
        public async ValueTask<string> GetAsync(string name, CancellationToken cancellationToken)
        {
            await gate.WaitAsync(cancellationToken);
            return "b";
        }

        public ValueTask SetAsync(string name, string value, CancellationToken cancellationToken) => throw new NotSupportedException();

        public ValueTask<bool> DeleteAsync(string name, CancellationToken cancellationToken) => throw new NotSupportedException();
    }
}
