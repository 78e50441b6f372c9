using ContextEngine.Editor.Rename;

namespace ContextEngine.Editor.Tests;

public sealed class RenameTests
{
    [Fact]
    public void It_renames_the_key_its_paths_and_its_map_targets()
    {
        const string Text = """
            # shop.yml
            user:
              _load:
                client: Env
                map: {NAME.first: name}
              # name
              NAME: # name
                first:
              copy: ${NAME}
            name: 1
            # page.yml
            a: "\t${shop.user.NAME.first} $<shop.user.NAME> ${shop.name}"
            b: >
              folded
              ${shop.user.NAME}
            c: "${shop.user.NAME
            """;
        foreach (var newLine in new[] { "\n", "\r\n" })
        {
            var before = new Fixture(Text.Replace("NAME", "name"), newLine);
            before.AssertBecomes(
                Renames.Plan(before.Set, before.Key("shop.user.name"), "名前").Files,
                new(Text.Replace("NAME", "名前"), newLine)
            );
        }
    }

    [Theory]
    [InlineData("a‸: 1\nb: \"${\\x61}\"", "c", "c: 1\nb: \"${c}\"")]
    [InlineData("'a‸': 1\nb: '${a}'", "it's", "'it''s': 1\nb: '${it''s}'")]
    [InlineData("a‸: 1\nb: \"${a}\"\nc: ${a}", "\"x\\", "\"\\\"x\\\\\": 1\nb: \"${\\\"x\\\\}\"\nc: ${\"x\\}")]
    [InlineData("a‸: 1", "true", "\"true\": 1")]
    [InlineData("_load: {client: Env, map: {a.b: B}}\na‸: {b: 1}", "*x", "_load: {client: Env, map: {\"*x.b\": B}}\n\"*x\": {b: 1}")]
    [InlineData("_load: {client: Env, map: {'a.b': B}}\na: {b‸: 1}", "c", "_load: {client: Env, map: {'a.c': B}}\na: {c: 1}")]
    [InlineData("a: &x {b‸: 1}\nc: *x\nd: ${app.a.b}${app.c.b}", "e", "a: &x {e: 1}\nc: *x\nd: ${app.a.e}${app.c.e}")]
    [InlineData("a: &x {b: 1}\nc: {<<: *x, d: '${b‸}'}", "e", "a: &x {e: 1}\nc: {<<: *x, d: '${e}'}")]
    [InlineData(
        "u:\n  id‸: 1\nv:\n  _get: {store: Memory, key: '${u.id}'}",
        "no",
        "u:\n  no: 1\nv:\n  _get: {store: Memory, key: '${u.no}'}"
    )]
    public void It_quotes_as_each_place_needs_and_follows_anchors(string before, string name, string after) =>
        AssertRenames(before, name, after);

    [Theory]
    [InlineData(
        "x‸: 1\nu:\n  _load: {client: File, key: '${id}'}\n  id:",
        "id",
        "id: 1\nu:\n  _load: {client: File, key: '${app.u.id}'}\n  id:"
    )]
    [InlineData(
        "x: 1\nu:\n  _load: {client: File, key: '${id}'}\n  id‸:",
        "x",
        "x: 1\nu:\n  _load: {client: File, key: '${app.u.x}'}\n  x:"
    )]
    [InlineData("x: 1\nu:\n  _load: {client: File, key: '${x}'}\n  id‸:", "x", "x: 1\nu:\n  _load: {client: File, key: '${app.x}'}\n  x:")]
    [InlineData("u‸:\n  _load: {client: File, key: '${id}'}\n  id:", "id", "id:\n  _load: {client: File, key: '${id}'}\n  id:")]
    public void A_short_path_that_would_become_ambiguous_is_expanded(string before, string name, string after) =>
        AssertRenames(before, name, after);

    [Theory]
    [InlineData("a‸: 1", "", "cannot be empty")]
    [InlineData("a‸: 1", "b.c", "cannot contain a dot")]
    [InlineData("a‸: 1", "b c", "white space")]
    [InlineData("a‸: 1", "${b}", "white space or any of")]
    [InlineData("a‸: 1", "_b", "marks a block")]
    [InlineData("a‸: 1\nb: 2", "b", "`app.b` already exists")]
    [InlineData("a: &x {b‸: 1}\nc: {<<: *x, d: 2}", "d", "`app.c.d` already exists")]
    [InlineData("_load: {client: Env, map: {a: A, b: B}}\na‸:", "b", "already has a target `b`")]
    [InlineData("_load: {client: Env, map: {b: B}}\na‸:", "b", "already has a target `b`")]
    [InlineData("a:\n  _load: &l {client: Env, map: {n: N}}\n  n‸:\nb:\n  _load: *l\n  n:", "m", "is shared with `app.b`")]
    [InlineData("a:\n  n‸: 1\n  t: &t ${n}\nb:\n  n: 2\n  t: *t", "m", "would no longer refer to `app.b.n`")]
    [InlineData("a: &x {b: 1}\nc: {<<: *x, b‸: 2}", "d", "would change which keys a `<<` merge adds")]
    [InlineData("&n a‸: 1\nb: *n", "c", "has the YAML anchor `&n`")]
    [InlineData("a: ${sh‸op.b}\n# shop.yml\nb: 1\n# mall.yaml\nc: 1", "mall", "mall.yaml already exists")]
    [InlineData("a: ${sh‸op.b}\n# shop.yml\nb: 1", "x/y", "A file name cannot contain")]
    public void It_refuses_what_would_change_a_meaning(string text, string name, string reason)
    {
        var fixture = new Fixture(text);
        var plan = Renames.Plan(fixture.Set, fixture.KeyAtCursor(), name);
        Assert.Contains(reason, plan.Error);
        Assert.Empty(plan.Files);
    }

    [Fact]
    public void Renaming_a_file_renames_the_first_segments() =>
        AssertRenames(
            "a: ${sh‸op.shop} ${shop}\nshop: 1\n# shop.yml\nshop: 1\nb: $<shop.shop> ${shop}",
            "mall",
            "a: ${mall.shop} ${shop}\nshop: 1\n# shop.yml\nshop: 1\nb: $<mall.shop> ${shop}"
        );

    [Theory]
    [InlineData("\"na‸me\": 1", "name")]
    [InlineData("name: 1\nb: ${app.na‸me}", "name")]
    [InlineData("a:\n  _lo‸ad: null", null)]
    [InlineData("a: te‸xt", null)]
    public void Only_a_name_can_be_renamed(string text, string? name)
    {
        var fixture = new Fixture(text);
        var found = Renames.Prepare(fixture.Set, fixture.CursorManifest, fixture.Cursor);
        Assert.Equal(name, found is null ? null : fixture.CursorManifest.Text[found.NameSpan].ToString());
    }

    private static void AssertRenames(string before, string name, string after)
    {
        var fixture = new Fixture(before);
        var plan = Renames.Plan(fixture.Set, fixture.KeyAtCursor(), name);
        Assert.Null(plan.Error);
        fixture.AssertBecomes(plan.Files, new(after));
    }
}
