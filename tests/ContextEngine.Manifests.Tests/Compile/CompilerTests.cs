using ContextEngine.Manifests.Compile;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Tests.Compile;

public class CompilerTests
{
    [Theory]
    [InlineData("{key: b}", "client=KVS@a ttl=5@a key=b@b")]
    [InlineData("{client: kvs, ttl: null}", "key=a@a client=kvs@b")]
    [InlineData("{client: File}", "client=File@b")]
    [InlineData("null", null)]
    public void A_block_is_inherited_property_by_property(string written, string expected)
    {
        var store = Compile($"a:\n  _store: {{client: KVS, key: a, ttl: 5}}\n  b:\n    c:\n    _store: {written}")
            .Find("app.a.b.c")
            .Key.Store;
        Assert.Equal(
            expected,
            store is null ? null : string.Join(' ', store.Properties.Select(it => $"{it.Name}={it.Text}@{it.DeclaredOn.Name}"))
        );
    }

    [Fact]
    public void The_key_that_declares_the_store_key_owns_the_record()
    {
        var app = Compile(
            """
            _store: {client: KVS, ttl: 9}
            base: 1
            a:
              _store: {key: a}
              field:
                _store: {ttl: 1}
              own:
                _store: {key: b}
            """
        );
        Assert.Equal(
            [null, null, "a 9", "a 9", "own 9"],
            app.Keys.Select(key => key.Record is { } record ? $"{record.Owner.Name} {record.Ttl.Text}" : null)
        );
    }

    [Fact]
    public void A_load_covers_the_keys_at_above_and_under_its_targets()
    {
        var app = Compile(
            """
            a:
              _load: {client: Env, map: {b.c: X}}
              b: {c: {d: 1}, e: 1}
              f: {g: 1}
            """
        );
        Assert.Equal(["a", "b", "c", "d"], app.Keys.Where(key => key.CoveringLoad is not null).Select(key => key.Name));
        Assert.Equal(["app", "f"], app.Keys.Where(key => key.IsCollection).Select(key => key.Name));
    }

    [Theory]
    [InlineData("x:\na:\n  _load: {key: '${x}'}", "app.x Sibling")]
    [InlineData("a:\n  _load: {key: '${x}'}\n  x:", "app.a.x Child")]
    [InlineData("a:\n  _load: {key: '${x}'}\n  x:\nx:", "app.x Both")]
    [InlineData("a:\n  _load: {key: '${a}'}\n  a:", "app.a.a Child")]
    [InlineData("_load: {key: '${x}'}\nx:", "app.x Child")]
    [InlineData("a: ${x}", "x Nothing")]
    [InlineData("x:\na:\n  _get: {key: '${x}'}", "x NotShort")]
    public void A_short_path_means_a_sibling_then_a_child(string text, string expected) =>
        Assert.Equal(expected, Compile(text).Placeholders.Select(it => $"{it.Path} {it.Meaning}").Single());

    [Fact]
    public void A_short_path_in_an_anchor_is_resolved_separately_for_each_use()
    {
        var app = Compile("a: &both\n  x: 1\n  y: ${x}\nb:\n  <<: *both");
        Assert.Equal(["app.a.x", "app.b.x"], app.Placeholders.Select(placeholder => placeholder.Path));
    }

    [Theory]
    [InlineData("$$<a.b>${c}$", "$<a.b> ${c}")]
    [InlineData("$<3 $<a b> $<> $<a", "")]
    [InlineData("${a.b c", "${a.b:Unclosed")]
    [InlineData("${a${b}}", "${a:Unclosed ${b}")]
    [InlineData("${} ${a..b} ${.a}", "${}:Empty ${a..b}:EmptyName ${.a}:EmptyName")]
    [InlineData("${ a } ${a>}", "${ a }:WhiteSpace ${a>}:BadCharacter")]
    public void Placeholders_are_found_with_their_errors(string value, string expected)
    {
        var app = Compile($"x: \"\\t{value}\"");
        Assert.Equal(
            expected,
            string.Join(' ', app.Placeholders.Select(it => $"{app.Text[it.Span]}{(it.IsMalformed ? $":{it.Error}" : "")}"))
        );
    }

    [Fact]
    public void Any_text_is_split_without_loss()
    {
        var random = new Random(1);
        for (var round = 0; round < 5000; round++)
        {
            var value = string.Concat(random.GetItems(["$", "${", "$<", "{", "}", "<", ">", ".", "a", " ", "本", "🏢"], random.Next(12)));
            var app = Compile($"x: '{value}'");
            var template = (Template)app.Root.Child("x").Default;
            Assert.Equal(value, template.Render(placeholder => app.Text[placeholder.Span].ToString()));
            Assert.DoesNotContain("${", template.Render(_ => "|"));
        }
    }

