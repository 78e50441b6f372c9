using ContextEngine.Manifests.Language;
using static ContextEngine.Analysis.Tests.Checks;

namespace ContextEngine.Analysis.Tests;

public class LeakRuleTests
{
    private const string Inputs = """

        user_id: { _load: { client: InMemory, key: user } }
        org_id: { _load: { client: InMemory, key: org } }
        token: { _load: { client: InMemory, key: bearer } }
        env: { _load: { client: Env, map: { a: A, b: B } }, a: null, b: null }
        """;

    private const string Tenant = """

        tenant:
          _store: { client: KVS, key: "tenant:${org_id}", ttl: 1 }
          _load: { client: Db, connection: main, table: tenants, where: "slug = ${org_id}", map: { id: id, plan_id: plan_id, dsn: dsn } }
          id:
          plan_id:
          dsn:
        """;

    [Theory]
    [InlineData("u:${user_id}", "u:${org_id}", "store-key-overlap")]
    [InlineData("u:${user_id}", "${prefix}:${org_id}", "store-key-overlap")]
    [InlineData("${user_id}:${org_id}", "${org_id}:${user_id}", "store-key-overlap")]
    [InlineData("u:${user_id}", "o:${org_id}", "")]
    [InlineData("${app.env.a}:${user_id}", "${app.env.b}:${user_id}", "")]
    [InlineData("u:${user_id}", "u:${me}", "store-key-collision")]
    [InlineData("u:${user_id}", "${whole}", "store-key-collision")]
    [InlineData("u:${app.env.a}", "u:${app.copy.a}", "store-key-collision")]
    [InlineData("u:7", "${prefix}:${seven}", "store-key-collision")]
    public void Store_keys_are_compared_after_expanding_aliases_and_constants(string a, string b, string expected) =>
        Assert.Equal(
            expected,
            Codes(
                $$"""
                a: { _store: { client: KVS, key: "{{a}}" } }
                b: { _store: { client: KVS, key: "{{b}}" } }
                prefix: u
                seven: 7
                me: { _load: { client: State, key: "${user_id}" } }
                whole: "${prefix}:${me}"
                copy: { _load: { client: State, key: "${env}" }, a: null }
                """
            )
        );

    [Theory]
    [InlineData("client: File, key: ./d//a.json", "client: File, key: d/x/../a.json", "store-key-collision")]
    [InlineData("client: KVS, key: ./a", "client: KVS, key: a", "")]
    [InlineData("client: HTTP, url: 'https://h', headers: { A: x }", "client: HTTP, url: 'https://h', headers: { A: y }", "")]
    [InlineData(
        "client: HTTP, url: 'https://h', headers: { A: x }",
        "client: HTTP, url: 'https://h', headers: { a: x }",
        "store-key-collision"
    )]
    [InlineData("client: HTTP, url: 'https://h/u/${user_id}'", "client: HTTP, url: 'https://h/u/${org_id}'", "")]
    public void Each_client_compares_store_keys_in_its_own_way(string a, string b, string expected) =>
        Assert.Equal(expected, Codes($"a: {{ _store: {{ {a} }} }}\nb: {{ _store: {{ {b} }} }}"));

    [Theory]
    [InlineData("users", "id=${org_id}", "name", "")]
    [InlineData("orgs", "id = ${org_id}", "name", "store-key-overlap")]
    [InlineData("users", "org = ${org_id}", "name", "store-key-overlap")]
    [InlineData("users", "id = ${org_id}", "nickname", "store-key-overlap")]
    public void Two_caches_of_the_same_rows_do_not_overlap(string table, string where, string column, string expected) =>
        Assert.Equal(
            expected,
            Codes(
                $$"""
                a:
                  _store: { client: KVS, key: "u:${user_id}", ttl: 1 }
                  _load: { client: Db, connection: main, table: users, where: "id = ${user_id}", map: { name: name } }
                b:
                  _store: { client: KVS, key: "u:${org_id}", ttl: 1 }
                  _load: { client: Db, connection: main, table: {{table}}, where: "{{where}}", map: { name: {{column}} } }
                """
            )
        );

