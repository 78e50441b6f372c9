using ContextEngine.Analysis;
using ContextEngine.Analysis.Rules;
using ContextEngine.Analysis.Tests;
using ContextEngine.Editor.Fixes;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Tests;

/// <summary>Each fix as a file before and after, with LF and with CRLF. The diagnostic must be gone afterwards.</summary>
public sealed class FixTests
{
    private const string Input = "id:\n  _load: {client: InMemory, key: id}\n";

    [Theory]
    [InlineData("unknown-key", "name: 1\nb: ${app.nmae} # c", "name: 1\nb: ${app.name} # c")]
    [InlineData("unknown-file", "user: {id: 1}\nb: '${user.id}'", "user: {id: 1}\nb: '${app.user.id}'")]
    [InlineData("unknown-file", "a: 1\nb: ${apq.a}", "a: 1\nb: ${app.a}")]
    [InlineData("unknown-block", "a:\n  _laod: {client: File, key: k}", "a:\n  _load: {client: File, key: k}")]
    [InlineData("unknown-client", "a:\n  _load: {client: Fiel, key: k}", "a:\n  _load: {client: File, key: k}")]
    [InlineData("unknown-property", "a:\n  _store: {client: KVS, key: k, tll: 5}", "a:\n  _store: {client: KVS, key: k, ttl: 5}")]
    [InlineData("invalid-value", "a:\n  _state: {type: strng, default: x}", "a:\n  _state: {type: string, default: x}")]
    [InlineData("client-spelling", "a:\n  _store:\n    client: kvs # c\n    key: k", "a:\n  _store:\n    client: KVS # c\n    key: k")]
    [InlineData("not-portable", "a: 1\nb: x $<app.a>", "a: 1\nb: x ${app.a}")]
    [InlineData("not-portable", "a: 1\nb: [x$<app.a>, y]", "a: 1\nb: ['x${app.a}', y]")]
    [InlineData("yaml-syntax", "a: 1\nb: {c: ${app.a}}", "a: 1\nb: {c: \"${app.a}\"}")]
    [InlineData("yaml-syntax", "a:\n  _load:\n    client:File\n    key: k", "a:\n  _load:\n    client: File\n    key: k")]
    [InlineData("missing-config", "a:\n  _store: {client: KVS, kye: k}", "a:\n  _store: {client: KVS, key: k}")]
    [InlineData("missing-config", "a:\n  _get: {client: Kvs, key: k}", "a:\n  _get: {store: Kvs, key: k}")]
    [InlineData(
        "missing-config",
        "a:\n  _load:\n  client: Env # c\n\n  map:\n    b: B\n  b:",
        "a:\n  _load:\n    client: Env # c\n\n    map:\n      b: B\n  b:"
    )]
    [InlineData("unknown-block", "a:\n  load: {client: File, key: k}", "a:\n  _load: {client: File, key: k}")]
    [InlineData("unknown-block", "_get: null\na:\n  _store: # c\n    client: KVS", "_get: null\na:\n  _set: # c\n    store: KVS")]
    [InlineData("unknown-client", "a:\n  _load: {client: “Db”}", "a:\n  _load: {client: Db}")]
    [InlineData("invalid-value", "a: “it's” # c", "a: \"it's\" # c")]
    [InlineData("invalid-value", "a: [‘say \"x\"’]", "a: ['say \"x\"']")]
    [InlineData("invalid-value", "a:\n  _store: {client: KVS, key: k, ttl: 10m}", "a:\n  _store: {client: KVS, key: k, ttl: 600}")]
    [InlineData("invalid-value", "a:\n  _store: {client: KVS, key: k, ttl: 2 days}", "a:\n  _store: {client: KVS, key: k, ttl: 172800}")]
    [InlineData("invalid-value", "a:\n  _state: {secret: yes}", "a:\n  _state: {secret: true}")]
    [InlineData("invalid-value", "b: 1\na:\n  _load: {client: State, key: app.b}", "b: 1\na:\n  _load: {client: State, key: \"${app.b}\"}")]
    [InlineData("invalid-structure", "a:\n  _state: integer # c", "a:\n  _state: { type: integer } # c")]
    [InlineData("invalid-structure", "a:\n  _set: Kvs", "a:\n  _set: { store: Kvs }")]
    [InlineData("malformed-placeholder", "b: 1\na: x ${{ app.b }} y", "b: 1\na: x ${app.b} y")]
    [InlineData("unreachable-key", "'a.b': 1", "'a_b': 1")]
    [InlineData(
        "no-source",
        "a:\n  _load:\n    client: Env\n    map:\n      b: B # c\n  b:\n  c:\n    d:",
        "a:\n  _load:\n    client: Env\n    map:\n      b: B # c\n      c.d: C_D\n  b:\n  c:\n    d:"
    )]
    [InlineData(
        "unmapped-key",
        "_store: {client: KVS, key: k}\n_load: {client: Env, map: {b: B}}\nb:\nc:",
        "_store: {client: KVS, key: k}\n_load: {client: Env, map: {b: B, c: C}}\nb:\nc:"
    )]
    [InlineData(
        "circular-placeholder",
        "a:\n  _load: {client: File, key: '${id}'}\n  id:",
        "a:\n  _load: {client: File, key: '${id}'}\n  id:\n    _load: null"
    )]
    [InlineData(
        "circular-when-cold",
        "_store: {client: KVS, key: k}\n_load: {client: File, key: '${id}'}\nid:",
        "_store: {client: KVS, key: k}\n_load: {client: File, key: '${id}'}\nid:\n  _load: null"
    )]
    [InlineData(
        "missing-config",
        "a:\n  _store:\n     client: KVS\n  key: k\n  ttl: 5\n  b:",
        "a:\n  _store:\n     client: KVS\n     key: k\n     ttl: 5\n  b:"
    )]
    [InlineData(
        "missing-config",
        "a:\n  _load:\n    map:\n    b: B\n    client: Env",
        "a:\n  _load:\n    map:\n      b: B\n    client: Env"
    )]
    [InlineData(
        "unknown-property",
        "_store:\n  client: KVS\n  key: k\nttl: 5 # c\nb:",
        "_store:\n  client: KVS\n  key: k\n  ttl: 5 # c\nb:"
    )]
    [InlineData(
        "undeclared-map-target",
        "a:\n  _load: {client: Env, map: {DB: 'b'}}\n  b:",
        "a:\n  _load: {client: Env, map: {'b': DB}}\n  b:"
    )]
    [InlineData("yaml-syntax", "a: “b: c”", "a: \"b: c\"")]
    [InlineData("yaml-syntax", "a: \"b” # c", "a: \"b\" # c")]
    [InlineData("yaml-syntax", "b: 1\na: [“${b}”]", "b: 1\na: [\"${b}\"]")]
    [InlineData(
        "undeclared-map-target",
        "a:\n  _load: {client: Env, map: {nmae: name}}\n  name:",
        "a:\n  _load: {client: Env, map: {name: name}}\n  name:"
    )]
    [InlineData(
        "undeclared-map-target",
        "a:\n  _load: {client: Env, map: {HOST: host}}\n  host:",
        "a:\n  _load: {client: Env, map: {host: HOST}}\n  host:"
    )]
    public void Text_is_replaced(string code, string before, string after) => AssertFix(code, "", before, after);

