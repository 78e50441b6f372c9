using System.Text;
using ContextEngine.Testing.Servers;

namespace ContextEngine.Runtime.Tests;

/// <summary>Random manifests give the same values, errors and traces whether keys resolve serially or with randomly delayed calls.</summary>
public class ParallelPropertyTests
{
    private const int Seeds = 400;

    [Fact]
    public async Task Parallel_resolution_equals_serial_resolution()
    {
        var outcomes = new HashSet<string>();
        for (var seed = 0; seed < Seeds; seed++)
        {
            var (manifest, keys) = Generate(new(seed));
            using var app = new Service(manifest);
            foreach (var key in keys.Take(3))
            {
                var serial = await RunAsync(app, key, maxConcurrency: 1, seed);
                var parallel = await RunAsync(app, key, maxConcurrency: 2 + (seed % 15), seed).WaitAsync(Wait.Limit);
                Assert.True(
                    serial.Report == parallel.Report,
                    $"Seed {seed}, {key}\n{manifest}\nSerial:\n{serial.Report}\nParallel:\n{parallel.Report}"
                );
                outcomes.Add(serial.Outcome);
            }
        }
        Assert.Superset(new HashSet<string> { "value", "RecursionLimitExceeded", "LoadFailed", "UnresolvedPlaceholder" }, outcomes);
    }

    // In these manifests, branches that are abandoned after a cycle run into further cycles.
    [Theory]
    [InlineData(167)]
    [InlineData(1126)]
    [InlineData(1508)]
    [InlineData(4088)]
    public async Task Nested_cycles_are_an_error_and_never_a_deadlock(int seed)
    {
        using var app = new Service(Generate(new(seed)).Manifest);
        for (var round = 0; round < 100; round++)
        {
            var (outcome, _) = await RunAsync(app, "app", maxConcurrency: 2 + (round % 15), seed: round).WaitAsync(Wait.Limit);
            Assert.Equal("RecursionLimitExceeded", outcome);
        }
    }

    [Fact]
    public async Task A_chain_is_too_long_exactly_if_it_is_for_the_serial_engine()
    {
        var chain = string.Concat(Enumerable.Range(0, 25).Select(i => $"k{i}: ${{k{i + 1}}}\n"));
        using var app = new Service(
            chain
                + """
                k25: end
                slow: {_load: {client: HTTP, url: slow}}
                late_short: {_load: {client: HTTP, url: "${slow}", map: {a: a}}, a: "${app.k12}"}
                late_long: {_load: {client: HTTP, url: "${slow}", map: {a: a}}, a: "${app.k0}"}
                fits: ["${late_short}", "${k0}"]
                too_long: ["${late_long}", "${k12}"]
                """
        );
        foreach (var (key, outcome) in new[] { ("app.fits", "value"), ("app.too_long", "RecursionLimitExceeded") })
        {
            var parallel = await RunAsync(app, key, maxConcurrency: 16, seed: 1);
            Assert.Equal((outcome, (await RunAsync(app, key, maxConcurrency: 1, seed: 1)).Report), parallel);
        }
    }

    // A cold request and then a warm one, with everything that a caller can see of them.
    private static async Task<(string Outcome, string Report)> RunAsync(Service app, string key, int maxConcurrency, int seed)
    {
        var clients = new FakeClients { Respond = Respond };
        var delays = new Random(seed);
        if (maxConcurrency > 1)
        {
            clients.OnCall = (_, _) => DelayAsync(delays);
            clients.OnUpdated = () => DelayAsync(delays);
        }
        var report = new StringBuilder();
        var outcome = "value";
        for (var request = 0; request < 2 && outcome == "value"; request++)
        {
            var all = seed % 2 == 0 ? clients.All : clients.All with { Kvs = clients.Kvs };
            var state = new State(
                app.Catalog,
                all,
                new()
                {
                    MaxConcurrency = maxConcurrency,
                    Trace = true,
                    Timeout = Timeout.InfiniteTimeSpan,
                }
            );
            clients.Calls.Clear();
            try
            {
                report.AppendLine(Sorted(await state.GetAsync(key)));
            }
            catch (StateException error)
            {
                outcome = $"{error.Kind}";
                report.AppendLine(error.Message);
            }
            foreach (var step in state.TakeTrace())
                report.AppendLine(string.Join(' ', step.Depth, step.Key, step.Action, step.Target, step.Outcome, step.Message));
            Assert.Distinct(clients.Calls.Where(call => call.StartsWith("http", StringComparison.Ordinal)));
        }
        return (outcome, report.ToString());
    }

