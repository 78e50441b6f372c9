using ContextEngine.Analysis.Effects;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Tests;

public class EffectTests
{
    [Theory]
    [InlineData("a: 1", "none")]
    [InlineData("a: { _load: { client: Db, connection: c, table: 't_${id}', map: { x: x } } }", "select<t_*> memory<header.user>")]
    [InlineData("a: { _load: { client: Db, connection: c, table: t, where: 'id in (SELECT 1)', map: { x: x } } }", "select<*, t>")]
    [InlineData("a: { _load: { client: Db, connection: c, table: t, where: \"kind = 'select'\", map: { x: x } } }", "select<t>")]
    [InlineData("a: { _load: { client: Env, map: { x: B, y: A, z: A } } }", "env<A, B>")]
    [InlineData("a: { _load: { client: HTTP, url: 'https://me:hun/ter2@API.example:81/x?token=t' } }", "http<api.example:81>")]
    [InlineData("a: { _load: { client: HTTP, url: 'https://${id}.example/x' } }", "http<*.example> memory<header.user>")]
    [InlineData("a: { _load: { client: HTTP, url: '${id}/go?to=https://b.example' } }", "http<*> memory<header.user>")]
    [InlineData("a: { _store: { client: KVS, key: ' a,b<c>${id}${id}' } }", "kvs<*a*b*c*> memory<header.user>")]
    [InlineData("a: { _store: { client: KVS, key: k }, _load: { client: File, key: f } }", "kvs<k> file<f> write<kvs:k>")]
    [InlineData("a: { _store: { client: KVS, key: k }, _load: { client: State, key: '${app.id}' } }", "memory<header.user>")]
    [InlineData("a: { _load: { client: File, key: f }, x: { _load: { client: KVS, key: k } } }", "file<f>")]
    [InlineData("a: { x: { _load: { client: KVS, key: k } }, y: '${app.id}' }", "kvs<k> memory<header.user>")]
    [InlineData("a: '${b}'\nb: { _load: { client: File, key: 'f${a}' } }", "file<f*>")]
    public void A_key_has_the_effects_of_all_its_dependencies(string text, string expected) =>
        AssertEffects($"{text}\nid: {{ _load: {{ client: InMemory, key: header.user }} }}", "app.a", expected);

    [Theory]
    [InlineData("a: { _set: { store: Redis }, x: , y: }", "kvs<a.x, a.y>")]
    [InlineData("a: { _get: { store: ShopDb, connection: c, key: users.id.1, map: { x: x } }, x: }", "select<users>")]
    [InlineData("a: { _set: { store: Vault }, _get: { store: Memory, key: m } }", "memory<m> store<Vault> write<store:Vault>")]
    public void A_key_has_effects_in_the_context_dialect_too(string text, string expected) => AssertEffects(text, "a", expected);

    [Theory]
    [InlineData("user:*", "user:7", true, true)]
    [InlineData("user:7", "user:*", false, true)]
    [InlineData("*", "a*b", true, true)]
    [InlineData("a*a", "a", false, false)]
    [InlineData("a*b*c", "a*c*b*c", true, true)]
    [InlineData("user:*", "*:name", false, true)]
    [InlineData("user:*", "team:*", false, false)]
    public void A_star_matches_any_text(string first, string second, bool covers, bool overlaps)
    {
        var (a, b) = (new Effect(EffectKind.Kvs, first), new Effect(EffectKind.Kvs, second));
        Assert.Equal((covers, overlaps, overlaps), (a.Covers(b), a.Overlaps(b), b.Overlaps(a)));
        Assert.False(a.Overlaps(b with { Kind = EffectKind.File }));
    }

    [Fact]
    public void An_undeclared_effect_is_reported_with_its_chain()
    {
        var found = Checks.Expect(
            """
            # db.yml
            host: { _load: { client: Env, map: { name: DB_HOST } }, name: }
            url: "db://${db.host.name}"
            # app.yml
            # effect: file<*>
            # effect: kvs<a, b> # why
            page: { _load: { client: File, key: "${db.url}" } }
            ^^^^ undeclared-effect
            # effect: env<DB_*>
            fine: ${db.url}
            """
        )[0];

        Assert.EndsWith(
            "`env<DB_HOST>`, which its effect comment does not allow. It comes from app.page → db.url → db.host.name.",
            found.Message
        );
        Assert.Equal(
            ["app.yml:2", "db.yml:1", "db.yml:0", "app.yml:0"],
            found.Related.Select(link => $"{link.Location.Path}:{link.Location.Start.Line}")
        );
    }

    [Fact]
    public void The_comment_of_a_file_reports_each_effect_once_at_its_cause() =>
        Checks.Expect(
            """
            # other.yml
            x: { _load: { client: KVS, key: x } }
            # app.yml
            # effect: file<a>

            first: ${app.user.x}${other.x}
            ^^^^^ undeclared-effect
            second: ${other.x}
            user:
            ^^^^ undeclared-effect
              _load: { client: File, key: b }
              x:
            """
        );

