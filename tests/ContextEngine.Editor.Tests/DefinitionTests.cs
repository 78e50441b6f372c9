using ContextEngine.Editor.GoToDefinition;
using ContextEngine.Editor.Positions;

namespace ContextEngine.Editor.Tests;

public sealed class DefinitionTests
{
    private const string Shop = """
        # shop.yml
        user:
          name:
          prefs:
            theme:
        # app.yml

        """;

    [Theory]
    [InlineData("a: ${sh‸op.user.name}", "shop", "shop")]
    [InlineData("a: ${shop.us‸er.name}", "user", "shop.user")]
    [InlineData("a: ${shop.user‸.name}", "user", "shop.user")]
    [InlineData("a: ${shop.user.‸name}", "name", "shop.user.name")]
    [InlineData("a: ‸${shop.user.name}", "name", "shop.user.name")]
    [InlineData("a: $<shop.us‸er.name>", "user", "shop.user")]
    [InlineData("a: ${shop.user.name}‸${shop.user.prefs}", "prefs", "shop.user.prefs")]
    [InlineData("a: ${shop.us‸er.nothing}", "user", "shop.user")]
    [InlineData("a: \"${shop.us‸er.", "user", "shop.user")]
    [InlineData("a: \"\\t\\u00e9😀 ${shop.\\x75s‸er}\"", "\\x75ser", "shop.user")]
    [InlineData("a: >\n  one\n  ${shop.user.na‸me}", "name", "shop.user.name")]
    [InlineData("a: [1, {b: '${shop.us‸er}'}]", "user", "shop.user")]
    [InlineData("a: ${‸b}\nb: 1", "b", "app.b")]
    [InlineData("a:\n  _load: {client: State, key: \"${‸b}\"}\n  b: 1", "b", "app.a.b")]
    [InlineData("a: [\nb: ${shop.us‸er}", "user", "shop.user")]
    [InlineData("a: &x\n  b: ${shop.us‸er}\nc:\n  <<: *x", "user", "shop.user")]
    [InlineData("a: &x\n  b: 1\nc:\n  d: 1\n  <<: *x\n  e: ${‸b}", "b", "app.c.b")]
    [InlineData("a:\n  _load:\n    client: Env\n    map:\n      b‸.c: X\n  b:\n    c:", "b", "app.a.b")]
    [InlineData("a:\n  _load:\n    client: Env\n    map: {b.c‸: X}\n  b:\n    c:", "c", "app.a.b.c")]
    public void Each_segment_leads_to_its_own_key(string text, string origin, string path)
    {
        foreach (var fixture in new[] { new Fixture(Shop + text), new Fixture(Shop + text, "\r\n") })
        {
            var link = Definitions.At(fixture.Set, fixture.CursorManifest, fixture.Cursor);
            var key = fixture.Key(path);
            Assert.Equal(
                (origin, key.Manifest, key.NameSpan),
                (fixture.CursorManifest.Text[link.Origin].ToString(), link.Target, link.NameSpan)
            );
        }
    }

    [Theory]
    [InlineData("a: ${shop.user.noth‸ing}")]
    [InlineData("a: ${nowh‸ere.user}")]
    [InlineData("a: plain‸ ${shop.user}")]
    [InlineData("# ${shop.us‸er}\na: 1")]
    [InlineData("a: 1 # ${shop.us‸er}")]
    [InlineData("a:\n  _load:\n    client: Env\n    map:\n      b: b‸\n  b:")]
    public void Other_positions_have_no_definition(string text)
    {
        var fixture = new Fixture(Shop + text);
        Assert.Null(Definitions.At(fixture.Set, fixture.CursorManifest, fixture.Cursor));
    }

    [Fact]
    public void In_the_context_dialect_paths_start_at_the_root()
    {
        var fixture = new Fixture(
            """
            user:
            ^^^^
              id:
                _get: {store: Memory, key: "${us‸er.name}"}
              name: x
            """
        );
        var link = Definitions.At(fixture.Set, fixture.CursorManifest, fixture.Cursor);
        fixture.AssertMarks([Fixtures.MarkOf(link.Target, link.NameSpan)]);
    }

    [Fact]
    public void A_block_leads_to_the_one_that_it_extends()
    {
        var fixture = new Fixture(
            """
            _store: {client: KVS}
            ^^^^^^
            a:
              _st‸ore: {key: a}
            """
        );
        var link = Definitions.At(fixture.Set, fixture.CursorManifest, fixture.Cursor);
        fixture.AssertMarks([Fixtures.MarkOf(link.Target, link.NameSpan)]);
    }

    [Theory]
    [InlineData("a:\n  b: 1‸", "app.a.b")]
    [InlineData("a:\n  b: 1 # no‸te", "app.a.b")]
    [InlineData("a:\n  _load:\n    cli‸ent: Env\n  b:", "app.a")]
    [InlineData("a: ${shop.user.na‸me}", "shop.user.name")]
    [InlineData("a: 1\n‸\nb: 2", null)]
    public void The_key_at_a_position_is_the_named_or_the_enclosing_one(string text, string? path)
    {
        var fixture = new Fixture(Shop + text);
        Assert.Equal(path, Symbols.KeyAt(fixture.Set, fixture.CursorManifest, fixture.Cursor)?.Path);
    }
}
