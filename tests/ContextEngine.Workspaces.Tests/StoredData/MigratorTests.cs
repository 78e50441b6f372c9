using ContextEngine.Runtime;
using ContextEngine.Workspaces.StoredData;

namespace ContextEngine.Workspaces.Tests.StoredData;

public sealed class MigratorTests : IDisposable
{
    private const string Shop = """
        id: { _load: { client: InMemory, key: id } }
        org: { _load: { client: InMemory, key: org } }
        cart:
          _store: { client: KVS, key: "cart:${app.id}" }
          # The note.
          note:
          count: { _state: { type: string } }
        user:
          _store: { client: KVS, key: "user:${app.org}:${app.id}" }
          _load: { client: Db, connection: main, table: users, where: "id = ${app.id}", map: { name: name } }
          name:
          theme:
        coupon: { _store: { client: KVS, key: "cart:${app.id}:coupon" } }
        """;

    private readonly MemoryStore _store = new();
    private readonly Migrations _migrations;

    public MigratorTests() => _migrations = new(_store);

    public void Dispose() => _migrations.Dispose();

    // The columns: the edit, the records before, after the migration, and after the cleanup, and how many are left alone.
    [Theory]
    [InlineData(
        "cart:${app.id}\"",
        "cart:v2:${app.id}\"",
        "cart:1={'note':1} cart:1:coupon=5",
        "cart:1={'note':1} cart:1:coupon=5 cart:v2:1={'note':1}",
        "cart:1:coupon=5 cart:v2:1={'note':1}",
        0
    )]
    [InlineData(
        "cart:${app.id}\"",
        "bag:${app.id}\"",
        "cart:1:ce-stale:app.cart=1",
        "cart:1:ce-stale:app.cart=1",
        "cart:1:ce-stale:app.cart=1",
        0
    )]
    [InlineData(
        "cart:${app.id}\"",
        "bag:${app.id}\"",
        "bag:1={'note':2} cart:1={'note':1}",
        "bag:1={'note':2} cart:1={'note':1}",
        "bag:1={'note':2} cart:1={'note':1}",
        1
    )]
    [InlineData("cart:${app.id}\"", "bag:${app.org}:${app.id}\"", "cart:1={'note':1}", "cart:1={'note':1}", "cart:1={'note':1}", 1)]
    [InlineData("cart:${app.id}\"", "bag:${app.id}\"", "cart:1={oops", "cart:1={oops", "cart:1={oops", 1)]
    [InlineData("user:${app.org}:", "u:${app.org}/", "user:a:b:c={'theme':1}", "user:a:b:c={'theme':1}", "user:a:b:c={'theme':1}", 1)]
    [InlineData("  note:", "  memo:", "cart:1={'note':1}", "cart:1={'note':1,'memo':1}", "cart:1={'memo':1}", 0)]
    [InlineData(
        "  note:",
        "  note: { _store: { key: 'note:${app.id}' } }",
        "cart:1={'note':1}",
        "cart:1={'note':1} note:1=1",
        "note:1=1",
        0
    )]
    [InlineData(
        "string",
        "integer",
        "cart:1={'count':'12'} cart:2={'count':'007'}",
        "cart:1={'count':12} cart:2={'count':'007'}",
        "cart:1={'count':12} cart:2={'count':'007'}",
        1
    )]
    [InlineData(
        "name: name",
        "name: nick",
        "user:a:1={'name':1,'theme':2} user:a:1:ce-stale:app.user=1 user:a:2={'name':1}",
        "user:a:1={'theme':2}",
        "user:a:1={'theme':2}",
        0
    )]
    public async Task A_migration_can_be_repeated_cleaned_up_and_rolled_back(
        string text,
        string edited,
        string before,
        string migrated,
        string cleaned,
        int leftAlone
    )
    {
        var diff = Migrations.Diff(Shop, Shop.Replace(text, edited));
        Fill(before);

        Assert.Equal(leftAlone, LeftAlone(await _migrations.RunAsync(diff, cleansUp: true, isDryRun: true)));
        Assert.Equal(before, $"{_store}");
        for (var run = 0; run < 2; run++)
        {
            Assert.Equal(leftAlone, LeftAlone(await _migrations.RunAsync(diff)));
            Assert.Equal(migrated, $"{_store}");
        }
        await _migrations.RunAsync(diff, cleansUp: true);
        Assert.Equal(cleaned, $"{_store}");
        Assert.Equal(0, await _migrations.RollBackAsync(2) + await _migrations.RollBackAsync(1) + await _migrations.RollBackAsync(0));
        Assert.Equal(before, $"{_store}");
    }

    [Theory]
    [InlineData("bag:1", "cart:1={'note':2}", "bag:1={'note':2}")]
    [InlineData("cart:1", "cart:1={'note':2}", "bag:1={'note':2}")]
    [InlineData("bag:1", "bag:1={'note':2}", "bag:1={'note':2} cart:1={'note':1}")]
    public async Task A_write_just_before_a_change_is_not_lost(string changed, string written, string expected)
    {
        Fill("cart:1={'note':1}");
        _store.BeforeSwap = key =>
        {
            if (key != changed)
                return;
            _store.BeforeSwap = null;
            Fill(written);
        };
        await _migrations.RunAsync(CartToBag(), cleansUp: true);
        Assert.Equal(expected, $"{_store}");
    }

