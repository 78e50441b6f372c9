using System.Diagnostics;
using ContextEngine.Clients;
using ContextEngine.Runtime;
using ContextEngine.Testing;
using ContextEngine.Testing.Servers;
using StackExchange.Redis;

namespace ContextEngine.Benchmarks.Traffic;

/// <summary>What our engine, FusionCache and HybridCache do under concurrent misses, races and outages, on real Redis and PostgreSQL.</summary>
internal sealed class Scenarios(int rounds) : IDisposable
{
    private readonly Source _source = new();
    private bool _isTargetMissed;

    private delegate ICache Start(int redisPort);

    private static int RedisPort => RedisServer.Shared.Port;

    private Start[] Libraries =>
        [
            port => new EngineCache(port, _source),
            port => new FusionPeer(port, _source, hasLocker: false),
            port => new FusionPeer(port, _source, hasLocker: true),
            port => new HybridPeer(port, _source),
        ];

    /// <summary>Prints a Markdown table, and returns whether every target was met.</summary>
    public async Task<bool> RunAsync()
    {
        Console.WriteLine("| scenario | ours | FusionCache | with its locker | HybridCache | target |\n|---|---|---|---|---|---|");
        await RowAsync(
            "200 concurrent requests for one cold key: loads",
            start => LoadsAsync(start, instances: 1),
            "1",
            loads => loads == 1
        );
        await RowAsync("the same over two instances", start => LoadsAsync(start, instances: 2), "1", loads => loads == 1);
        await RowAsync("a key that needs 8 independent loads, in load times (the peers by hand)", EightLoadsAsync, "1.3", ratio =>
            ratio <= 1.3
        );
        await RowAsync("the same for 8 warm records, in round trips", EightRecordsAsync, "1.3", ratio => ratio <= 1.3);
        await RowAsync("the value after a row changes and its key is deleted during a load", RaceAsync, "new", role => role == "new");

        var waits = await HangAsync();
        Print(
            "Redis hangs: the first request, in seconds (we stop waiting at 40)",
            waits.Select(wait => Round(wait[0])),
            "3",
            waits[0][0] <= 3
        );
        Print(
            "the slowest of the next (nine for us, one for the peers)",
            waits.Select(wait => Round(wait[1..].Max())),
            "no wait",
            waits[0][1..].Max() < 0.5
        );

        _source.Dispose();
        var failures = await TenantFailuresAsync();
        Print("30 tenants, 64 concurrent, `max_connections` 100: failed requests", [$"{failures}", "", "", ""], "0", failures == 0);
        return !_isTargetMissed;
    }

    public void Dispose() => _source.Dispose();

    private static string NewKey() => $"traffic:{Guid.NewGuid():N}";

    private static double Round(double number) => Math.Round(number, 2);

    private static async Task<double> SecondsAsync(Func<Task> work)
    {
        var startedAt = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(startedAt).TotalSeconds;
    }

    private static async Task<ICache> ConnectedAsync(Start start, int port)
    {
        var cache = start(port);
        await cache.GetEightAsync(NewKey());
        return cache;
    }

    private static async Task<int> TenantFailuresAsync()
    {
        const int Tenants = 30;
        using var folder = new TempFolder();
        folder.Write("app.yml", "tenant:\nuser: {_load: {client: Db, connection: '${tenant}', table: users, map: {id: id}}}");
        var catalog = new ManifestCatalog(new FileClient(folder.Path));
        var options = new DbClientOptions();
        for (var tenant = 0; tenant < Tenants; tenant++)
            options.Connections[$"t{tenant}"] = PostgresServer.Shared.UrlOf(
                PostgresServer.Shared.CreateDatabase("CREATE VIEW users AS SELECT 1 AS id FROM pg_sleep(0.01)")
            );

        using var db = new DbClient(options);
        var failures = 0;
        await Parallel.ForAsync(0, 1500, new ParallelOptions { MaxDegreeOfParallelism = 64 }, async (_, cancellation) =>
        {
            var inputs = new Dictionary<string, Value> { ["app.tenant"] = $"t{Random.Shared.Next(Tenants)}" };
            try
            {
                await new State(catalog, new() { Db = db }, new() { Inputs = inputs }).GetAsync("app.user", cancellation);
            }
            catch (StateException)
            {
                Interlocked.Increment(ref failures);
            }
        });
        return failures;
    }

