using ContextEngine.Clients;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.StoredData;

namespace ContextEngine.Workspaces.Tests.StoredData;

/// <summary>The engine is the judge: it fills the store under a random set, and reads it under an edited one.</summary>
public class MigrationPropertyTests
{
    private static readonly (int A, int B)[] Requests = [(1, 2), (2, 1), (3, 3)];

    [Fact]
    public async Task Every_lost_or_misread_value_is_in_the_plan_and_following_the_plan_loses_nothing()
    {
        var (wrong, repaired) = (0, 0);
        for (var seed = 0; seed < Mutations.Rounds(300); seed++)
        {
            var shop = new RandomShop(new(seed));
            var (before, oldFields) = (
                $"{shop}",
                shop.Fields.ToDictionary(field => field.Id, field => (field.Path, IsLoaded: field.Column is not null))
            );
            for (var edits = 1 + (seed % 2); edits > 0; edits--)
                shop.Edit();
            var diff = Migrations.Diff(before, $"{shop}");
            var store = new MemoryStore();
            var stored = await FillAsync(diff.Before.Set, store, oldFields);
            var original = $"{store}";
            var context =
                $"Seed {seed}:\n{before}\n{shop}\n{string.Join('\n', diff.Migration.Select(entry => $"{string.Join(' ', entry.Keys)}: {entry.Action}"))}\n";

            var unmigrated = await WrongValuesAsync();
            foreach (var (field, culprits) in unmigrated)
                Assert.True(
                    diff.Migration.Exists(entry => entry.Keys.Exists(culprits.Contains)),
                    $"{context}{field} is wrong, but not in the plan."
                );

            using var migrations = new Migrations(store);
            await migrations.RunAsync(diff);
            var migrator = await migrations.RunAsync(diff, cleansUp: true);
            var left = await WrongValuesAsync();
            foreach (var (field, culprits) in left)
            {
                var isReported = diff.Migration.Exists(entry =>
                    entry.Keys.Exists(culprits.Contains) && entry.Steps.Exists(step => migrator.Tallies[step][StepOutcome.LeftAlone] > 0)
                );
                Assert.True(isReported, $"{context}{field} is still wrong in {store}.");
            }
            foreach (var (_, value) in stored.Where(each => !oldFields[each.Key.Id].IsLoaded))
                Assert.True($"{store}".Contains(value), $"{context}{value} is gone from {store}.");

            Assert.True(await migrations.RollBackAsync(1) + await migrations.RollBackAsync(0) == 0, context);
            Assert.Equal(original, $"{store}");
            wrong += Math.Sign(unmigrated.Count);
            repaired += unmigrated.Count > 0 && left.Count == 0 ? 1 : 0;

            // A loaded value must be what an empty store gives, and any other what was stored. Both the field and the one it misreads are to blame.
            async Task<List<(string Field, string[] Culprits)>> WrongValuesAsync()
            {
                List<(string, string[])> found = [];
                foreach (var (request, field) in Requests.SelectMany(_ => shop.Fields, (request, field) => (request, field)))
                {
                    var old = oldFields[field.Id];
                    var isReloaded = old.IsLoaded && field.Column is not null;
                    var expected = isReloaded
                        ? (await StateOf(diff.After.Set, new(), request).GetAsync(field.Path))?.Text
                        : stored[(field.Id, request)];
                    var actual = await StateOf(diff.After.Set, new(store.Records), request).GetAsync(field.Path);
                    var hasOldType = field is { Type: "integer", Column: null } && actual?.Kind == ValueKind.Text;
                    if (actual?.Text != expected || hasOldType)
                        found.Add(
                            (
                                field.Path,
                                [old.Path, .. stored.Where(each => each.Value == actual?.Text).Select(each => oldFields[each.Key.Id].Path)]
                            )
                        );
                }
                return found;
            }
        }
        Assert.InRange(wrong, 100, int.MaxValue);
        Assert.InRange(repaired, 50, int.MaxValue);
    }

    private static async Task<Dictionary<(int Id, (int, int) Request), string>> FillAsync(
        ManifestSet set,
        MemoryStore store,
        Dictionary<int, (string Path, bool IsLoaded)> fields
    )
    {
        var all = Requests
            .SelectMany(_ => fields, (request, field) => (Request: request, Id: field.Key, field.Value.Path, field.Value.IsLoaded))
            .ToList();
        foreach (var (request, id, path, _) in all.Where(each => !each.IsLoaded))
            await StateOf(set, store, request).SetAsync(path, Sources.NumberFor($"{id} {request}"));
        Dictionary<(int, (int, int)), string> stored = [];
        foreach (var (request, id, path, _) in all)
            stored[(id, request)] = (await StateOf(set, store, request).GetAsync(path)).Text;
        return stored;
    }

    private static State StateOf(ManifestSet set, MemoryStore store, (int A, int B) request) =>
        new(
            new ManifestCatalog(set),
            new StateClients
            {
                InMemory = new InMemoryClient([new("a", request.A), new("b", request.B)]),
                Env = new EnvClient(),
                Kvs = store,
                Db = new Sources(),
                Http = new Sources(),
            }
        );

    /// <summary>Answers every question with a value that no other question gets.</summary>
    private sealed class Sources : IDbClient, IHttpClient
    {
        public static Value NumberFor(string question) =>
            $"1{BitConverter.ToUInt32(System.Security.Cryptography.SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(question))):D10}";

        public ValueTask<IReadOnlyList<Value>> GetAsync(
            DbRows rows,
            IReadOnlyList<string> columns,
            CancellationToken cancellationToken = default
        ) => new([Row(columns, $"{rows.Connection} {rows.Table} {string.Join(' ', rows.Where)}")]);

        public ValueTask<Value> GetAsync(
            string url,
            IReadOnlyDictionary<string, string> headers,
            CancellationToken cancellationToken = default
        ) => new(Row(url.Split('?')[1].Split('&'), url));

        public ValueTask SetAsync(DbRows rows, Value values, CancellationToken cancellationToken = default) =>
            throw new NotSupportedException();

        public ValueTask<bool> DeleteAsync(DbRows rows, CancellationToken cancellationToken = default) => throw new NotSupportedException();

        public ValueTask SetAsync(
            string url,
            IReadOnlyDictionary<string, string> headers,
            Value value,
            CancellationToken cancellationToken = default
        ) => throw new NotSupportedException();

        public ValueTask<bool> DeleteAsync(
            string url,
            IReadOnlyDictionary<string, string> headers,
            CancellationToken cancellationToken = default
        ) => throw new NotSupportedException();

        private static Value Row(IEnumerable<string> columns, string question) =>
            Value.Map(columns.Select(column => KeyValuePair.Create(column, NumberFor($"{question} {column}"))));
    }
}