    // The columns: the load of the old and of the new record, the records before and after, and how many are left alone.
    [Theory]
    [InlineData("map: { name: name } }, name:", null, "u:1={'name':1} u:1:cart=[1] u:count=7", "u:1:cart=[1] u:count=7", 2)]
    [InlineData("map: { name: name } }, name:", null, "u:1={'name':1,'set':2}", "u:1={'name':1,'set':2}", 1)]
    [InlineData("pick: name }", "pick: nick }", "u:1=1 u:1:cart=[1]", "u:1:cart=[1]", 1)]
    public async Task Only_what_the_old_load_wrote_is_removed(string old, string now, string before, string after, int leftAlone)
    {
        Fill(before);
        Assert.Equal(leftAlone, LeftAlone(await _migrations.RunAsync(Migrations.Diff(With(old), With(now)), cleansUp: true)));
        Assert.Equal(after, $"{_store}");

        static string With(string load) =>
            "id: { _load: { client: InMemory, key: id } }\n"
            + (
                load is null
                    ? ""
                    : "u: { _store: { client: KVS, key: 'u:${id}' }, _load: { client: Db, connection: main, table: t, " + load + " }"
            );
    }

    [Fact]
    public async Task A_match_with_none_of_the_fields_is_not_moved()
    {
        Fill("cart:1={'note':1} cart:1:lock=1 cart:a:b={'note':2} cart:stats={'hits':1}");
        Assert.Equal(2, LeftAlone(await _migrations.RunAsync(CartToBag(), cleansUp: true)));
        Assert.Equal("bag:1={'note':1} bag:a:b={'note':2} cart:1:lock=1 cart:stats={'hits':1}", $"{_store}");
    }

    [Fact]
    public async Task A_cleanup_removes_a_record_that_has_nothing_to_copy()
    {
        Fill("user:a:1={'name':1}");
        await _migrations.RunAsync(
            Migrations.Diff(Shop, Shop.Replace("\"user:", "\"u:").Replace("name: name", "name: nick")),
            cleansUp: true
        );
        Assert.Empty(_store.Records);
    }

    [Fact]
    public async Task A_rollback_spares_later_writes_and_the_only_copy()
    {
        Fill("cart:1={'note':1} cart:2={'note':2} cart:3={'note':3}");
        await _migrations.RunAsync(CartToBag());
        Fill("bag:1={'note':9}");
        _store.Records.Remove("cart:2");

        Assert.Equal(2, await _migrations.RollBackAsync(0, isDryRun: true));
        Assert.Contains("bag:3", _store.Records.Keys);
        Assert.Equal(2, await _migrations.RollBackAsync(0));
        Assert.Equal("bag:1={'note':9} bag:2={'note':2} cart:1={'note':1} cart:3={'note':3}", $"{_store}");
    }

    [Fact]
    public async Task Each_change_is_in_the_backup_before_it_is_made()
    {
        Fill("cart:1={'note':1} cart:2={'note':2} cart:3={'note':3}");
        var swaps = 0;
        _store.BeforeSwap = key =>
        {
            using var reader = new StreamReader(
                new FileStream(_migrations.Backups[0], FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
            );
            Assert.Contains($"\"key\":\"{key}\",\"after\"", reader.ReadToEnd());
            swaps++;
        };
        await _migrations.RunAsync(CartToBag());
        Assert.Equal(3, swaps);
    }

    [Fact]
    public async Task A_backup_may_be_cut_short_or_saved_on_Windows_but_not_damaged()
    {
        Fill($"cart:1={{'note':'{new string('x', 100_000)}'}} cart:2={{'note':2}}");
        var before = $"{_store}";
        await _migrations.RunAsync(CartToBag());
        var text = File.ReadAllText(_migrations.Backups[0]);

        File.WriteAllText(_migrations.Backups[0], text.Replace("{\"id\":1,", "{oops"));
        Assert.Contains(
            "backup:2 is not a valid change",
            (await Assert.ThrowsAsync<ClientException>(() => _migrations.RollBackAsync(0))).Message
        );
        File.WriteAllText(_migrations.Backups[0], text.Replace("\"version\":1", "\"version\":2"));
        Assert.Contains("version 2", (await Assert.ThrowsAsync<ClientException>(() => _migrations.RollBackAsync(0))).Message);
        Assert.Equal(4, _store.Records.Count);

        File.WriteAllText(_migrations.Backups[0], $"\uFEFF{text.Replace("\n", "\r\n")}{{\"id\":3,\"cli");
        Assert.Equal(0, await _migrations.RollBackAsync(0));
        Assert.Equal(before, $"{_store}");
    }

    private static Analysis.Contracts.SetDiff CartToBag() => Migrations.Diff(Shop, Shop.Replace("cart:${app.id}\"", "bag:${app.id}\""));

    private static long LeftAlone(Migrator migrator) => migrator.Tallies.Values.Sum(tally => tally[StepOutcome.LeftAlone]);

    private void Fill(string records)
    {
        foreach (var record in records.Split(' '))
            _store.Records[record.Split('=')[0]] = record.Split('=')[1].Replace('\'', '"');
    }
}