    [Fact]
    public void An_invalid_or_misplaced_comment_is_reported() =>
        Checks.Expect(
            """
            # effect: selct<users>
                      ^^^^^ invalid-effect-comment
            a: { _load: { client: File, key: a } } # effect: none
                                                   ^^^^^^^^^^^^^^ invalid-effect-comment
            # effect: env<A kvs<b>
                      ^^^ invalid-effect-comment
            b: 1 # effect: pages load faster
            # effect: write<user:*>
                      ^^^^^^^^^^^^^ invalid-effect-comment
            c: 1
            # effect:
            ^^^^^^^^^ invalid-effect-comment
            d: 1
            """
        );

    [Theory]
    [InlineData("env<V*>", null)]
    [InlineData("env<V0, V1*, V2*, V3*, V4*, V5*, V6*, V7*, V8*, V9*>", null)]
    [InlineData("env<V1*, V2*, V3*, V4*, V5*, V6*, V7*, V8*, V9*>", "V0")]
    [InlineData("env<V0, V1*, V2*, V3*, V4*, V5*, V6*, V7*, V8*, V9*0, V*1, V*2, V*3, V*4, V*5, V*6, V*7, V*8, V9>", "V99")]
    public void A_comment_is_checked_exactly_however_many_targets_there_are(string declared, string undeclared)
    {
        var map = string.Join(", ", Enumerable.Range(0, 3 * EffectSet.MaxTargets).Select(i => $"v{i}: V{i}"));
        var fixture = new Fixture($"all: {{ _load: {{ client: Env, map: {{ {map} }} }} }}\n# effect: {declared}\na: ${{all}}");

        Assert.Equal("env<*>", $"{new EffectTable(fixture.Set).Of(fixture.Key("app.a"))}");
        Assert.Equal(3 * EffectSet.MaxTargets, DependencyGraph.Of(fixture.Set).EffectsOf(fixture.Key("app.a")).Length);
        Assert.Equal(
            undeclared is null ? [] : [$"`app.a` may access `env<{undeclared}>`"],
            Checks.Of(fixture.Set).Select(found => found.Message.Split(',')[0])
        );
    }

    [Fact]
    public void A_cycle_of_50_000_keys_shares_one_effect_set()
    {
        const int Count = 50_000;
        var keys = Enumerable.Range(1, Count - 1).Select(i => $"# effect: file<f*, other{i}>\nk{i}: ${{k{(i + 1) % Count}}}\n");
        var set = new ManifestSet([
            Fixture.Compile("app.yml", "# effect: none\nk0: { _load: { client: File, key: 'f${k1}' } }\n" + string.Concat(keys)),
        ]);
        var table = new EffectTable(set);

        Assert.Equal("file<f*>", $"{Assert.Single(set.Keys.Select(table.Of).Distinct())}");
        Assert.Single(Checks.Of(set), found => found.Code == "undeclared-effect");
    }

    [Theory]
    [InlineData("kvs<k{0}:*>", 1000)]
    [InlineData("kvs<k*, spare{0}>", 0)]
    public void Each_key_of_a_long_cycle_may_have_a_comment_and_an_effect_of_its_own(string declared, int expectedCount)
    {
        const int Count = 10_000;
        var keys = Enumerable
            .Range(0, Count)
            .Select(i =>
                $"# effect: {declared.Replace("{0}", $"{i}")}\nk{i}: {{ _store: {{ client: KVS, key: 'k{i}:${{k{(i + 1) % Count}}}' }} }}\n"
            );
        var options = new AnalysisOptions { Levels = new Dictionary<string, Severity> { ["circular-placeholder"] = Severity.Off } };

        Assert.Equal(
            expectedCount,
            Checks
                .Of(new ManifestSet([Fixture.Compile("app.yml", string.Concat(keys))]), options)
                .Count(found => found.Code == "undeclared-effect")
        );
    }

    [Theory]
    [InlineData(30, "Warning", "`app.old.a` is deprecated, and using it is an error from 2030-01-31. Use new.")]
    [InlineData(31, "Error", "`app.old.a` is deprecated, and its sunset date was 2030-01-31. Use new.")]
    public void A_deprecated_key_is_an_error_from_its_sunset_on(int day, string level, string message)
    {
        var found = Checks.Expect(
            """
            old:
              _state: { deprecated: Use new., sunset: 2030-01-31 }
              a: 1
              b: ${a}
              kept: { _state: { deprecated: false }, _store: { client: KVS, key: k } }
            x: "${app.old.kept} ${app.old.a}"
                                ^^^^^^^^^^^^ deprecated-key
            """,
            new() { Today = new(2030, 1, day) }
        )[0];

        Assert.Equal((level, message, DiagnosticTags.Deprecated), ($"{found.Severity}", found.FullMessage, found.Tags));
    }

    private static void AssertEffects(string text, string path, string expected)
    {
        var fixture = new Fixture(text);
        var (key, parsed) = (fixture.Key(path), new List<Effect>());

        Assert.Equal(expected, $"{new EffectTable(fixture.Set).Of(key)}");
        Assert.Null(EffectText.Parse(expected, parsed));
        Assert.Equal(parsed, DependencyGraph.Of(fixture.Set).EffectsOf(key).Select(found => found.Effect));
    }
}
