using static ContextEngine.Analysis.Tests.Checks;

namespace ContextEngine.Analysis.Tests;

public class PlaceholderRuleTests
{
    [Fact]
    public void Each_kind_of_malformed_placeholder_is_reported() =>
        Expect(
            """
            a: "${a and ${} or more"
                ^^^ malformed-placeholder
                        ^^^ malformed-placeholder
            b: "${a..b} and ${ a } but not $<3 or $5"
                ^^^^^^^ malformed-placeholder
                            ^^^^^^ malformed-placeholder
            """
        );

    [Fact]
    public void Unknown_names_have_exact_ranges_in_escaped_and_block_text() =>
        Expect(
            """
            a: "\t\u00e9${app.b}"
                        ^^^^^^^^ unknown-key
            c: >
              one
              two ${other.x}
                  ^^^^^^^^^^ unknown-file
            d: [1, "${e}", "${app.c.deeper}"]
                    ^^^^ unknown-key
                            ^^^^^^^^^^^^^^^ unknown-key
            """
        );

    [Fact]
    public void An_inherited_placeholder_is_reported_where_it_is_written() =>
        Expect(
            """
            _load: { client: InMemory, key: "${nothing}" }
            ^^^^^ not-portable
                                             ^^^^^^^^^^ unknown-key
            a:
            b:
              _load: { map: { x: x } }
            """,
            Portable
        );

    [Theory]
    [InlineData("user_id: 1\na: ${user_di}", "user_id")]
    [InlineData("user: { name: x }\na: ${app.usre.name}", "app.user.name")]
    [InlineData("user: { name: x }\na: ${name}", "app.user.name")]
    [InlineData("user: { name: x }\na: ${app.name}", "app.user.name")]
    [InlineData("user: { name: x }\na: ${user.name}", "app.user.name")]
    [InlineData("a: ${user.name}\n# shop.yml\nuser: { name: x }", "shop.user.name")]
    [InlineData("a: ${sohp.name}\n# shop.yml\nname: x", "shop.name")]
    [InlineData("user: { name: { _get: { store: X } } }\na: ${app.user.name}", "user.name")]
    [InlineData("name: x\na: ${ name }", "name")]
    public void The_intended_path_is_offered(string text, string meant) => Assert.EndsWith($"a: ${{{meant}}}", Fixed(text));

    [Fact]
    public void A_missing_key_or_file_can_be_created()
    {
        var found = Of("user:\n  a: ${quite_new}\n  b: ${elsewhere.x}");

        Assert.Equal([new QuickFix.CreateKey("app.user.quite_new")], found[0].Fixes);
        Assert.Equal([new QuickFix.CreateFile("elsewhere.x")], found[1].Fixes);
    }

    [Fact]
    public void An_object_is_reported_only_where_it_would_become_text() =>
        Expect(
            """
            db: { driver: sqlite, database: a.sql }
            copy: ${db}
            row:
              _state: { deprecated: "Use ${db}" }
              _load: { client: Db, connection: "${db}", table: "${db}", map: { id: id } }
                                                                ^^^^^ branch-in-template
            alias:
              _load: { client: State, key: "${db}" }
            list: ["${db}", "in ${db}"]
                                ^^^^^ branch-in-template
            text: "${copy} ${alias} ${row}"
                   ^^^^^^^ branch-in-template
                           ^^^^^^^^ branch-in-template
                                    ^^^^^^ branch-in-template, deprecated-key
            """
        );

    [Theory]
    [InlineData("integer", "3", true)]
    [InlineData("float", "3", true)]
    [InlineData("integer", "3.5", false)]
    [InlineData("integer", "'3'", false)]
    [InlineData("string", "3", false)]
    [InlineData("boolean", "no", false)]
    [InlineData("list", "[1]", true)]
    [InlineData("map", "{ a: 1 }", true)]
    [InlineData("string", "{ a: 1 }", false)]
    [InlineData("datetime", "2030-01-31", true)]
    [InlineData("datetime", "soon", false)]
    [InlineData("integer", "${other}", true)]
    [InlineData("integer", "n${other}", false)]
    [InlineData("integer", "{ _store: { client: KVS, key: k } }", true)]
    [InlineData("float", "{ _state: { type: integer }, _store: { client: KVS, key: k } }", true)]
    [InlineData("integer", "{ _state: { type: float }, _store: { client: KVS, key: k } }", false)]
    public void An_alias_must_match_the_type_of_its_target(string declared, string target, bool matches) =>
        Assert.Equal(
            matches ? [] : ["type-mismatch"],
            Of(
                    $$"""
                    other: 1
                    target: {{target}}
                    alias:
                      _state: { type: {{declared}} }
                      _load: { client: State, key: "${target}" }
                    """
                )
                .Select(diagnostic => diagnostic.Code)
        );

    [Fact]
    public void A_type_is_checked_only_on_the_key_that_declares_it() =>
        Expect(
            """
            source:
              _state: { type: map }
              count: 3
            group:
              _state: { type: map }
              inherits:
                _load: { client: State, key: "${app.source.count}" }
            whole:
              _load: { client: State, key: "${source}" }
              count:
                _state: { type: integer }
            wrong:
              _load: { client: State, key: "${source}" }
                                            ^^^^^^^^^ type-mismatch
              count:
                _state: { type: string }
            """
        );

    [Fact]
    public void Features_that_the_Rust_crates_may_not_support_are_reported() =>
        Expect(
            """
            a: 1
            six: "1${a}3${a}5${a}"
            seven: "1${a}3${a}5${a}7"
                   ^^^^^^^^^^^^^^^^^^ not-portable
            short: ["${a}${a}${a}${a}", "${a}${a}${a}${a}"]
            b:
              _load: { client: InMemory, key: "${child}" }
                                               ^^^^^^^^ not-portable
              child:
                _load: null
                _state: { default: $<app.a> }
                          ^^^^^^^ not-portable
                                   ^^^^^^^^ not-portable
            """,
            Portable
        );

    [Theory]
    [InlineData(15, 0)]
    [InlineData(16, 1)]
    public void A_context_key_has_at_most_15_children(int children, int expected)
    {
        var keys = string.Concat(Enumerable.Range(0, children).Select(i => $"  k{i}: 1\n"));

        Assert.Equal(expected, Of($"a:\n  _get: null\n{keys}", Portable).Count(diagnostic => diagnostic.Code == "not-portable"));
        Assert.Empty(Of($"a:\n{keys}"));
    }

    [Theory]
    [InlineData("a: 1\nb: x$<a>", "a: 1\nb: x${a}")]
    [InlineData("a: 1\nb: [\"$<a>\"]", "a: 1\nb: [\"${a}\"]")]
    [InlineData("a: 1\nb: [$<a> isn't $<a>]", "a: 1\nb: ['${a} isn''t ${a}']")]
    public void Braces_get_quotes_where_they_need_them(string angled, string braced) => Assert.Equal(braced, Fixed(angled, Portable));

    [Fact]
    public void A_short_path_under_an_anchor_is_not_fixed_automatically()
    {
        const string Once = "a:\n  _load: &load { client: InMemory, key: \"${id}\" }\n  id: { _load: null, _state: { default: 1 } }\n";
        const string Again = "b:\n  _load: *load\n  id: { _load: null, _state: { default: 2 } }";

        Assert.True(((QuickFix.Replace)Of(Once, Portable)[0].Fixes[0]).KeepsMeaning);
        Assert.False(((QuickFix.Replace)Of(Once + Again, Portable)[0].Fixes[0]).KeepsMeaning);
    }
}
