namespace ContextEngine.Analysis.Tests;

/// <summary>Typos and wrong indentation that new users write. Most of them are valid YAML with another meaning.</summary>
public class NearMissTests
{
    [Theory]
    [InlineData("a:\n  _load:\n  client: KVS\n  key: k\n  b:", "missing-config", "_load", "Indent those lines")]
    [InlineData("_store:\nclient: KVS\nkey: k\nb:", "missing-config", "_store", "Indent those lines")]
    [InlineData("a:\n  _state:\n  type: integer", "missing-config", "_state", "Indent that line")]
    [InlineData("a:\n  _store:\n    client: KVS\n    key:", "missing-config", "_store", "Give `key` a value")]
    [InlineData("a:\n  _get: {client: Kvs, key: k}", "missing-config", "_get", "Write `store` instead of `client`")]
    [InlineData("a:\n  load: {client: KVS, key: k}\n  b:", "unknown-block", "load", "`_load`")]
    [InlineData("a:\n  _store:\n    client: KVS\n    key: “a b”", "invalid-value", "“a b”", "straight")]
    [InlineData("a:\n  _load: {client: Env, map: {b: ‘B’}}", "invalid-value", "‘B’", "straight")]
    [InlineData("a:\n  _load: {client: HTTP, url: http://u, headers: {Accept: ”x”}}", "invalid-value", "”x”", "straight")]
    [InlineData("a:\n  _set: {store: “Kvs”}", "invalid-value", "“Kvs”", "straight")]
    [InlineData("“a”: 1", "invalid-value", "“a”", "straight")]
    [InlineData("a:\n  _load: {client: State, key: shop.b}\n# shop.yml\nb: 1", "invalid-value", "shop.b", "`${shop.b}`")]
    [InlineData(
        "a:\n  _load:\n    client: KVS\n    key: k\n    name:",
        "unknown-property",
        "name",
        "indent it to the same level as `_load`"
    )]
    [InlineData("a:\n  _state: {description: x}\n  b: 1", "unknown-property", "description", "a comment")]
    [InlineData("a:\n  _load: {client: postgres}", "unknown-client", "postgres", "`Db`")]
    [InlineData("a:\n  _store: {client: KVS, key: k, ttl: 2h}", "invalid-value", "2h", "7200")]
    [InlineData("a:\n  _state: {type: timestamp, default: x}", "invalid-value", "timestamp", "`datetime`")]
    [InlineData("a: ${HOME}", "unknown-key", "${HOME}", "`Env`")]
    [InlineData("a: ${env:home}", "unknown-key", "${env:home}", "`Env`")]
    [InlineData("b: 1\na: ${b:-5}", "unknown-key", "${b:-5}", "a default")]
    [InlineData("a: #fff", "no-source", "a", "in quotes")]
    [InlineData("b: [1]\nc: ${b}\na: x${c}", "branch-in-template", "${c}", "a single string")]
    [InlineData("b:\n  _load: {client: Env, map: {t: T}}\na: x${b}", "branch-in-template", "${b}", "`app.b.t`")]
    [InlineData("user: {id: 1}\norder: {sum: 1}\na: ${app.order.id}", "unknown-key", "${app.order.id}", "Declare it there")]
    [InlineData("user: {id: 1, home: {zip: 1}}\na: ${app.user.home.id}", "unknown-key", "${app.user.home.id}", "`app.user.id`")]
    [InlineData("user: {home: {zip: 1}}\na: ${app.user.zip}", "unknown-key", "${app.user.zip}", "`app.user.home.zip`")]
    [InlineData("a:\n  _store:\n    client: KVS\n  key: k", "missing-config", "_store", "Indent `key` into")]
    [InlineData("a:\n  _load:\n    client: Env\n    map:\n    b: B\n    key: K", "missing-config", "_load", "Indent `b` and `key` below")]
    [InlineData(
        "_load:\n  client: Db\n  connection: c\n  table: t\n  map: {b: b}\nwhere: id = 1\nb:",
        "unknown-property",
        "where",
        "Indent it"
    )]
    [InlineData("_store:\n  client: KVS\n  key: k\n  _load: null\nb:", "unknown-property", "_load", "a separate block")]
    [InlineData("a:\n  _load: {client: Env, map: {HOST: name}}\n  name:", "undeclared-map-target", "HOST", "the key first")]
    [InlineData("a: ${env.HOME}", "unknown-file", "${env.HOME}", "`Env`")]
    [InlineData("a:\n  _load: {client: HTTP, url: api.example/a}", "invalid-value", "api.example/a", "https://")]
    [InlineData("b: 1\na:\n  _store:\n    client: HTTP\n    url: /a/${b}", "invalid-value", "/a/${b}", "https://")]
    [InlineData("a:\n  _load: {client: HTTP, url: “https://h”}", "invalid-value", "“https://h”", "straight")]
    [InlineData("a:\n  _load: {client: Db, table: t, map: {b: b}, connection: {driver: oracle}}", "invalid-connection", "oracle", "mysql")]
    [InlineData("a:\n  _load: {client: Db, table: t, map: {b: b}, connection: mssql://h/d}", "invalid-connection", "mssql://h/d", "mysql")]
    [InlineData(
        "a:\n  _load: {client: Db, table: t, map: {b: b}, connection: {host: h, port: 70000}}",
        "invalid-value",
        "70000",
        "driver's default"
    )]
    [InlineData(
        "a:\n  _load: {client: Db, table: t, map: {b: b}, connection: {host: h, sslmode: on}}",
        "invalid-value",
        "on",
        "verify-full"
    )]
    [InlineData("a:\n  store: {client: redis, key: k}\n  b:", "unknown-block", "store", "`_store`")]
    public void A_near_miss_gets_one_diagnostic_that_says_what_to_do(string text, string code, string range, string help)
    {
        var fixture = new Fixture(text);
        var found = Assert.Single(Checks.Of(fixture.Set), diagnostic => diagnostic.Severity > Severity.Info);

        Assert.Equal((code, range), (found.Code, fixture[found.Location.Path].Text[found.Span].ToString()));
        Assert.Contains(help, found.Help);
    }

