using System.Text.RegularExpressions;
using ContextEngine.Analysis.Effects;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;

namespace ContextEngine.Analysis.Tests;

/// <summary>Checks on random sets that every client call of a <c>get</c> with empty stores is among the inferred effects.</summary>
public class EffectSoundnessTests
{
    [Theory]
    [InlineData("state")]
    [InlineData("context")]
    public async Task The_engine_accesses_only_the_inferred_effects(string dialect)
    {
        var kinds = new Dictionary<EffectKind, int>();
        for (var seed = 0; seed < Mutations.Rounds(100); seed++)
        {
            var set = SetOf(new(seed), dialect);
            var (table, graph) = (new EffectTable(set), DependencyGraph.Of(set));
            foreach (var key in set.Keys)
            {
                var inferred = table.Of(key).Effects;
                Assert.Equal(inferred, graph.EffectsOf(key).Select(found => found.Effect));
                foreach (var call in await CallsOf(set, key))
                {
                    Assert.True(
                        Array.Exists(inferred, effect => Matches(effect, call)),
                        $"Seed {seed}: {key} makes {call}, beyond {table.Of(key)}."
                    );
                    kinds[call.Kind] = kinds.GetValueOrDefault(call.Kind) + 1;
                }
            }
        }
        Assert.All(Enum.GetValues<EffectKind>().Except([EffectKind.Store]), kind =>
            Assert.InRange(kinds.GetValueOrDefault(kind), 20, int.MaxValue)
        );
    }

    private static bool Matches(Effect effect, Effect call) =>
        effect.Kind == call.Kind && Regex.IsMatch(call.Target, $"^{Regex.Escape(effect.Target).Replace(@"\*", ".*")}$");

    private static ManifestSet SetOf(Random random, string dialect)
    {
        var files = new RandomSet(random, hasErrors: random.Next(4) == 0);
        var texts = RandomSet.Names.Select(name => (Name: name, Text: WithAllClients(files.TextOf(name), random))).ToList();
        if (dialect == "state")
            return new(texts.Select(file => Fixture.Compile($"{file.Name}.yml", file.Text)));
        var text = string.Concat(texts.Select(file => $"{file.Name}:\n  {file.Text.Replace("\n", "\n  ")}\n"))
            .Replace("${k", "${chain.k")
            .Replace("_load", "_get")
            .Replace("_store", "_set")
            .Replace("client:", "store:");
        text = Regex.Replace(text, "store: KVS, key: \"[^\"]*\"", store => random.Next(2) == 0 ? store.Value : "store: Redis");
        text = Regex.Replace(text, "table: \"", table => random.Next(2) == 0 ? table.Value : "key: \"rows.id.");
        return new([Fixture.Compile("app.yml", text)]);
    }

    private static string WithAllClients(string text, Random random) =>
        Regex.Replace(text, "client: (File|KVS), key: \"([^\"]*)\"(, map: \\{)?", block =>
        {
            var (isLoad, storeKey, map) = (block.Groups[1].Value == "File", block.Groups[2].Value, block.Groups[3].Value);
            return random.Next(5) switch
            {
                0 => $"client: HTTP, url: \"https://h{random.Next(99)}.example/{storeKey}\"{map}",
                1 when map.Length > 0 => $"client: Env{map}",
                2 or 3 when map.Length > 0 => $"client: Db, connection: main, table: \"{storeKey}\"{map}",
                4 when !isLoad => $"client: File, key: \"stored-{storeKey}\"",
                _ => block.Value,
            };
        });

    private static async Task<List<Effect>> CallsOf(ManifestSet set, Key key)
    {
        var spy = new Spy();
        var clients = new StateClients
        {
            InMemory = spy,
            Kvs = spy,
            File = spy,
            Http = spy,
            Db = spy,
            Env = spy,
        };
        try
        {
            await new State(new ManifestCatalog(set), clients).GetAsync(key.Path);
        }
        catch (StateException)
        {
            // The calls before the error count too.
        }
        return spy.Calls;
    }

    /// <summary>Records every client call. Its stores are empty, and nearly every load finds a value.</summary>
    private sealed class Spy : IInMemoryClient, IKvsClient, IFileClient, IHttpClient, IDbClient, IEnvClient
    {
        private const string Row = """{ "x": "x", "y": { "z": "yz" }, "z": "z" }""";