    [Fact]
    public void Editing_a_constant_in_a_third_file_updates_a_collision()
    {
        var set = new Fixture(
            "# a.yml\nx: { _store: { client: KVS, key: '${b.prefix}:x' } }\ny: { _store: { client: KVS, key: 'one:x' } }\n"
                + "# b.yml\nprefix: ${c.name}\n# c.yml\nname: two\n"
        ).Set;
        var analysis = SetAnalysis.Of(set, AnalysisOptions.Default);
        foreach (var (file, name) in new[] { ("a.yml", ""), ("c.yml", "three"), ("c.yml", "one"), ("c.yml", "two"), ("c.yml", "one") })
        {
            set = set.Edited(file, name == "" ? set.Manifests[0].Text.Content + "z: 1\n" : $"name: {name}\nother: 1\n");
            analysis = SetAnalysis.Of(set, AnalysisOptions.Default, analysis);
            Assert.Equal(name == "one" ? 2 : 0, analysis.All().Count);
        }
    }

    [Theory]
    [InlineData("KVS, key: 'c:${org_id}${user_id}'", "ambiguous-store-key")]
    [InlineData("File, key: '${org_id}${empty}${user_id}.json'", "ambiguous-store-key")]
    [InlineData("KVS, key: '${prefix}${user_id}'", "")]
    [InlineData("KVS, key: '${app.env.a}${user_id}'", "")]
    [InlineData("HTTP, url: '${org_id}${user_id}'", "")]
    [InlineData("InMemory, key: '${org_id}${user_id}'", "")]
    [InlineData("KVS, key: 'c:{user_id}'", "missing-dollar")]
    [InlineData("KVS, key: 'c:{{ app.user_id }}'", "missing-dollar")]
    [InlineData("File, key: 'c/$user_id.json'", "missing-dollar")]
    [InlineData("KVS, key: '{org_id}:${user_id}'", "missing-dollar")]
    [InlineData("KVS, key: '{empty}:${user_id}'", "")]
    [InlineData("KVS, key: '{user_id}:${user_id}'", "")]
    [InlineData("KVS, key: 'c:{${user_id}}'", "")]
    [InlineData("KVS, key: '{env}:{a_cart}:{nothing}'", "")]
    [InlineData("KVS, key: '{\"user_id\": 1, \"$org_id\": 2}'", "")]
    [InlineData("HTTP, url: 'https://h?$prefix=1'", "")]
    public void A_store_key_needs_separators_and_dollar_signs(string store, string expected) =>
        Assert.Equal(expected, Codes($"a_cart: {{ _store: {{ client: {store} }} }}\nempty: ''\nprefix: '${{org_id}}:'"));

    [Theory]
    [InlineData("id = {user_id}", "missing-dollar")]
    [InlineData("id = '$user_id'", "missing-dollar")]
    [InlineData("doc #>> '{user_id}' = 'a' AND b = $user_id$x$user_id$", "")]
    public void A_where_needs_dollar_signs(string where, string expected) =>
        Assert.Equal(expected, Codes($"a: {{ _load: {{ client: Db, connection: c, table: t, where: \"{where}\", map: {{ a: a }} }} }}"));

    [Theory]
    [InlineData("a: { _store: { client: KVS, key: c:$user_id } }", "a: { _store: { client: KVS, key: \"c:${user_id}\" } }")]
    [InlineData("a: 'Hi {{user_id}}'", "a: 'Hi ${user_id}'")]
    [InlineData(
        "a: { _store: { client: KVS, key: '${org_id}${user_id}' } }",
        "a: { _store: { client: KVS, key: '${org_id}:${user_id}' } }"
    )]
    [InlineData("a: [1, 01234]", "a: [1, \"01234\"]")]
    public void A_quick_fix_corrects_the_text(string wrong, string right) => Assert.Equal(right + Inputs, Fixed(wrong + Inputs));

    [Theory]
    [InlineData("{ _store: { client: InMemory, key: t }, _state: { default: acme } }", "shared-store-key")]
    [InlineData("{ _store: { client: InMemory, key: t }, _load: { client: File, key: t.json } }", "shared-store-key")]
    [InlineData("{ _load: { client: File, key: t.json } }", "")]
    public void An_input_may_have_a_default_or_a_fallback_load(string tenant, string expected) =>
        Assert.Equal(expected, Codes($"t: {tenant}\n{Cached("flags", "client: File, key: '${t}.json'")}"));

    [Theory]
    [InlineData("c:${org_id}", "orgs/${org_id}", "")]
    [InlineData("c:${user_id}", "me", "")]
    [InlineData("c", "me", "shared-store-key")]
    [InlineData("c:${org_id}", "orgs/${org_id}/me", "shared-store-key")]
    [InlineData("c:${org_id}", "feed?org=${org_id}", "shared-store-key")]
    public void A_credential_is_a_leak_only_if_it_picks_the_user_and_is_never_offered(string storeKey, string path, string expected)
    {
        var text = Cached(storeKey, $"client: HTTP, url: 'https://h/{path}', headers: {{ Authorization: 'Bearer ${{jwt}}' }}");
        text += "\njwt: { _load: { client: InMemory, key: jwt } }";

        Assert.Equal(expected, Codes(text));
        Assert.All(Of(text + Inputs), found => Assert.Equal((0, false), (found.Fixes.Length, found.Help.Contains("jwt"))));
    }

