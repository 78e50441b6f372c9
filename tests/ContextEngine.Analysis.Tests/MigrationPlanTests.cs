using ContextEngine.Analysis.Contracts;
using ContextEngine.Analysis.Effects;
using ContextEngine.Analysis.Graph;

namespace ContextEngine.Analysis.Tests;

public class MigrationPlanTests
{
    private const string Shop = """
        id: { _load: { client: InMemory, key: id } }
        tenant: { _load: { client: InMemory, key: tenant } }
        env: { _load: { client: Env, map: { prefix: PREFIX } }, prefix: v1 }
        db: { driver: postgres, host: one, password: { _load: { client: Env, map: { x: PASS } } } }
        user:
          _store: { client: KVS, key: "user:${id}" }
          _load: { client: Db, connection: "${db}", table: users, where: "id = ${id}", map: { name: name, team: team_id, email: email, tier: tier } }
          name:
          team:
          tier: free
          theme:
        cart:
          _store: { client: KVS, key: "cart:${id}" }
          # What was picked.
          items:
          count: { _state: { type: string } }
        board: { _store: { client: File, key: "${app.env.prefix}/${app.user.team}.json" } }
        rates: { _store: { client: KVS, key: rates }, _load: { client: File, key: rates.json } }
        copy: { _load: { client: KVS, key: rates } }
        number: { _state: { type: integer }, _load: { client: File, key: n.json } }
        word: { _state: { type: string }, _load: { client: File, key: w.json } }
        alias: { _load: { client: State, key: "${number}" } }
        person: { _load: { client: State, key: "${cart}" } }
        """;

    [Theory]
    [InlineData("name: name,", "name: nick,", false, "Stale Medium user.name: DropStale name")]
    [InlineData(", email: email", "", true, "Stranded Low user.email: DropField email")]
    [InlineData(", tier: tier", "", true, "Stale Medium user.tier:")]
    [InlineData("email: email", "email: email, age: age", false, "")]
    [InlineData("prefix: v1", "prefix: v2", true, "Lost High board: Manual")]
    [InlineData("team: team_id", "team: org_id", true, "Lost High board: Manual; Stale Medium user.team: DropStale team")]
    [InlineData(
        "host: one",
        "host: two",
        false,
        "Lost Medium board: Manual; Stale Medium user.email user.name user.team user.tier: DropStale email DropStale name DropStale team DropStale tier"
    )]
    [InlineData("x: PASS", "x: WORD", true, "")]
    [InlineData("cart:${id}", "basket:${id}", true, "Lost High cart.count cart.items: CopyRecord")]
    [InlineData("cart:${id}", "cart:${tenant}", true, "Lost High cart.count cart.items: Manual items Manual count")]
    [InlineData("  items:", "  lines:", true, "Lost High cart.items: RenameField items")]
    [InlineData("  items:", "  items: { _store: { key: 'items:${app.id}' } }", true, "Lost High cart.items: MoveField items")]
    [InlineData("count: { _state: { type: string", "count: { _state: { type: integer", true, "Stale High cart.count: ConvertType count")]
    [InlineData("${number}", "${word}", true, "")]
    [InlineData("${cart}", "${user}", true, "")]
    [InlineData("key: rates }, _load", "key: prices }, _load", true, "Stranded Low rates: DeleteRecord")]
    public void An_edit_gives_typed_steps(string text, string edited, bool isBreaking, string plan)
    {
        Assert.Contains(text, Shop);
        var diff = Diff(Shop, Shop.Replace(text, edited));
        Assert.Equal((isBreaking, plan), (diff.RecommendedBump == VersionBump.Major, Summarize(diff)));
    }

    [Fact]
    public void Records_that_swap_places_need_a_decision() =>
        Assert.Equal(
            "Lost High a: Manual; Lost High b: Manual",
            Summarize(
                Diff(
                    "a: { _store: { client: KVS, key: x } }\nb: { _store: { client: KVS, key: y } }",
                    "a: { _store: { client: KVS, key: y } }\nb: { _store: { client: KVS, key: x } }"
                )
            )
        );

    [Fact]
    public void A_load_of_another_record_depends_on_its_key()
    {
        var shop = new Fixture(Shop);
        Assert.Contains("app.copy", Impact.Of(shop.Set, [shop.Key("app.rates")]).Select(each => each.Key.Path));
        Assert.Contains(Diff(Shop, Shop.Replace("key: rates }, _load", "key: prices }, _load")).Changes, change =>
            change is { Key: "app.copy", IsBreaking: true }
        );
    }

    [Theory]
    [InlineData("users", "public.users", true, true)]
    [InlineData("public.users", "users", false, true)]
    [InlineData("users", "*.users", true, true)]
    [InlineData("audit.users", "public.users", false, false)]
    [InlineData("users", "public.teams", false, false)]
    public void A_table_without_a_schema_matches_any_schema(string pattern, string table, bool covers, bool overlaps)
    {
        var (wanted, effect) = (new Effect(EffectKind.Select, pattern), new Effect(EffectKind.Select, table));
        Assert.Equal((covers, overlaps), (wanted.Covers(effect), wanted.Overlaps(effect)));
    }

    private static SetDiff Diff(string before, string after) =>
        SetDiff.Of(new Fixture(before).Set, new Fixture(after).Set, new HashSet<string>());

    private static string Summarize(SetDiff diff) =>
        string.Join(
                "; ",
                diff.Migration.Select(entry =>
                    $"{entry.Outcome} {entry.Risk} {string.Join(' ', entry.Keys)}: {string.Join(' ', entry.Steps.Select(step => $"{step.Kind} {step.Field}"))}".TrimEnd()
                )
            )
            .Replace("app.", "");
}
