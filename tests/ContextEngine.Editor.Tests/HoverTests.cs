using ContextEngine.Analysis.Graph;
using ContextEngine.Editor.Cards;
using ContextEngine.Editor.Hover;

namespace ContextEngine.Editor.Tests;

public sealed class HoverTests
{
    private const string User = """
        user:
          _store:
            client: KVS
            key: "user:${id}"
            ttl: 600
          _load:
            client: Db
            connection: main
            table: users
            where: id = ${id}
            map: {name: full_name, team: team_id}
          # The name that
          # pages show.
          name:
            _state: {type: string, default: Guest}
          team:
            _load: {table: members}
          locale: en
          twin:
            _load: {client: State, key: "${name}"}
          draft:
            _store: null
        id: 7

        """;

    [Fact]
    public void A_key_shows_its_type_description_blocks_and_default() =>
        Assert.Equal(
            """
            ```yaml
            app.user.name: string  # default: Guest
            ```

            The name that pages show.

            ---

            **\_store** `KVS` from [app.user](app.yml#1) · ttl `600`

            ```yaml
            key: user:${app.id}
            ```

            **\_load** `Db` from [app.user](app.yml#1) · column `full_name`

            ```yaml
            connection: main
            table: users
            where: id = ${app.id}
            ```

            Reads table `users`. Uses cache entry `user:*`.
            """,
            Markdown(User + "x: ${app.user.na‸me}")
        );

    [Fact]
    public void Plain_text_says_the_same_and_tells_own_properties_from_inherited_ones() =>
        Assert.Equal(
            """
            app.user.team

            _store KVS from app.user · ttl 600
              key: user:${app.id}

            _load Db from app.user · column team_id
              connection: main
              where: id = ${app.id}

            and declared on this key
              table: members

            Reads table members. Uses cache entry user:*.
            """,
            Plain(User + "x: ${app.user.te‸am}")
        );

    [Theory]
    [InlineData("x: ${app.user.loc‸ale}", "_load Db from app.user · its `map` does not fill this key")]
    [InlineData(
        "x: ${app.user.tw‸in}",
        "_store KVS from app.user · not read, because this key is an alias\n_load State\n  key: ${app.user.name}"
    )]
    [InlineData("x: ${app.user.dr‸aft}", "_store none\n")]
    [InlineData("x: ${app.us‸er.name}", "app.user\nContains name, team, locale, twin, draft.")]
    [InlineData("x: ${app.us‸er}", "_load Db · 2 columns\n  connection: main\n")]
    [InlineData("x: ${ap‸p.user}", "app.yml\nContains user, id, x.")]
    [InlineData("x‸:\n  _load: {client: Db, table: t}", "_load Db · missing `connection`, `map`")]
    [InlineData("x:\n  _state: {type: integer, secret: true}\n  y‸:", "_state from app.x\n  type: integer\n  secret: true")]
    [InlineData("x‸:\n  _state: {deprecated: Use y., sunset: 2030-01-31}", "Deprecated. Using it is an error from 2030-01-31.")]
    [InlineData("x:\n  _lo‸ad: {client: Env, map: {a: A}}", "_load\nWhere the value comes from")]
    [InlineData(
        "x:\n  _load: {client: D‸b}",
        "In `_load` it requires `connection`, `table` and `map`, and accepts `where`, `pick` and `many`."
    )]
    [InlineData("x:\n  _store: {client: E‸nv}", "In `_store` it is not allowed.")]
    [InlineData("x:\n  _store: {client: File, t‸tl: 5}", "Ignored for File in _store.")]
    [InlineData("x:\n  _store: {client: KVS, key: a}\n  y:\n    _store: {k‸ey: b}", "Overrides the value from app.x.\n  key: a")]
    [InlineData("x:\n  _state: {type: inte‸ger}", "integer\nAn integer.")]
    public void Each_kind_of_symbol_has_its_details(string text, string expected) => Assert.Contains(expected, Plain(User + text));

    [Fact]
    public void The_effects_line_names_a_few_tables_and_counts_several_cache_entries() =>
        Assert.EndsWith(
            "Reads tables `teams` and `users`. Uses 2 cache entries.",
            Markdown(
                User
                    + """
                    te‸am:
                      _store: {client: KVS, key: team}
                      _load: {client: Db, connection: main, table: teams, where: "id = ${app.user.name}", map: {name: name}}
                      name:
                    """
            )
        );