    [Theory]
    [InlineData("c:${app.tenant.id}:${user_id}", "")]
    [InlineData("c:${app.tenant.plan_id}:${user_id}", "app.org_id")]
    [InlineData("c:${app.tenant.id}", "app.user_id")]
    public void The_id_of_the_row_that_chose_the_connection_names_the_tenant(string storeKey, string suggested) =>
        Assert.Equal(
            suggested,
            Suggested(
                Cached(storeKey, "client: Db, connection: '${app.tenant.dsn}', table: t, where: 'id = ${user_id}', map: { a: a }") + Tenant
            )
        );

    [Fact]
    public void An_id_in_a_tenants_own_database_does_not_name_the_tenant() =>
        Assert.Equal(
            "shared-store-key",
            Codes(
                Cached("c:${app.me.id}", "client: File, key: '${app.me.name}'")
                    + "\nme: { _load: { client: Db, connection: 'db_${org_id}', table: t, where: 'id = ${user_id}', map: { id: id, name: n } }, id: null, name: null }"
            )
        );

    [Fact]
    public void The_suggestion_is_the_placeholder_that_the_load_uses() =>
        Assert.Equal("app.tenant.plan_id", Suggested(Cached("plan", "client: File, key: '${app.tenant.plan_id}.json'") + Tenant));

    [Theory]
    [InlineData("id", true)]
    [InlineData("team", false)]
    public void A_cycle_is_not_fixed_into_a_leak(string field, bool hasFix)
    {
        var cycle = Assert.Single(
            Of(
                $$"""
                user:
                  _store: { client: KVS, key: "u:${app.user.{{field}}}", ttl: 1 }
                  _load: { client: Db, connection: main, table: users, where: "id = ${user_id}", map: { id: id, team: team_id } }
                  id:
                  team:
                """ + Inputs
            )
        );

        Assert.Equal(hasFix ? [new QuickFix.EndInheritance("app.user.id", BlockKind.Store)] : [], cycle.Fixes);
        Assert.Contains(hasFix ? "`_store: null`" : "Use `${app.user_id}`", cycle.Help);
    }

    [Theory]
    [InlineData("a: 01234", "lossy-scalar")]
    [InlineData("a: +15550100", "lossy-scalar")]
    [InlineData("a: [0, 0.5, -0.5, +2, 0x1F, '007', 1000000000]", "")]
    [InlineData("a: { _state: { type: integer, default: 007 } }", "")]
    [InlineData("a: { _store: { client: KVS, key: a }, b: { _load: { client: File, key: b } } }", "missing-ttl")]
    [InlineData("a: { _store: { client: KVS, key: a, ttl: null }, _load: { client: File, key: b } }", "")]
    [InlineData("a: { _store: { client: KVS, key: a } }", "")]
    [InlineData("a: { _store: { client: File, key: a }, _load: { client: Env, map: { b: PGPASSWORD } }, b: null }", "secret-in-store")]
    [InlineData("a: { _store: { client: File, key: a }, password_changed_at: null }", "")]
    [InlineData("a: { _store: { client: InMemory, key: a }, password: null }", "")]
    [InlineData("password: hunter2", "hardcoded-secret")]
    [InlineData("a: 'host=h password=hunter2'", "hardcoded-secret")]
    [InlineData("a: { _load: { client: HTTP, url: 'https://h', headers: { Authorization: Bearer abc } } }", "hardcoded-secret")]
    [InlineData("a: 'postgres://app:${token}@h/db?password=${token}&token_type=x'", "")]
    [InlineData("token_url: https://h/token\npassword: ''\nsecret: { _state: { secret: false, default: a } }", "")]
    public void Values_and_stores_get_advice(string text, string expected) => Assert.Equal(expected, Codes(text));

    private static string Cached(string storeKey, string load) =>
        $"cached: {{ _store: {{ client: KVS, key: '{storeKey}', ttl: 1 }}, _load: {{ {load} }} }}";

    private static string Codes(string text) => string.Join(' ', Of(text + Inputs).Select(found => found.Code).Except(["not-portable"]));

    private static string Suggested(string text) =>
        string.Join(' ', Of(text + Inputs).Select(found => Assert.IsType<QuickFix.ExtendStoreKey>(Assert.Single(found.Fixes)).Key));
}
