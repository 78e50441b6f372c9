using ContextEngine.Analysis;
using ContextEngine.Analysis.Code;
using ContextEngine.Analysis.KeyUses;
using ContextEngine.Editor.Rename;

namespace ContextEngine.Editor.Tests;

public sealed class RenameSafetyTests
{
    [Theory]
    [InlineData("shop.user.address.NAME")]
    [InlineData("page.owner.address.NAME")]
    [InlineData("page.far.NAME")]
    public void The_children_of_aliases_keep_the_name_of_what_they_read(string path)
    {
        const string Text = """
            # shop.yml
            user:
              address:
                NAME: Oslo
            city: other
            # page.yml
            owner:
              _load: { client: State, key: "${shop.user}" }
              address:
                NAME:
            near:
              _load: { client: State, key: "${page.owner.address}" }
            far:
              _load: { client: State, key: "${near}" }
              NAME:
            title: ${page.far.NAME} ${shop.city}
            """;
        var before = new Fixture(Text.Replace("NAME", "city"));
        var plan = Renames.Plan(before.Set, before.Key(path.Replace("NAME", "city")), "town");
        before.AssertBecomes(plan.Files, new(Text.Replace("NAME", "town")));
        Assert.Empty(plan.Warnings);
    }

    [Theory]
    [InlineData("u:\n  _store: {client: KVS, key: u}\n  a‸:", "No load can restore them")]
    [InlineData("u:\n  _store: {client: File, key: u}\n  a‸:\n    c:", "stay stored under `a`")]
    [InlineData("u:\n  _store: {client: KVS, key: u}\n  _load: {client: Env, map: {a: A}}\n  a‸:", "values written by `set` are lost")]
    [InlineData("a‸:\n  _set: {store: Redis}\n  c:", "stay stored under `a`")]
    [InlineData("u:\n  _store: {client: InMemory, key: u}\n  a‸:", "read from memory as `b`")]
    [InlineData("u:\n  _load: {client: File, key: u.json}\n  a‸:", "will read the field `b` instead of `a`")]
    [InlineData("u:\n  _load: {client: File, key: u.json, map: {v: w}}\n  v:\n    a‸:", "will read the field `b` instead of `a`")]
    [InlineData("v:\n  _load: {client: File, key: v.json}\nu:\n  _load: {client: State, key: '${v}'}\n  a‸:", "will read the field `b`")]
    [InlineData("db: {host‸: h}\nu:\n  _load: {client: Db, connection: '${db}', table: t, pick: c}", "`app.db` is used as a connection")]
    [InlineData("db‸: {host: h}\nu:\n  _load: {client: Db, connection: '${db}', table: t, pick: c}", null)]
    [InlineData("a‸: 1\nc: @x ${a}", "has a syntax error on a line with `a`")]
    [InlineData("a‸:\n  _store: {client: KVS, key: u}\n  _load: {client: File, key: u.json}\n  c:", null)]
    [InlineData("u:\n  _load: {client: Env, map: {a: A}}\n  a‸:", null)]
    [InlineData("u:\n  _store: {client: KVS, key: u}\n  a‸:\n    _store: {key: own}", null)]
    [InlineData("u:\n  _store: {client: InMemory, key: u}\n  _load: {client: Env, map: {a: A}}\n  a‸:", null)]
    public void It_warns_of_what_no_edit_can_follow(string text, string warning)
    {
        var fixture = new Fixture(text);
        var plan = Renames.Plan(fixture.Set, fixture.KeyAtCursor(), "b");
        Assert.Null(plan.Error);
        if (warning is null)
            Assert.Empty(plan.Warnings);
        else
            Assert.Contains(warning, Assert.Single(plan.Warnings));
    }

    [Theory]
    [InlineData("a‸: 1\nb: [$<a>, $<a>]", "x,y", "in a value without quotes")]
    [InlineData("_load: {client: File, key: '${shop}'}\na‸: 1\n# shop.yml\nb: 1", "shop", "would refer to `app.shop` instead of `shop`")]
    [InlineData("a:\n  _load: &l {client: Env, map: {n: N, p.m: M}}\n  n‸:\nb:\n  _load: *l\n  n:", "m", "is shared with `app.b`")]
    [InlineData("u: {a‸: 1}\nv:\n  _load: {client: State, key: '${u}'}\n  a:\n  b:", "b", "`app.v.a` must keep the same name as `app.u.a`")]
    public void A_refusal_gives_its_true_reason(string text, string name, string reason)
    {
        var fixture = new Fixture(text);
        Assert.Contains(reason, Renames.Plan(fixture.Set, fixture.KeyAtCursor(), name).Error);
    }

    [Theory]
    [InlineData("app.user", true)]
    [InlineData("app.copy", true)]
    [InlineData("app.user.home", true)]
    [InlineData("app.user.home.city", false)]
    [InlineData("app.user.name", false)]
    public void It_warns_of_code_that_uses_the_key_as_a_field_of_an_object(string path, bool warns)
    {
        var fixture = new Fixture("user:\n  name: a\n  home:\n    city‸: b\ncopy: ${app.user}");
        var code = CallScanner.Scan("a.js", new($"state.get('{path}')"), CodeLanguage.JavaScript, []);
        var scope = new RenameScope([fixture.Set]) { Files = [new LinkedFile(code, [fixture.Set], AnalysisOptions.Default)] };

        Assert.Equal(warns, Renames.Plan(scope, fixture.KeyAtCursor(), "town").Warnings.Any(text => text.Contains("used at a.js:1")));
    }

    [Fact]
    public void Uses_in_code_are_renamed_and_computed_keys_are_named()
    {
        var fixture = new Fixture("user‸:\n  user: 1\nusers: 2");
        var code = CallScanner.Scan(
            "a.js",
            new("state.get('app.user.user'); state.get('app.users');\nstate.get('app.user.' + x)"),
            CodeLanguage.JavaScript,
            []
        );
        var scope = new RenameScope([fixture.Set]) { Files = [new LinkedFile(code, [fixture.Set], AnalysisOptions.Default)] };

        var plan = Renames.Plan(scope, fixture.KeyAtCursor(), "member");
        Assert.Equal([new(new(15, 19), "member")], Assert.Single(plan.Uses).Edits);
        Assert.Contains("computed at a.js:2", Assert.Single(plan.Warnings));
        Assert.Contains("used at a.js:1, where a name cannot contain", Renames.Plan(scope, fixture.KeyAtCursor(), "it's").Error);
    }
}