    [Theory]
    [InlineData("user:\n  _get: {store: UserDb, region: eu, key: u.id.1}\n  na‸me:", "user.name\n\n_get UserDb from user")]
    [InlineData("user:\n  _get: {store: Vault, region: eu}\n  na‸me:", "  region: eu")]
    [InlineData("user:\n  _set: {store: Re‸dis}", "Redis: KVS")]
    [InlineData("user:\n  _set: {store: Va‸ult}", "This store name is not mapped to a client")]
    public void The_context_dialect_shows_its_own_words(string text, string expected) => Assert.Contains(expected, Plain(text));

    [Theory]
    [InlineData("db_pass‸word: hunter2")]
    [InlineData("pi‸n:\n  _state: {secret: true, default: hunter2}")]
    [InlineData("secret:\n  val‸ue: [hunter2]")]
    [InlineData("li‸st: [{user: a, password: hunter2}]")]
    [InlineData("ur‸l: postgres://me:hunter2@db/shop")]
    [InlineData("# Was redis://me:hunter2@cache\nur‸l:")]
    [InlineData("tok‸en:\n  _load: {client: State, key: hunter2}")]
    [InlineData("a‸:\n  _load: {client: Db, connection: {host: h, password: hunter2}}")]
    [InlineData("a‸:\n  _load: {client: HTTP, url: 'https://h/?api_key=hunter2'}")]
    [InlineData("a‸:\n  _load: {client: HTTP, url: u, headers: {Authorization: Bearer hunter2}}")]
    [InlineData("a:\n  _load: {client: HTTP, url: u, headers: {Cookie: hunter2}}\n  b:\n    _load: {head‸ers: {}}")]
    [InlineData("a‸:\n  _get: {store: Vault, token: hunter2}")]
    public void Secrets_are_masked(string text)
    {
        Assert.DoesNotContain("hunter2", Markdown(text));
        Assert.Contains("********", Plain(text));
    }

    [Theory]
    [InlineData("token‸:\n  _state: {secret: false, default: public}", "default: public")]
    [InlineData("token‸: ${vault.token}", "default: ${vault.token}")]
    public void Values_that_are_not_secret_are_shown(string text, string expected) => Assert.Contains(expected, Plain(text));

    [Theory]
    [InlineData("# <img src=x onerror=alert(1)>\na‸:", @"\<img src=x onerror=alert(1)\>")]
    [InlineData("# [run](command:workbench.action.quit) ![](x)\na‸:", @"\[run\](command:workbench.action.quit) !\[\](x)")]
    [InlineData("# `a` | *b* _c_ d_e &lt; $(zap) https://h\na‸:", @"\`a\` \| \*b\* \_c\_ d_e \&lt; \$(zap) https\://h")]
    [InlineData("# Either\n# - one\n# - two\na‸:", "Either\n\n\\- one\n\n\\- two")]
    [InlineData("_load: {client: Env, map: {a: 'x`` [y](command:z)'}}\na‸:", "variable ``` x`` [y](command:z) ```")]
    [InlineData("\"```\\n<b>‸\":", "````yaml\napp.``` <b>\n````")]
    [InlineData("a‸:\n  '](command:x)<b>': 1", @"Contains [\](command:x)\<b\>](app.yml#2).")]
    [InlineData("a‸:\n  _get: {store: '`<b>`'}", "`` `<b>` ``")]
    public void Text_from_the_manifest_stays_text(string text, string expected) => Assert.Contains(expected, Markdown(text));

    [Fact]
    public void Control_characters_never_reach_a_terminal() => Assert.EndsWith("default: \"a\\u001B[2Jb\"", Plain("a‸: \"a\\e[2Jb\""));

    [Fact]
    public void A_hover_stays_short_for_a_large_key()
    {
        var names = Enumerable.Range(0, 500).Select(number => $"k{number}").ToList();
        var map = string.Concat(names.Select(name => $"      {name}: {new string('x', 1000)}\n"));
        var text = Plain($"a‸:\n  _load:\n    client: Env\n    map:\n{map}{string.Concat(names.Select(name => $"  {name}:\n"))}");
        Assert.Contains("k7 and 492 more.", text);
        Assert.EndsWith("Reads 1 environment variable.", text);
        Assert.InRange(text.Length, 1, 4000);
    }

    private static string Markdown(string text) =>
        MarkdownWriter.Write(CardAt(text), key => $"{key.Manifest.Path}#{key.Manifest.Text.LineOf(key.NameSpan.Start) + 1}");

    private static string Plain(string text) => PlainTextWriter.Write(CardAt(text));

    private static Card CardAt(string text)
    {
        var fixture = new Fixture(text);
        return Hovers.At(DependencyGraph.Of(fixture.Set), fixture.CursorManifest, fixture.Cursor).Value.Card;
    }
}
