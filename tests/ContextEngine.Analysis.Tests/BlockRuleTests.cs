using ContextEngine.Manifests.Language;
using static ContextEngine.Analysis.Tests.Checks;

namespace ContextEngine.Analysis.Tests;

public class BlockRuleTests
{
    [Fact]
    public void A_misspelled_block_causes_no_follow_on_diagnostics() =>
        Expect(
            """
            flags:
              _lod: { client: InMemory }
              ^^^^ unknown-block
              dark:
                _load: { key: dark }
              wide:
            row:
              _id: 7
              ^^^ unknown-block
            id: ${app.row._id}
            """
        );

    [Fact]
    public void An_unknown_block_for_anchors_at_the_root_hides_no_other_diagnostic() =>
        Expect(
            """
            _shared: &shared 5
            ^^^^^^^ unknown-block
            orphan:
            ^^^^^^ no-source
            """
        );

    [Fact]
    public void A_wrong_client_is_the_only_diagnostic_of_its_block() =>
        Expect(
            """
            user:
              _load: { client: Mongo, collection: users, map: { name: name } }
                               ^^^^^ unknown-client
              name:
                _load: { collection: people }
              mail:
            kept:
              _store: { client: DB, table: kept }
                                ^^ unsupported-client
              field:
            listed:
              _load: { client: [KVS], key: k }
                               ^^^^^ unknown-client
            """
        );

    [Fact]
    public void Client_spellings_are_reported_where_they_are_written() =>
        Expect(
            """
            a:
              _load: { client: kvs, key: a }
                               ^^^ client-spelling
              b:
                _load: { key: b }
            c:
              _load: { client: Http, url: "https://c.example" }
                               ^^^^ not-portable
            d:
              _load: { client: http, url: "https://d.example" }
                               ^^^^ client-spelling
            """,
            Portable
        );

    [Fact]
    public void Ignored_properties_are_reported() =>
        Expect(
            """
            a:
              _state: { typ: string, default: 1 }
                        ^^^ unknown-property
                                     ^^^^^^^ unknown-property
              _load: { client: KVS, key: source, ttl: 5 }
              _store: { client: InMemory, key: a, ttl: soon, map: { x: x } }
                                                  ^^^ unknown-property
                                                             ^^^ unknown-property
              x:
            """
        );

    [Fact]
    public void A_ttl_counts_only_where_an_owner_has_or_inherits_it() =>
        Expect(
            """
            user:
              _store: { client: KVS, key: user, ttl: 60 }
              name:
                _store: { ttl: 5 }
                          ^^^ unknown-property
              mail:
                _store: { ttl: null }
                          ^^^ unknown-property
              drafts:
                _store: { ttl: 5 }
                first:
                  _store: { key: draft }
            """
        );

    [Fact]
    public void Stale_and_renew_count_only_beside_the_ttl_of_an_owner() =>
        Expect(
            """
            user:
              _store: { client: KVS, key: user, ttl: 60, stale: 5, renew: false }
                                                         ^^^^^ not-portable
                                                                   ^^^^^ not-portable
              name:
                _store: { stale: 9 }
                          ^^^^^ not-portable
                          ^^^^^ unknown-property
            note:
              _store: { client: KVS, key: note, renew: false }
                                                ^^^^^ not-portable
                                                ^^^^^ unknown-property
            """,
            Portable
        );

    [Fact]
    public void An_incomplete_base_is_valid_until_a_leaf_inherits_it_unchanged()
    {
        var found = Expect(
            """
            sound:
              _load: { client: Db, connection: main }
              limit: 3
              group:
                row:
                  _load: { table: rows, map: { id: id } }
            left_out:
              _store: { client: KVS }
              ^^^^^^ missing-config
              done:
                _store: { key: done }
              forgotten:
              also:
                _store: { ttl: 5 }
            unused:
              _load: { client: Db }
              ^^^^^ missing-config
              limit: 3
            half:
              _load: { client: Db, connection: main }
              row:
                _load: { table: rows }
                ^^^^^ missing-config
            """
        );

        Assert.Contains("`app.left_out.forgotten`", found[0].Message);
        Assert.Contains("is missing `connection`, `table` and `map`", found[1].Message);
        Assert.Equal([new QuickFix.AddProperties([PropertyKind.Map])], found[2].Fixes);
    }

    [Fact]
    public void Removing_a_needed_property_leaves_the_block_incomplete() =>
        Expect(
            """
            a:
              _load: { client: InMemory, key: a }
              b:
                _load: { key: null }
                ^^^^^ missing-config
            """
        );

    [Fact]
    public void A_block_or_map_that_is_not_a_mapping_causes_no_follow_on_diagnostics() =>
        Expect(
            """
            a:
              _load: InMemory
                     ^^^^^^^^ invalid-structure
              b:
              c:
                _load: { key: c }
            d:
              _load: { client: Env, map: [HOME] }
                                         ^^^^^^ invalid-structure
              home:
            e: ${nothing}
               ^^^^^^^^^^ unknown-key
            """
        );

    [Fact]
    public void A_bad_value_is_reported_once_and_does_not_cause_no_source() =>
        Expect(
            """
            id: 1
            user:
              _state: { type: int }
                              ^^^ invalid-value
              _store: { client: KVS, key: user, ttl: 0 }
                                                     ^ invalid-value
              _load:
                client: Env
                map:
                  ${id}: NAME
                  ^^^^^ invalid-value
                  mail: "MAIL_${nothing}"
                              ^^^^^^^^^^ invalid-value
              name:
              mail:
              own:
                _store: { key: own }
            timed:
              _store: { client: KVS, key: timed, ttl: "${id}" }
            """
        );

    [Fact]
    public void The_content_of_an_anchor_is_reported_once() =>
        Expect(
            """
            a:
              _load: &load { client: ENV, map: { x: X } }
                                     ^^^ client-spelling
            b:
              _load: *load
            c:
              _load:
                <<: *load
                ^^ not-portable
            """,
            Portable
        );

    [Fact]
    public void The_context_dialect_accepts_any_client_and_property() =>
        Expect(
            """
            a:
              _get: { store: Anything, shard: 3 }
              _set: { store: kvs, region: eu }
              _state: { kind: x }
                        ^^^^ unknown-property
            b:
              _get: { client: Memory, key: b }
              ^^^^ missing-config
            c:
              _set: { store: UsersDb }
                             ^^^^^^^ unsupported-client
            d:
              _store: { client: KVS, key: d }
              ^^^^^^ unknown-block
            """
        );

    [Theory]
    [InlineData("a: { _lod: { client: Env, map: { x: X } } }", "a: { _load: { client: Env, map: { x: X } } }")]
    [InlineData("a: { _load: { client: Redis, key: k } }", "a: { _load: { client: KVS, key: k } }")]
    [InlineData("a: { _load: { client: InMemroy, key: k } }", "a: { _load: { client: InMemory, key: k } }")]
    [InlineData("a: { _store: { client: KVS, key: k, tll: 5 } }", "a: { _store: { client: KVS, key: k, ttl: 5 } }")]
    [InlineData("a: { _state: { type: bool }, b: 1 }", "a: { _state: { type: boolean }, b: 1 }")]
    public void The_likely_name_is_offered(string wrong, string right) => Assert.Equal(right, Fixed(wrong));
}
