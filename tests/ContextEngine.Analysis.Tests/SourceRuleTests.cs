using static ContextEngine.Analysis.Tests.Checks;

namespace ContextEngine.Analysis.Tests;

public class SourceRuleTests
{
    private const string Request = """

        # request.yml
        user: { _load: { client: InMemory, key: user } }
        team: { _store: { client: InMemory, key: team } }
        """;

    [Fact]
    public void A_leaf_needs_a_default_a_store_a_load_or_a_profile() =>
        Expect(
            """
            given:
            group:
              given_with_it:
            empty: null
            ^^^^^ no-source
            typed: { _state: { type: string } }
            ^^^^^ no-source
            user:
              _load: { client: Env, map: { name: NAME, look.theme: THEME } }
              name:
                first:
              look:
                theme:
                font:
                ^^^^ no-source
              apart: { _load: null }
              ^^^^^ no-source
            # empty.yml
            """,
            WithInputs("app.given", "app.group")
        );

    [Fact]
    public void A_map_and_the_children_of_its_key_are_compared() =>
        Expect(
            """
            user:
              _store: { client: InMemory, key: user }
              _load:
                client: Env
                map:
                  name.first: FIRST
                  look.them: THEME
                  ^^^^^^^^^ undeclared-map-target
                  age: AGE
                  ^^^ undeclared-map-target
              name:
              look:
                theme:
                ^^^^^ unmapped-key
                font: serif
            whole:
              _load: { client: Env, map: { any: ANY } }
            """
        );

    [Fact]
    public void A_dot_in_a_name_gets_one_diagnostic() =>
        Expect(
            """
            user:
              _load: { client: Env, map: { look.theme: THEME } }
              look.theme:
              ^^^^^^^^^^ unreachable-key
            # my.shop.yml
            a: 1
            ^^^^ unreachable-key
            b:
            """
        );

    [Fact]
    public void Store_keys_collide_by_their_resolved_paths_and_across_files() =>
        Expect(
            """
            # a.yml
            id: 1
            one:
              _store: { client: KVS, key: "x:${id}" }
                                          ^^^^^^^^^ store-key-collision
              field:
                _store: { client: KVS }
            other_client:
              _store: { client: File, key: "x:${id}" }
            # b.yml
            id: 2
            two:
              _store: { client: KVS, key: "x:${a.id}" }
                                          ^^^^^^^^^^^ store-key-collision
            other_id:
              _store: { client: KVS, key: "x:${id}" }
            """
        );

    [Fact]
    public void A_child_that_repeats_the_store_key_owns_a_second_record() =>
        Expect(
            """
            a:
              _store: { client: InMemory, key: a }
                                               ^ store-key-collision
              b:
                _store: { key: a }
                               ^ store-key-collision
            """
        );

    [Fact]
    public void A_context_leaf_is_stored_under_its_path() =>
        Expect(
            """
            a:
              _set: { store: Kvs }
              ^^^^ store-key-collision
              b:
            c:
              _set: { store: Redis, key: a.b }
                                         ^^^ store-key-collision
            d:
              _set: { store: One, key: same }
            e:
              _set: { store: Two, key: same }
            """
        );

    [Fact]
    public void A_shared_store_key_must_reference_each_input_that_its_load_depends_on()
    {
        var found = Expect(
            """
            path: "${request.team}/${request.user}"
            leaks:
              _store: { client: File, key: "a/${request.team}" }
                                           ^^^^^^^^^^^^^^^^^^^ shared-store-key
              _load: { client: File, key: "${path}" }
              name:
            names_both:
              _store: { client: KVS, key: "b:${request.team}:${request.user}", ttl: 60 }
              _load: { client: File, key: "${path}" }
            names_the_way:
              _store: { client: KVS, key: "c:${path}", ttl: 60 }
              _load: { client: File, key: "${further}" }
            further: { _load: { client: File, key: "${path}" } }
            not_shared:
              _store: { client: InMemory, key: d }
              _load: { client: File, key: "${path}" }
            """ + Request
        );

        Assert.Contains("app.leaks → app.path → request.user", found[0].Message);
        Assert.Equal(["app.yml", "app.yml", "request.yml"], found[0].Related.Select(link => link.Location.Path));
        Assert.Equal([new QuickFix.ExtendStoreKey("request.user")], found[0].Fixes);
    }

    [Fact]
    public void An_alias_in_the_store_key_counts_as_its_target() =>
        Expect(
            """
            me: { _load: { client: State, key: "${request.user}" } }
            myself: ${me}
            by_alias:
              _store: { client: KVS, key: "a:${myself}", ttl: 60 }
              _load: { client: File, key: "${request.user}" }
            by_input:
              _store: { client: KVS, key: "b:${request.user}", ttl: 60 }
              _load: { client: File, key: "${me}" }
            role: { _load: { client: File, key: "${request.user}" } }
            by_derived:
              _store: { client: KVS, key: "c:${role}", ttl: 60 }
                                          ^^^^^^^^^^^ shared-store-key
              _load: { client: File, key: "${request.user}" }
            """ + Request
        );

    [Fact]
    public void The_load_of_a_field_fills_the_record_too() =>
        Expect(
            """
            site:
              _store: { client: HTTP, url: "https://a.example" }
                                           ^^^^^^^^^^^^^^^^^^^ shared-store-key
              title: Shop
              visitor: { _load: { client: InMemory, key: visitor } }
              cart: { _load: { client: File, key: "${request.user}" } }
            """ + Request
        );

    [Fact]
    public void What_is_never_written_cannot_leak() =>
        Expect(
            """
            site:
              _store: { client: KVS, key: site, ttl: 60 }
              _load: { client: File, key: "${request.user}", map: { pin: pin } }
              pin: { _store: null }
              greeting: "Hello ${request.user}"
              me: { _load: { client: State, key: "${request.user}" } }
            """ + Request
        );

    [Fact]
    public void A_profile_makes_a_key_an_input_only_where_it_has_no_source() =>
        Expect(
            """
            given:
            overridden: 5
            a:
              _store: { client: KVS, key: a, ttl: 60 }
                                          ^ shared-store-key
              _load: { client: File, key: "${given}" }
            b:
              _store: { client: KVS, key: b, ttl: 60 }
              _load: { client: File, key: "${overridden}" }
            """,
            WithInputs("app.given", "app.overridden")
        );

    [Fact]
    public void A_typo_in_the_store_key_is_not_also_a_leak() =>
        Expect(
            """
            cart:
              _store: { client: KVS, key: "cart:${request.usr}", ttl: 60 }
                                                ^^^^^^^^^^^^^^ unknown-key
              _load: { client: File, key: "${request.user}" }
            """ + Request
        );

    [Theory]
    [InlineData(12, 0)]
    [InlineData(11, 1)]
    public void Many_inputs_are_each_accounted_for(int named, int expected) =>
        Assert.Equal(
            expected,
            Of(
                    $$"""
                    {{string.Concat(Enumerable.Range(0, 12).Select(i => $"i{i}: {{ _load: {{ client: InMemory, key: i }} }}\n"))}}
                    all: "{{Placeholders(12)}}"
                    kept:
                      _store: { client: KVS, key: "{{Placeholders(named)}}", ttl: 60 }
                      _load: { client: File, key: "${all}" }
                    """
                )
                .Count(diagnostic => diagnostic.Code == "shared-store-key")
        );

    private static string Placeholders(int count) => string.Concat(Enumerable.Range(0, count).Select(i => $"${{i{i}}}"));
}