    [Theory]
    [InlineData(
        """
            user:
                _load:
                    client: Db # main
                # The name.
                name:
                prefs:
                    theme:
            """,
        """
            user:
                _load:
                    client: Db # main
                    connection: main
                    table: user
                    map:
                        name: name
                        prefs.theme: prefs_theme
                # The name.
                name:
                prefs:
                    theme:
            """
    )]
    [InlineData("a:\n  _load: { client: Env }\n  host:", "a:\n  _load: { client: Env, map: { host: HOST } }\n  host:")]
    [InlineData("a:\n  _store:\n    key: k", "a:\n  _store:\n    client: KVS\n    key: k")]
    [InlineData("a:\n  _load: {url: u}", "a:\n  _load: {client: HTTP, url: u}")]
    [InlineData("a:\n  _store:\n    client: KVS\n    key: # later", "a:\n  _store:\n    client: KVS\n    key: app.a # later")]
    [InlineData("a:\n  _load:\n    map:\n    client: Env\n  b:", "a:\n  _load:\n    map:\n      b: B\n    client: Env\n  b:")]
    [InlineData("a:\n  _get:\n    store: HTTP", "a:\n  _get:\n    store: HTTP\n    url: https://example.com/path")]
    [InlineData("a:\n  _load: {client: Env}\n  b:\n  c: ${b}", "a:\n  _load: {client: Env, map: { b: B }}\n  b:\n  c: ${b}")]
    public void Missing_properties_are_added(string before, string after) => AssertFix("missing-config", "Add", before, after);

