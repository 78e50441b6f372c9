using ContextEngine.Analysis.Contracts;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Tests;

public class DiffTests
{
    private const string Shop = """
        id: { _store: { client: InMemory, key: id } }
        tenant: { _store: { client: InMemory, key: tenant } }
        prefix: v1
        user:
          _store: { client: KVS, key: "${prefix}:user:${id}", ttl: 600 }
          _load: { client: Db, connection: main, table: users, where: "id = ${id}", map: { name: full_name, age: age } }
          name: { _state: { type: string } }
          age: 0
        cart:
          _store: { client: KVS, key: "cart:${id}" }
          items: { _state: { type: list } }
        region: { _load: { client: Env, map: { name: REGION } }, name: }
        title: "Hello ${app.user.name}"
        """;

    // `*` marks a breaking change.
    [Theory]
    [InlineData("prefix: v1", "prefix: v1\nmotto: Hi", "Minor", "Added motto", "")]
    [InlineData("title: \"Hello ${app.user.name}\"", "", "Major", "*Removed title", "")]
    [InlineData("title:", "heading:", "Major", "*Renamed heading", "")]
    [InlineData("title:", "# Words.\ntitle:", "Patch", "Description title", "")]
    [InlineData("Hello", "Hi", "Patch", "Default title", "")]
    [InlineData("age: 0", "age: { _state: { type: integer } }", "Major", "*Default user.age", "")]
    [InlineData("type: string", "type: integer", "Major", "*Type user.name", "Stale Medium user.name")]
    [InlineData("type: list", "type: map", "Major", "*Type cart.items", "Stale High cart.items")]
    [InlineData("type: list", "type: list, deprecated: Gone.", "Minor", "Deprecation cart.items", "")]
    [InlineData("type: list", "type: list, secret: true", "Patch", "Secret cart.items", "")]
    [InlineData("ttl: 600", "ttl: 60", "Patch", "Ttl user, Ttl user.age, Ttl user.name", "")]
    [InlineData("cart:${id}\"", "cart:${id}\", ttl: 5", "Patch", "Ttl cart, Ttl cart.items", "Expiring High cart.items")]
    [InlineData("full_name", "nick", "Patch", "Source user.name", "Stale Medium user.name")]
    [InlineData(
        "connection: main",
        "connection: spare",
        "Patch",
        "Source user, Source user.age, Source user.name",
        "Stale Medium user.age user.name"
    )]
    [InlineData("REGION", "AREA", "Major", "*Source region.name, Effects region, Effects region.name", "")]
    [InlineData("cart:${id}", "basket:${id}", "Major", "*Address cart, *Address cart.items, Effects cart.items", "Lost High cart.items")]
    [InlineData(
        "cart:${id}",
        "cart:${tenant}",
        "Major",
        "*Address cart, *Address cart.items, *Inputs cart.items, Effects cart.items",
        "Lost High cart.items"
    )]
    [InlineData("items:", "lines:", "Major", "*Removed cart.items, Added cart.lines", "Lost High cart.items")]
    [InlineData("cart:\n", "basket:\n", "Major", "*Renamed basket, *Renamed basket.items", "")]
    [InlineData(
        "v1",
        "v2",
        "Major",
        "*Address user, *Address user.age, *Address user.name, Default prefix",
        "Stranded Low user.age user.name"
    )]
    public void An_edit_shows_in_every_key_that_it_changes(string text, string edited, string advice, string changes, string plan) =>
        Assert.Equal((advice, changes, plan), Summarize(Shop, Shop.Replace(text, edited)));

    [Fact]
    public void The_placeholders_that_follow_a_rename_change_nothing() =>
        Assert.Equal(("Major", "*Renamed member", ""), Summarize(Shop, Shop.Replace("${id}", "${member}").Replace("id: {", "member: {")));

    [Fact]
    public void A_renamed_field_moves_within_its_record() =>
        Assert.Equal(
            ("Major", "*Renamed user.years, *Address user.years", "Stranded Low user.age"),
            Summarize(Shop, Shop.Replace("age: age", "years: age").Replace("age: 0", "years: 0"))
        );