    private static async Task DelayAsync(Random random)
    {
        int turns;
        lock (random)
            turns = random.Next(4) == 0 ? 0 : random.Next(40);
        for (; turns > 0; turns--)
            await Task.Yield();
    }

    // The order of a record's fields is that of the writes, and is no part of a value.
    private static string Sorted(Value value) =>
        value?.Kind switch
        {
            ValueKind.Map =>
                $"{{{string.Join(", ", value.Fields.OrderBy(field => field.Key).Select(field => $"{field.Key}: {Sorted(field.Value)}"))}}}",
            ValueKind.List => $"[{string.Join(", ", value.Items.Select(Sorted))}]",
            _ => $"{value}",
        };

    private static Value Respond(string url)
    {
        var digest = $"{url.Aggregate(7, (hash, character) => ((hash * 31) + character) % 9973)}";
        return url.Split('/')[0] switch
        {
            "absent" => null,
            "down" => "fail",
            "row" => Service.Json($"{{'a':'a{digest}','b':'b{digest}','c':null}}"),
            _ => digest,
        };
    }

    private static (string Manifest, List<string> Keys) Generate(Random random)
    {
        var lines = new List<string>();
        var leaves = new List<string>();
        var keys = new List<string>();
        var count = random.Next(4, 14);
        var faultRate = random.Next(3) == 0 ? 12 : 1000;
        for (var i = 0; i < count; i++)
        {
            var name = $"k{i}";
            string[] added = [name];
            var definition = random.Next(8) switch
            {
                0 => $"'{Template()}'",
                1 => $"{{_load: {Load("value")}}}",
                2 => $"{{_load: {Load("value")}, _store: {Store(name)}}}",
                3 => $"{{_load: {Load("absent")}, _state: {{default: '{Template()}'}}}}",
                4 => Branch(
                    $"_store: {Store(name)}, _load: {Load("row", ", map: {a: a, b: b, c: c}")}, a: null, b: null, c: '{Template()}'"
                ),
                5 => Branch($"_store: {Store(name)}, a: {{_load: {Load("value")}}}, b: {{_load: {Load("value")}}}, c: '{Template()}'"),
                6 => Branch(
                    $"_load: {Load("row")}, a: {{_store: {Store(name + "a")}}}, b: {{_store: {Store(name + "b")}}}, c: '{Template()}'"
                ),
                _ => $"{{_load: {{client: State, key: '{Template()}'}}}}",
            };
            lines.Add($"{name}: {definition}");
            leaves.AddRange(added);
            keys.Insert(0, $"app.{name}");

            string Branch(string body)
            {
                added = [$"{name}.a", $"{name}.b", $"{name}.c"];
                return $"{{{body}}}";
            }
        }
        lines.Add($"all: '{Template()}{Template()}'\nloop: '{Template()}${{app.all}}'\nnothing:");
        return (string.Join('\n', lines), ["app.all", "app", .. keys]);

        bool IsFault() => random.Next(faultRate) == 0;

        string Placeholder() =>
            IsFault() ? $"${{app.{(random.Next(3) == 0 ? "nothing" : "loop")}}}"
            : leaves.Count == 0 ? ""
            : $"${{app.{leaves[random.Next(leaves.Count)]}}}";

        string Template() => "t" + string.Concat(Enumerable.Range(0, random.Next(4)).Select(_ => Placeholder()));

        string Load(string kind, string map = "") =>
            $"{{client: HTTP, url: '{(IsFault() ? "down" : kind)}/{random.Next()}/{Template()}'{map}}}";

        string Store(string name) => $"{{client: {(random.Next(4) == 0 ? "InMemory" : "KVS")}, key: '{name}:{Template()}'}}";
    }
}