    [Theory]
    [InlineData("a:\n  _load: null\n  client: KVS\n  key: k")]
    [InlineData("a:\n  _load:\n  client: Acme\n  key: k")]
    [InlineData("a:\n  _state:\n  type: premium")]
    [InlineData("store: {client: Acme, key: k}\nload: {client: http, limit: 5}")]
    [InlineData("a: \"“quoted”\"\nb: “one” and “two”\nc: ’tis\nd: 「名前」")]
    [InlineData("a:\n  _load: {client: State, key: example.com}")]
    [InlineData("b:\n  _store: {client: KVS, key: k}\n  _state: {default: [1]}\na: x${b}")]
    [InlineData("a:\n  _store:\n    client: KVS\n    key: k\n    ttl: 5\n  ttl: 60")]
    [InlineData("a:\n  _store:\n    client: KVS\n    key: k\n  size: 1\n  ttl: 60")]
    [InlineData("a:\n  _load: {client: Env, map: {ttl: TTL}}\n  _store:\n    client: KVS\n    key: k\n  ttl: 60")]
    [InlineData("s: s\na:\n  _load: {client: HTTP, url: 'http${s}://h'}\nb:\n  _load: {client: HTTP, url: '${s}/x'}")]
    [InlineData("a:\n  _load: {client: HTTP, url: HTTPS://h}")]
    [InlineData("d: x\na:\n  _load: {client: Db, table: t, map: {b: b}, connection: {driver: '${d}', port: 0x10, sslmode: null}}")]
    [InlineData("a:\n  _load: {client: Db, table: t, map: {b: b}, connection: MariaDB://h/d}")]
    public void Valid_YAML_that_resembles_a_near_miss_is_not_reported(string text) =>
        Assert.DoesNotContain(Checks.Of(text), diagnostic => diagnostic.Severity > Severity.Info);

    [Fact]
    public void A_block_of_the_other_dialect_links_to_the_block_that_determines_the_dialect()
    {
        var found = Assert.Single(Checks.Of("a:\n  _load: {client: KVS, key: k}\nb:\n  _set: {store: Kvs}"));

        Assert.Equal(3, Assert.Single(found.Related).Location.Start.Line);
    }

    [Fact]
    public void An_alias_without_braces_is_reported_once_its_key_appears_in_another_file()
    {
        var before = SetAnalysis.Of(
            new Fixture("a:\n  _load: {client: State, key: shop.b}\n# shop.yml\nz: 1").Set,
            AnalysisOptions.Default
        );
        Assert.Empty(before.All());

        var after = SetAnalysis.Of(before.Set.Edited("shop.yml", "z: 1\nb: 1\n"), AnalysisOptions.Default, before);
        Assert.Equal("invalid-value", Assert.Single(after.All()).Code);
    }

    [Fact]
    public void A_separator_line_is_not_part_of_a_description() =>
        Assert.Equal("Users", new Fixture("# =====\n# Users\n# -----\na: 1").Set.Find("app.a").Key.Description);
}