    [Theory]
    [InlineData("a:\n  b: |\n    text\n\n# c\nc: ${app.a.x.y}", "a:\n  b: |\n    text\n  x:\n    y:\n\n# c\nc: ${app.a.x.y}")]
    [InlineData("a: null # c\nc: ${app.a.zzz}", "a: # c\n  zzz:\nc: ${app.a.zzz}")]
    [InlineData("a: {b: 1}\nc: ${app.a.zzz}", "a: {b: 1, zzz: null}\nc: ${app.a.zzz}")]
    [InlineData("a: {b: ~}\nc: ${app.a.b.true}", "a: {b: { \"true\": null }}\nc: ${app.a.b.true}")]
    [InlineData("a: {}\nc: ${app.a.zzz}", "a: { zzz: null }\nc: ${app.a.zzz}")]
    [InlineData("c: ${zzz} # c", "c: ${zzz} # c\nzzz:")]
    [InlineData("c: ${shop.zzz}\n# shop.yml\n# Empty.", "c: ${shop.zzz}\n# shop.yml\n# Empty.\nzzz:")]
    [InlineData("a:\n  _get: {store: Memory, key: '${b.zzz}'}", "a:\n  _get: {store: Memory, key: '${b.zzz}'}\nb:\n  zzz:")]
    public void A_missing_key_is_declared(string before, string after) => AssertFix("unknown-key", "Declare", before, after);

    [Fact]
    public void A_map_target_is_declared() =>
        AssertFix(
            "undeclared-map-target",
            "Declare",
            "a:\n  _load: {client: Env, map: {b: B, port: P}}\n  b: # c\nz: 1",
            "a:\n  _load: {client: Env, map: {b: B, port: P}}\n  b: # c\n  port:\nz: 1"
        );

    [Fact]
    public void A_missing_file_is_created_in_the_style_of_this_one() =>
        Assert.Equal(
            new NewFile("request.yaml", "user:\r\n    id:\r\n"),
            FixOf(new("# shop.yaml\na:\n    b: ${request.user.id}", "\r\n"), "unknown-file", "Create").Creates
        );

    [Theory]
    [InlineData("a: ${c:/file.id}")]
    [InlineData("a: ${sub/file.id}")]
    [InlineData("a: 1\nb: ${app.a.zzz}")]
    [InlineData("a: ${app._zzz}")]
    [InlineData("a:\n  _load: &l {client: Env, map: {b: B}}\n  b:\n  c:\nd:\n  _load: *l\n  b:")]
    public void What_cannot_be_declared_is_not_offered(string text)
    {
        var fixture = new Fixture(text);
        var fixes = DiagnosticsOf(fixture).SelectMany(diagnostic => QuickFixes.For(fixture.Set, fixture["app.yml"], diagnostic));
        Assert.StartsWith("Ignore", Assert.Single(fixes).Title);
    }

    [Theory]
    [InlineData("  id: # c", "  id: # c\n    _store: null")]
    [InlineData("  id:\n    # c\n    _state: {type: integer}", "  id:\n    _store: null\n    # c\n    _state: {type: integer}")]
    [InlineData("  id: 5 # c", "  id: # c\n    _store: null\n    _state:\n      default: 5")]
    [InlineData("  id: { _state: {type: integer} }", "  id: { _store: null, _state: {type: integer} }")]
    public void The_inheritance_that_makes_a_cycle_is_ended(string before, string after)
    {
        const string User = "user:\n  _store: {client: KVS, key: 'u:${app.user.id}'}\n  name:\n";
        AssertFix("circular-placeholder", "Write", User + before, User + after);
    }

    [Theory]
    [InlineData("{client: KVS, key: user}", "{client: KVS, key: \"user:${app.id}\"}")]
    [InlineData("\n    client: KVS\n    key: 'user' # c", "\n    client: KVS\n    key: 'user:${app.id}' # c")]
    [InlineData("\n    client: File\n    key: user.json", "\n    client: File\n    key: user-${app.id}.json")]
    [InlineData("\n    client: HTTP\n    url: http://h/users?v=1", "\n    client: HTTP\n    url: http://h/users/${app.id}?v=1")]
    public void The_request_input_is_added_to_a_shared_store_key(string before, string after)
    {
        const string User = Input + "user:\n  _load: {client: File, key: '${app.id}.json'}\n  _store: ";
        AssertFix("shared-store-key", "Add `${app.id}` to the", User + before, User + after);
    }