    [Theory]
    [InlineData("_store: {ttl: 1.5}", "1.5")]
    [InlineData("_store: {key: [a]}", "[a]")]
    [InlineData("_store: {key: ''}", "''")]
    [InlineData("_store: {headers: {A: [b]}}", "[b]")]
    [InlineData("_load: {map: {a: 'x${b}'}}", "${b}")]
    [InlineData("_load: {map: {a: x, a.b: y}}", "a.b")]
    [InlineData("_load: {map: {a: }}", "a")]
    [InlineData("_state: {type: int}", "int")]
    [InlineData("_state: {secret: yes}", "yes")]
    [InlineData("_state: {sunset: 2030-02-30}", "2030-02-30")]
    [InlineData("_get: {store: Db, key: 'users.${a}'}", "'users.${a}'")]
    public void A_value_of_the_wrong_shape_is_a_property_error(string block, string place)
    {
        var app = Compile(block);
        Assert.Equal(place, app.Text[app.Blocks.Single().OwnProperties.SelectMany(property => property.Errors).Single().Span].ToString());
    }

    [Fact]
    public void State_is_inherited_but_its_default_is_not()
    {
        var app = Compile("a:\n  _state: {type: map, secret: true, default: 1}\n  b:\n  c:\n    _state: {deprecated: gone}");
        Assert.All(app.Keys, key => Assert.Null(key.Default));
        var c = app.Find("app.a.c").Key;
        Assert.Equal(("map", null, true, "gone"), (c.Type, c.DeclaredType, c.IsSecret, c.Deprecated));
    }

    [Fact]
    public void The_comments_directly_above_a_key_describe_it()
    {
        var app = Compile(
            "# The file.\n\n# One\n# two.\n# context-engine: ignore[no-source]\na: 1 # Not b's.\nb: |\n  # text\nc:\n# Far.\n\nd:"
        );
        Assert.Equal(["The file.", "One\ntwo.", null, null, null], app.Keys.Select(key => key.Description));
    }

    [Theory]
    [InlineData("Memory", nameof(ClientKind.InMemory))]
    [InlineData("redis", nameof(ClientKind.Kvs))]
    [InlineData("TenantDb", nameof(ClientKind.Db))]
    [InlineData("Flags", nameof(ClientKind.Unknown))]
    public void The_context_dialect_infers_the_client_from_the_store_name(string name, string client) =>
        Assert.Equal(client, Compile($"a:\n  _get: {{store: {name}}}").Find("a").Key.Load.Client.ToString());

    [Fact]
    public void A_lookup_returns_its_outcome_and_the_deepest_existing_key()
    {
        var set = new ManifestSet([Compile("a: {b: 1}"), Compile("x: 1", "twin.yml"), Compile("x: 2", "twin.YAML")]);
        Assert.Equal(
            ["Found app.a.b", "UnknownKey app.a", "UnknownFile ", "AmbiguousFile "],
            "app.a.b app.a.c App.a twin.x".Split(' ').Select(path => set.Find(path)).Select(it => $"{it.Outcome} {it.Reached}")
        );
        Assert.NotNull(set.Without("twin.yml").With(Compile("y: 1", "twin.YAML")).Find("twin.y").Key);
    }

    [Theory]
    [InlineData("db_password accessToken API-KEY apiKey APIKey privateKey client_secret2 passwd", true)]
    [InlineData("tokenizer secretary passwords key monkey api_keyboard", false)]
    public void A_secret_name_contains_a_whole_secret_word(string names, bool expected) =>
        Assert.All(names.Split(' '), name => Assert.Equal(expected, Secrets.IsSecretName(name)));

    [Theory]
    [InlineData("pg://me:p@ss@host:5432/db", "pg://me:********@host:5432/db")]
    [InlineData("at redis://:a/b@host and http://h:80/@me?token=1", "at redis://:********@host and http://h:80/@me?token=********")]
    [InlineData("ssh://me@host:80/a:b@c", "ssh://me@host:80/a:b@c")]
    [InlineData("http://me@host:80/a:b@c", "http://********@host:80/a:b@c")]
    public void Secrets_in_a_url_are_masked(string text, string expected) => Assert.Equal(expected, Secrets.MaskUrls(text));

    private static Manifest Compile(string text, string name = "app.yml") =>
        ManifestCompiler.Compile(name, SyntaxTree.Parse(new SourceText(text)));
}