    [Theory]
    [InlineData("a:\nb: { _store: { client: KVS, key: 'k:${a}' } }", "c:\nb: { _store: { client: KVS, key: 'k:${c}' } }")]
    [InlineData("a: 1\nb: 1", "c: 1\nd: 1")]
    [InlineData("# Dark mode.\na: false", "# Exports.\nb: false")]
    public void Keys_that_are_only_somewhat_alike_are_not_a_rename(string before, string after) =>
        Assert.DoesNotContain(Diff(before, after).Changes, change => change.Kind == ChangeKind.Renamed);

    [Fact]
    public void Equivalent_syntax_is_not_a_change() =>
        Assert.Empty(
            Diff(
                "id: 0x10\nu: { _store: { client: KVS, key: 'u:${id}' }, _load: { client: HTTP, url: u, headers: { A: 1, B: 2 } }, x: }",
                "_bases: &store\n  client: kvs\n  key: u:$<app.id>\nu:\n  x: null\n  _load: { headers: { B: 2, A: 1 }, url: \"u\", client: Http }\n  _store: *store\nid: 16"
            ).Changes
        );

    [Theory]
    [InlineData("a = 1 AND b = 'x  y'", @" a  =  1\n  AND b = 'x  y'\n", false)]
    [InlineData("b = 'it''s  y'", "b = 'it''s y'", true)]
    [InlineData(@"a = 1 -- one\nAND b = 2", "a = 1 -- one AND b = 2", true)]
    public void Spaces_in_a_where_are_a_change_only_in_quotes_or_with_comments(string before, string after, bool isChange)
    {
        const string Manifest = """u: { _load: { client: Db, connection: main, table: t, where: "WHERE", pick: a } }""";
        Assert.Equal(isChange, Diff(Manifest.Replace("WHERE", before), Manifest.Replace("WHERE", after)).Changes.Count > 0);
    }

    [Fact]
    public void In_the_context_dialect_a_rename_moves_a_record_without_a_store_key() =>
        Assert.Equal(
            ("Major", "*Renamed b, *Renamed b.x, *Address b.x, Effects b.x", "Lost High a.x"),
            Summarize("a: { _set: { store: Redis }, x: }", "b: { _set: { store: KVS }, x: }")
        );

    [Fact]
    public void A_random_set_equals_itself_and_an_edit_is_seen_both_ways()
    {
        var edits = 0;
        for (var seed = 0; seed < Mutations.Rounds(60); seed++)
        {
            var random = new Random(seed);
            var files = new RandomSet(random, hasErrors: seed % 2 == 0);
            var before = files.Compile();
            Assert.Equal(("None", "", ""), Summarize(Diff(before, files.Compile())));
            files.RegenerateKey(random);
            var (forward, backward) = (Diff(before, files.Compile()), Diff(files.Compile(), before));
            Assert.True(
                forward.Changes.Count > 0 == backward.Changes.Count > 0 && (forward.Changes.Count > 0 || forward.Migration.Count == 0),
                $"Seed {seed}"
            );
            edits += Math.Sign(forward.Changes.Count);
        }
        Assert.InRange(edits, 30, int.MaxValue);
    }

    private static SetDiff Diff(string before, string after) => Diff(new Fixture(before).Set, new Fixture(after).Set);

    private static SetDiff Diff(ManifestSet before, ManifestSet after) => SetDiff.Of(before, after, new HashSet<string>());

    private static (string, string, string) Summarize(string before, string after) => Summarize(Diff(before, after));

    private static (string, string, string) Summarize(SetDiff diff) =>
        (
            $"{diff.RecommendedBump}",
            string.Join(", ", diff.Changes.Select(change => $"{(change.IsBreaking ? "*" : "")}{change.Kind} {change.Key}"))
                .Replace("app.", ""),
            string.Join(", ", diff.Migration.Select(step => $"{step.Outcome} {step.Risk} {string.Join(' ', step.Keys)}"))
                .Replace("app.", "")
        );
}