    [Theory]
    [InlineData("a: ${app.zzz}", "a: ${app.zzz} # context-engine: ignore[unknown-key]")]
    [InlineData("a: ${app.zzz} # why", "a: ${app.zzz} # why # context-engine: ignore[unknown-key]")]
    [InlineData("a: ${app.zzz} # context-engine: ignore[no-source]", "a: ${app.zzz} # context-engine: ignore[no-source, unknown-key]")]
    [InlineData("# context-engine: ignore[no-source]\na: ${app.zzz}", "# context-engine: ignore[no-source, unknown-key]\na: ${app.zzz}")]
    [InlineData("a: |\n  one\n  ${app.zzz}", "a: | # context-engine: ignore[unknown-key]\n  one\n  ${app.zzz}")]
    [InlineData("b:\n  a: \"one\n    ${app.zzz}\"", "b:\n  # context-engine: ignore[unknown-key]\n  a: \"one\n    ${app.zzz}\"")]
    public void A_code_is_ignored_on_its_line(string before, string after) => AssertFix("unknown-key", "Ignore", before, after);

    [Fact]
    public void Every_fix_for_a_rule_example_removes_its_diagnostic()
    {
        var tried = 0;
        foreach (var rule in RuleTable.All)
        {
            var fixture = new Fixture(rule.WrongExample);
            foreach (var manifest in fixture.Set.Manifests)
            {
                var found = CodesIn(fixture.Set, manifest, rule, fixture);
                foreach (var fix in found.SelectMany(diagnostic => QuickFixes.For(fixture.Set, manifest, diagnostic)))
                {
                    var (path, text) = fix.Creates ?? new(fix.Edits.Manifest.Path, fix.Edits.Apply().Content);
                    Assert.True(
                        CodesIn(fixture.Set.With(Fixture.Compile(path, text)), manifest, rule, fixture).Count < found.Count,
                        $"{rule.Code}: {fix.Title}"
                    );
                    tried++;
                }
            }
        }
        Assert.True(tried > RuleTable.All.Length);

        static List<Diagnostic> CodesIn(ManifestSet set, Manifest manifest, Rule rule, Fixture fixture) =>
            [.. SetAnalysis.Of(set, fixture.Options()).DiagnosticsOf(manifest).Where(diagnostic => diagnostic.Code == rule.Code)];
    }

    [Fact]
    public void A_new_store_key_contains_what_selects_the_loaded_value() =>
        AssertFix(
            "missing-config",
            "Add `key`",
            Input + "a:\n  _load: {client: File, key: '${id}'}\n  _store:\n    client: KVS",
            Input + "a:\n  _load: {client: File, key: '${id}'}\n  _store:\n    client: KVS\n    key: \"app.a:${app.id}\""
        );

    [Fact]
    public void Only_fixes_that_keep_the_meaning_are_safe()
    {
        const string Text = "name: 1\na:\n  _store: {client: CLIENT, key: 'PATH'}\nb: ${app.nmae}";
        var fixture = new Fixture(Text.Replace("CLIENT", "kvs").Replace("PATH", "$<app.name>"));
        fixture.AssertBecomes(
            [QuickFixes.Safe(fixture["app.yml"], DiagnosticsOf(fixture))],
            new(Text.Replace("CLIENT", "KVS").Replace("PATH", "${app.name}"))
        );
    }

    private static void AssertFix(string code, string title, string before, string after)
    {
        foreach (var newLine in new[] { "\n", "\r\n" })
        {
            var (broken, corrected) = (new Fixture(before, newLine), new Fixture(after, newLine));
            broken.AssertBecomes([FixOf(broken, code, title).Edits], corrected);
            Assert.DoesNotContain(DiagnosticsOf(corrected), diagnostic => diagnostic.Code == code || diagnostic.Code == "yaml-syntax");
        }
    }

    private static Fix FixOf(Fixture fixture, string code, string title) =>
        QuickFixes
            .For(fixture.Set, fixture.Set.Manifests[0], DiagnosticsOf(fixture).First(diagnostic => diagnostic.Code == code))
            .First(fix => fix.Title.StartsWith(title, StringComparison.Ordinal));

    private static Diagnostic[] DiagnosticsOf(Fixture fixture) =>
        SetAnalysis
            .Of(fixture.Set, new() { Levels = new Dictionary<string, Severity> { ["not-portable"] = Severity.Info } })
            .DiagnosticsAt(0);
}
