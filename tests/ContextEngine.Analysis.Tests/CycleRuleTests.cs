using ContextEngine.Manifests.Language;
using static ContextEngine.Analysis.Tests.Checks;

namespace ContextEngine.Analysis.Tests;

public class CycleRuleTests
{
    [Fact]
    public void Each_placeholder_on_a_cycle_shows_the_cycle_and_links_its_steps()
    {
        var found = Expect(
            """
            # a.yml
            x: "${b.y} ${fine}"
                ^^^^^^ circular-placeholder
            fine: 1
            outside: ${x}
            # b.yml
            y:
              _load: { client: File, key: "${z}" }
                                           ^^^^ circular-placeholder
            z: ${a.x}
               ^^^^^^ circular-placeholder
            """
        );

        Assert.Contains("a.x → b.y → b.z → a.x", found[0].Message);
        Assert.Contains("b.y → b.z → a.x → b.y", found[1].Message);
        Assert.Equal(
            [("a.yml", 0), ("b.yml", 1), ("b.yml", 2)],
            found[0].Related.Select(link => (link.Location.Path, link.Location.Start.Line))
        );
    }

    [Fact]
    public void A_cycle_through_an_inherited_store_offers_to_end_the_inheritance()
    {
        var found = Expect(
            """
            user:
              _store: { client: KVS, key: "user:${app.user.id}", ttl: 60 }
                                                ^^^^^^^^^^^^^^ circular-placeholder
              name:
              id:
                _load: { client: InMemory, key: id }
            """
        );

        Assert.Equal([new QuickFix.EndInheritance("app.user.id", BlockKind.Store)], found[0].Fixes);
    }

    [Fact]
    public void An_alias_does_not_need_its_store() =>
        Expect(
            """
            signed_in: 7
            user:
              _store: { client: KVS, key: "user:${app.user.id}" }
              id:
                _load: { client: State, key: "${app.signed_in}" }
            """
        );

    [Fact]
    public void A_key_does_not_need_a_load_that_does_not_cover_it() =>
        Expect(
            """
            user:
              _load: { client: File, key: "${app.user.id}", map: { name: name } }
              name:
              id: 7
            """
        );

    [Fact]
    public void A_cycle_may_run_through_a_collection_or_the_default_of_a_child() =>
        Expect(
            """
            all:
              inner:
                again: ${app.all}
                       ^^^^^^^^^^ circular-placeholder
            loaded:
              _load: { client: File, key: f, map: { name: name } }
              name: ${app.loaded}
                    ^^^^^^^^^^^^^ circular-when-cold
              copy: ${app.loaded}
                    ^^^^^^^^^^^^^ circular-placeholder
            """
        );

    [Fact]
    public void A_covered_branch_never_runs_the_loads_of_its_children() =>
        Expect(
            """
            user:
              _load: { client: File, key: f, map: { name: name } }
              name:
              copy:
                _load: { client: State, key: "${app.user}" }
            """
        );

    [Fact]
    public void In_the_context_dialect_a_branch_runs_the_loads_of_its_children() =>
        Expect(
            """
            user:
              _get: { store: File, key: f, map: { name: name } }
              name:
              copy:
                _get: { store: State, key: "${user}" }
                                            ^^^^^^^ circular-placeholder
            """
        );

    [Fact]
    public void A_cycle_that_a_value_can_break_names_the_keys_to_set()
    {
        var found = Expect(
            """
            a:
              _store: { client: InMemory, key: a }
              _load: { client: File, key: "${b}" }
                                           ^^^^ circular-when-cold
            b: ${a}
               ^^^^ circular-when-cold
            """
        );

        Assert.All(found, diagnostic => Assert.StartsWith("Set `app.a` first", diagnostic.Help));
    }

    [Fact]
    public void A_placeholder_on_both_kinds_of_cycle_gets_the_more_severe_diagnostic() =>
        Expect(
            """
            a: "${b}"
                ^^^^ circular-placeholder
            b: "${a} ${c}"
                ^^^^ circular-placeholder
                     ^^^^ circular-when-cold
            c:
              _store: { client: InMemory, key: c }
              _load: { client: File, key: "${a}" }
                                           ^^^^ circular-when-cold
            """
        );

    [Fact]
    public void The_store_of_an_alias_cannot_break_its_cycle() =>
        Expect(
            """
            a:
              _store: { client: InMemory, key: a }
              _load: { client: State, key: "${a}" }
                                            ^^^^ circular-placeholder
            """
        );

    [Fact]
    public void A_placeholder_that_no_get_reads_is_on_no_cycle() =>
        Expect(
            """
            group:
              _load: { client: InMemory, key: "${app.group.a}", map: { other: x } }
              other: 1
              a:
                _load: { key: own, map: null }
            """
        );

    [Theory]
    [InlineData(20, null)]
    [InlineData(21, "chain of 21 keys")]
    [InlineData(300, "chain of 300 keys")]
    public void Only_the_start_of_a_deep_chain_is_reported(int length, string message)
    {
        var found = Of(Chain(length));

        Assert.Equal(
            message is null ? [] : [("chain-too-deep", 0)],
            found.Select(diagnostic => (diagnostic.Code, diagnostic.Location.Start.Line))
        );
        Assert.All(found, diagnostic => Assert.Contains(message, diagnostic.Message));
        Assert.All(found, diagnostic => Assert.InRange(diagnostic.Message.Length, 0, 300));
    }

    [Fact]
    public void The_children_of_a_collection_do_not_count() =>
        Expect(
            $$"""
            fits: ${app.group}
            group:
              inner:
                leaf: ${chain.k3}
            # chain.yml
            {{Chain(20)}}
            """
        );

    [Fact]
    public void A_chain_that_starts_in_a_block_is_reported_on_one_key() =>
        Expect(
            $$"""
            user:
            ^^^^ chain-too-deep
              _load: { client: File, key: "${chain.k1}" }
              name:
              mail:
            team:
              _load: { client: File, key: "${chain.k1}" }
              name:
            group:
              leaf: ${chain.k1}
            top: ["${app.team.name}", "${group}"]
            ^^^ chain-too-deep
            # chain.yml
            {{Chain(20)}}
            """
        );

    [Fact]
    public void A_long_cycle_is_not_also_a_deep_chain()
    {
        var found = Of($"outside: ${{k1}}\n{Chain(30, last: "${k1}")}");

        Assert.Equal(Enumerable.Repeat("circular-placeholder", 30), found.Select(diagnostic => diagnostic.Code));
        Assert.Contains("app.k1 → app.k2 → app.k3 → app.k4 → … → app.k30 → app.k1.", found[0].Message);
    }

    [Fact]
    public void A_cycle_through_50000_keys_gives_1000_short_messages()
    {
        var found = Of(Chain(50_000, last: "${k1}"));

        Assert.Equal(1000, found.Count);
        Assert.EndsWith("app.k1 → app.k2 → app.k3 → app.k4 → app.k5 → … → app.k1, among 50,000 keys.", found[0].Message);
    }

    private static string Chain(int length, string last = "end") =>
        string.Concat(Enumerable.Range(1, length - 1).Select(i => $"k{i}: ${{k{i + 1}}}\n")) + $"k{length}: {last}";
}