    private async Task RowAsync<T>(string scenario, Func<Start, Task<T>> measure, string target, Func<T, bool> meetsTarget)
    {
        var cells = new List<T>();
        foreach (var library in Libraries)
            cells.Add(await measure(library));
        Print(scenario, cells, target, meetsTarget(cells[0]));
    }

    private void Print<T>(string scenario, IEnumerable<T> cells, string target, bool isMet)
    {
        _isTargetMissed |= !isMet;
        Console.WriteLine($"| {scenario} | {string.Join(" | ", cells)} | {target} {(isMet ? "met" : "MISSED")} |");
    }

    private async Task<int> LoadsAsync(Start start, int instances)
    {
        using ICache first = await ConnectedAsync(start, RedisPort),
            second = await ConnectedAsync(start, RedisPort);
        var key = NewKey();
        _source.TakeLoads();
        await Task.WhenAll(Enumerable.Range(0, 200).Select(i => Task.Run(() => (i % instances == 0 ? first : second).GetAsync(key))));
        return _source.TakeLoads();
    }

    private async Task<double> EightLoadsAsync(Start start)
    {
        using var cache = await ConnectedAsync(start, RedisPort);
        var ratios = new List<double>();
        for (var round = 0; round < rounds; round++)
            ratios.Add(
                await SecondsAsync(() => cache.GetEightAsync(NewKey()))
                    / await SecondsAsync(() => _source.LoadByHandAsync(default).AsTask())
            );
        return Round(Result.Median(ratios));
    }

    // Another instance fills Redis, so that a peer cannot answer from its own memory.
    private async Task<double> EightRecordsAsync(Start start)
    {
        using var proxy = new LatencyProxy(RedisPort);
        using ICache writer = await ConnectedAsync(start, RedisPort),
            reader = await ConnectedAsync(start, proxy.Port);
        await using var plain = await ConnectionMultiplexer.ConnectAsync(PeerCache.RedisAt(proxy.Port));
        var ratios = new List<double>();
        for (var round = 0; round < rounds; round++)
        {
            var key = NewKey();
            await writer.GetEightAsync(key);
            var roundTrip = await SecondsAsync(() => plain.GetDatabase().PingAsync());
            _source.TakeLoads();
            ratios.Add(await SecondsAsync(() => reader.GetEightAsync(key)) / roundTrip);
            if (_source.TakeLoads() > 0)
                throw new InvalidOperationException("The records were not warm.");
        }
        return Round(Result.Median(ratios));
    }

    private async Task<string> RaceAsync(Start start)
    {
        using ICache reader = await ConnectedAsync(start, RedisPort),
            writer = await ConnectedAsync(start, RedisPort);
        var (key, idle, deleted) = (NewKey(), _source.AfterRead, Task.CompletedTask);
        _source.SetRole("old");
        _source.AfterRead = async () =>
        {
            _source.AfterRead = idle;
            _source.SetRole("new");
            // A library may make the delete wait for the load.
            await Task.WhenAny(deleted = writer.DeleteAsync(key), Task.Delay(TimeSpan.FromSeconds(1)));
        };
        await reader.GetAsync(key);
        await deleted;
        return await reader.GetAsync(key);
    }

    // The libraries wait side by side, because a peer's request takes half a minute or more.
    private async Task<double[][]> HangAsync()
    {
        using var redis = new RedisServer();
        var caches = await Task.WhenAll(Libraries.Select(start => ConnectedAsync(start, redis.Port)));
        redis.Suspend();
        var waits = await Task.WhenAll(caches.Select(RequestsAsync));
        redis.Resume();
        Array.ForEach(caches, cache => cache.Dispose());
        return waits;

        static async Task<double[]> RequestsAsync(ICache cache)
        {
            var seconds = new double[cache is EngineCache ? 10 : 2];
            for (var i = 0; i < seconds.Length; i++)
                seconds[i] = await SecondsAsync(() => Task.WhenAny(cache.GetAsync(NewKey()), Task.Delay(TimeSpan.FromSeconds(40))));
            return seconds;
        }
    }
}