        public List<Effect> Calls { get; } = [];

        ValueTask<Value> IInMemoryClient.GetAsync(string key, CancellationToken cancellationToken) =>
            RecordCall(EffectKind.Memory, key, key == "input" ? (Value)"in" : null);

        ValueTask IInMemoryClient.SetAsync(string key, Value value, CancellationToken cancellationToken) => Write($"memory:{key}");

        ValueTask<Value> IKvsClient.GetAsync(string key, CancellationToken cancellationToken) =>
            RecordCall<Value>(EffectKind.Kvs, key, null);

        ValueTask IKvsClient.SetAsync(string key, Value value, TimeSpan? ttl, CancellationToken cancellationToken) => Write($"kvs:{key}");

        ValueTask IKvsClient.UpdateAsync(string key, Func<Value, Value> change, TimeSpan? ttl, CancellationToken cancellationToken) =>
            Write($"kvs:{key}");

        ValueTask<byte[]> IFileClient.GetAsync(string path, CancellationToken cancellationToken) =>
            RecordCall(EffectKind.File, path, JsonAt(path) is { } json ? System.Text.Encoding.UTF8.GetBytes(json) : null);

        ValueTask IFileClient.SetAsync(string path, byte[] content, CancellationToken cancellationToken) => Write($"file:{path}");

        ValueTask IFileClient.UpdateAsync(string path, Func<byte[], byte[]> change, CancellationToken cancellationToken) =>
            Write($"file:{path}");

        ValueTask<Value> IHttpClient.GetAsync(
            string url,
            IReadOnlyDictionary<string, string> headers,
            CancellationToken cancellationToken
        ) =>
            RecordCall(
                EffectKind.Http,
                new Uri(url).Authority,
                JsonAt(new Uri(url).AbsolutePath[1..]) is { } json ? Value.Parse(json) : null
            );

        ValueTask IHttpClient.SetAsync(
            string url,
            IReadOnlyDictionary<string, string> headers,
            Value value,
            CancellationToken cancellationToken
        ) => Write($"http:{new Uri(url).Authority}");

        ValueTask<IReadOnlyList<Value>> IDbClient.GetAsync(
            DbRows rows,
            IReadOnlyList<string> columns,
            CancellationToken cancellationToken
        ) => RecordCall<IReadOnlyList<Value>>(EffectKind.Select, rows.Table, [Value.Parse(Row)]);

        ValueTask<string> IEnvClient.GetAsync(string name, CancellationToken cancellationToken) => RecordCall(EffectKind.Env, name, name);

        public ValueTask<bool> DeleteAsync(string key, CancellationToken cancellationToken = default) => new(Unexpected());

        public ValueTask<bool> DeleteAsync(
            string url,
            IReadOnlyDictionary<string, string> headers,
            CancellationToken cancellationToken = default
        ) => new(Unexpected());

        public ValueTask<bool> DeleteAsync(DbRows rows, CancellationToken cancellationToken = default) => new(Unexpected());

        public ValueTask SetAsync(DbRows rows, Value values, CancellationToken cancellationToken = default) => Write("database");

        public ValueTask SetAsync(string name, string value, CancellationToken cancellationToken = default) => Write("environment");

        public ValueTask<IReadOnlyList<string>> ListAsync(CancellationToken cancellationToken = default) =>
            RecordCall<IReadOnlyList<string>>(EffectKind.Store, "list", []);

        private static string JsonAt(string path) =>
            path.StartsWith("text", StringComparison.Ordinal) ? "\"t\""
            : path.StartsWith("object", StringComparison.Ordinal) ? Row
            : null;

        private ValueTask<T> RecordCall<T>(EffectKind kind, string target, T answer)
        {
            Calls.Add(new(kind, target));
            return new(answer);
        }

        private ValueTask Write(string target)
        {
            Calls.Add(new(EffectKind.Write, target));
            return default;
        }

        private bool Unexpected()
        {
            Calls.Add(new(EffectKind.Write, "a deletion"));
            return false;
        }
    }
}
