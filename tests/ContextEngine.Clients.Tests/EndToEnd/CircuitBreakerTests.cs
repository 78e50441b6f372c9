using System.Diagnostics.Metrics;
using StackExchange.Redis;

namespace ContextEngine.Clients.Tests.EndToEnd;

public sealed class CircuitBreakerTests
{
    private readonly string _key = NewKey();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task After_one_timeout_reads_go_to_the_source_and_writes_fail_until_redis_answers(bool connected)
    {
        using var proxy = new FaultyProxy(RedisServer.Shared.Port);
        using var instance = new Instance(RedisServer.UrlAt(proxy.Port), GatedApi.Open("loaded"));
        if (connected)
            await instance.Redis.GetAsync(_key);
        proxy.Mode = ProxyMode.Hang;
        instance.Options = new() { Trace = true };
        Assert.StartsWith("The call timed out after 2.5 s.", await WarningAsync(instance, _key));
        await ExpectOpenAsync(instance, _key);
        Assert.True(OpenCircuits() >= 1);

        proxy.Mode = ProxyMode.Pass;
        await ExpectRecoveryAsync(instance, _key);
    }

    [Fact]
    public async Task A_cancelled_call_causes_no_probe_that_others_would_wait_for()
    {
        using var server = new RedisServer();
        using var client = new RedisClient(server.Url);
        await client.SetAsync("a", 1);
        server.Run("config", "resetstat");
        for (var i = 0; i < 20; i++)
        {
            using var cancellation = new CancellationTokenSource();
            Task cancelled = client.GetAsync("a", cancellation.Token).AsTask();
            await cancellation.CancelAsync();
            await cancelled.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            Assert.Equal(1, await client.GetAsync("a"));
        }
        Assert.DoesNotContain("cmdstat_exists", server.Run("info", "commandstats"));
    }

    [Fact]
    public async Task A_cluster_node_that_hangs_is_skipped_while_the_others_are_used()
    {
        using var cluster = new RedisCluster();
        using var instance = new Instance(cluster.Nodes[0].Url, GatedApi.Open("loaded"));
        // Slots 15495 and 3300 are on the last and the first node.
        await Task.WhenAll(instance.RoleAsync("a"), instance.RoleAsync("b"));
        cluster.Nodes[2].Suspend();
        try
        {
            instance.Options = new() { Trace = true };
            Assert.StartsWith("The call timed out", await WarningAsync(instance, "a"));
            await ExpectOpenAsync(instance, "a");
            Assert.True(await instance.Request("b").DeleteAsync("app.user"));
        }
        finally
        {
            cluster.Nodes[2].Resume();
        }
        await ExpectRecoveryAsync(instance, "a");
    }

    [Fact]
    public async Task The_applications_own_connection_has_a_circuit_too()
    {
        using var server = new RedisServer();
        using var connection = await ConnectionMultiplexer.ConnectAsync(
            new ConfigurationOptions
            {
                EndPoints = { { TestServer.Host, server.Port } },
                Password = TestServer.Password,
                ConnectTimeout = 90_000,
                AsyncTimeout = 90_000,
            }
        );
        using var instance = new Instance(new RedisClient(connection), GatedApi.Open("loaded")) { Options = new() { Trace = true } };
        server.Suspend();
        try
        {
            await WarningAsync(instance, _key);
            await ExpectOpenAsync(instance, _key);
        }
        finally
        {
            server.Resume();
        }
        await ExpectRecoveryAsync(instance, _key);
    }

    private static async Task<string> WarningAsync(Instance instance, string key)
    {
        var state = instance.Request(key);
        Assert.Equal("loaded", await state.GetAsync<string>("app.user.role").AsTask().WaitAsync(Wait.Limit));
        return Assert.Single(state.TakeTrace(), step => step.Action == TraceActions.Warning).Message;
    }

    // Without a timeout, a call that waited for the server would never return.
    private static async Task ExpectOpenAsync(Instance instance, string key)
    {
        Wait.Until(() => instance.Redis.IsCircuitOpen, () => "The circuit did not open.");
        instance.Options = new() { Trace = true, Timeout = Timeout.InfiniteTimeSpan };
        for (var i = 0; i < 10; i++)
            Assert.Contains("has stopped answering, so it is skipped", await WarningAsync(instance, key));
        foreach (
            var write in new[]
            {
                instance.Request(key).SetAsync("app.user.note", 1).AsTask(),
                instance.Request(key).DeleteAsync("app.user").AsTask(),
            }
        )
            Assert.Equal(StateErrorKind.StoreFailed, (await Assert.ThrowsAsync<StateException>(() => write.WaitAsync(Wait.Limit))).Kind);
    }

    private static async Task ExpectRecoveryAsync(Instance instance, string key)
    {
        Wait.Until(() => !instance.Redis.IsCircuitOpen, () => "The circuit did not close.");
        Assert.True(await instance.Request(key).SetAsync("app.user.note", 1).AsTask().WaitAsync(Wait.Limit));
    }

    private static int OpenCircuits()
    {
        var count = 0;
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, self) =>
        {
            if (instrument.Name == "context_engine.redis.open_circuits")
                self.EnableMeasurementEvents(instrument);
        };
        listener.SetMeasurementEventCallback<int>((_, value, _, _) => count = value);
        listener.Start();
        listener.RecordObservableInstruments();
        return count;
    }
}
