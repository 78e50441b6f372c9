using System.Text;
using ContextEngine.Analysis.Graph;
using ContextEngine.Clients;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;

namespace ContextEngine.Analysis.Tests;

/// <summary>Checks on random sets that the engine behaves as the diagnostics predict.</summary>
public class AgreementTests
{
    private const string TooDeep = nameof(StateErrorKind.RecursionLimitExceeded);

    [Fact]
    public async Task With_no_cycle_or_deep_chain_no_get_exceeds_the_limit()
    {
        var acyclic = Sets().Where(each => !each.Codes.Overlaps(["circular-placeholder", "circular-when-cold", "chain-too-deep"])).ToList();
        foreach (var (seed, set, _) in acyclic)
        {
            foreach (var key in set.Keys)
                Assert.True(await Get(Request(set, Cold()), key) != TooDeep, $"Seed {seed}: {key}");
        }
        Assert.InRange(acyclic.Count, 20, int.MaxValue);
    }

    [Fact]
    public async Task A_key_on_a_hard_cycle_always_fails()
    {
        var circular = Sets().Where(each => each.Codes.Contains("circular-placeholder")).ToList();
        foreach (var (seed, set, _) in circular)
        {
            var (graph, clients) = (DependencyGraph.Of(set), Cold());
            var onCycle = set.Keys.Where(key => graph.CycleOf(key) == CycleKind.Hard).ToList();
            Assert.NotEmpty(onCycle);
            for (var round = 0; round < 2; round++)
            {
                foreach (var key in onCycle)
                    Assert.True(IsError(await Get(Request(set, clients), key)), $"Seed {seed}: {key}");
                await StoreEveryLeaf(set, clients);
            }
        }
        Assert.InRange(circular.Count, 20, int.MaxValue);
    }

    [Fact]
    public async Task A_leaf_that_needs_only_leaves_has_one_value_cold_or_warm_and_in_any_order()
    {
        var values = 0;
        foreach (
            var (seed, set, _) in Sets()
                .Where(each => !each.Codes.Overlaps(["circular-placeholder", "circular-when-cold", "chain-too-deep"]))
        )
        {
            var graph = DependencyGraph.Of(set);
            var cold = new Dictionary<Key, string>();
            foreach (var leaf in set.Keys.Where(key => NeedsOnlyLeaves(graph, key)))
                cold[leaf] = await Get(Request(set, Cold()), leaf);
            values += cold.Values.Count(answer => answer[0] == '"');

            var (random, clients, keys) = (new Random(seed), Cold(), set.Keys.ToArray());
            for (var round = 0; round < 2; round++)
            {
                random.Shuffle(keys);
                var state = Request(set, clients);
                foreach (var key in keys)
                {
                    var answer = await Get(state, key);
                    Assert.True(
                        cold.GetValueOrDefault(key, answer) == answer,
                        $"Seed {seed}: {key} is {answer}, and cold {cold.GetValueOrDefault(key)}"
                    );
                }
            }
        }
        Assert.InRange(values, 500, int.MaxValue);
    }

    [Theory]
    [InlineData("client: Mongo, key: k", "unknown-client")]
    [InlineData("client: Env", "unsupported-client")]
    [InlineData("client: KVS", "missing-config")]
    [InlineData("client: KVS, key: k, ttl: soon", "invalid-value")]
    public async Task An_invalid_store_fails_set_and_fails_get_unless_a_load_returns_a_value(string store, string code)
    {
        var fixture = new Fixture(
            $$"""
            loaded:
              _store: &store { {{store}} }
              _load: { client: InMemory, key: input }
            stored:
              _store: *store
            """
        );
        var state = Request(fixture.Set, Cold());

        Assert.Contains(Checks.Of(fixture.Set), diagnostic => diagnostic.Code == code);
        Assert.Equal("\"in\"", await Get(state, fixture.Key("app.loaded")));
        Assert.Equal(nameof(StateErrorKind.StoreFailed), await Get(state, fixture.Key("app.stored")));
        Assert.Equal(nameof(StateErrorKind.StoreFailed), await Answer(async () => $"{await state.SetAsync("app.loaded", "new")}"));
    }

    private static IEnumerable<(int Seed, ManifestSet Set, HashSet<string> Codes)> Sets() =>
        from seed in Enumerable.Range(0, Mutations.Rounds(150))
        let set = new RandomSet(new(seed), hasErrors: false).Compile()
        select (seed, set, Checks.Of(set).Select(diagnostic => diagnostic.Code).ToHashSet());

    private static bool NeedsOnlyLeaves(DependencyGraph graph, Key key) =>
        key.IsLeaf && graph.DependenciesOf(key).All(step => NeedsOnlyLeaves(graph, step.To));

    private static StateClients Cold() =>
        new()
        {
            InMemory = new InMemoryClient(new Dictionary<string, Value> { ["input"] = "in" }),
            Kvs = new EmbeddedKvsClient(),
            File = new AnyFile(),
        };

    private static State Request(ManifestSet set, StateClients clients) => new(new ManifestCatalog(set), clients);

    private static bool IsError(string answer) => Enum.GetNames<StateErrorKind>().Contains(answer);

    private static Task<string> Get(State state, Key key) => Answer(async () => (await state.GetAsync(key.Path))?.ToString() ?? "miss");

    private static async Task StoreEveryLeaf(ManifestSet set, StateClients clients)
    {
        foreach (var leaf in set.Keys.Where(key => key.IsLeaf).Reverse())
            await Answer(async () => $"{await Request(set, clients).SetAsync(leaf.Path, "stored")}");
    }

    private static async Task<string> Answer(Func<Task<string>> operation)
    {
        try
        {
            return await operation();
        }
        catch (StateException error)
        {
            return error.Kind.ToString();
        }
    }

    /// <summary>A file client that has a file at nearly every path, with content derived from the path.</summary>
    private sealed class AnyFile : IFileClient
    {
        public ValueTask<byte[]> GetAsync(string path, CancellationToken cancellationToken = default)
        {
            var id = path.Aggregate(7, (hash, character) => ((hash * 31) + character) % 9973);
            var json = path[0] == 't' ? $"\"t{id}\"" : $$"""{ "x": "x{{id}}", "y": { "z": "yz{{id}}" }, "z": "z{{id}}" }""";
            return new(id % 11 == 0 ? null : Encoding.UTF8.GetBytes(json));
        }

        public ValueTask SetAsync(string path, byte[] content, CancellationToken cancellationToken = default) =>
            throw new NotSupportedException();

        public ValueTask<bool> DeleteAsync(string path, CancellationToken cancellationToken = default) => throw new NotSupportedException();

        public ValueTask UpdateAsync(string path, Func<byte[], byte[]> change, CancellationToken cancellationToken = default) =>
            throw new NotSupportedException();

        public ValueTask<IReadOnlyList<string>> ListAsync(CancellationToken cancellationToken = default) =>
            throw new NotSupportedException();
    }
}
