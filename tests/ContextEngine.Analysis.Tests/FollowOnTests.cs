namespace ContextEngine.Analysis.Tests;

public sealed class FollowOnTests
{
    private const string Sound = """
        id: { _load: { client: InMemory, key: id } }
        group: { a: 1 }
        user:
          _store: { client: KVS, key: "user:${app.id}", ttl: 60 }
          _load: { client: Db, connection: main, table: users, where: "id = ${app.id}", map: { email: email, org_id: org_id } }
          email:
          org_id:
        org:
          _store: { client: KVS, key: "org:${app.user.org_id}", ttl: 60 }
        settings:
          _load:
            client: Env
            map: { api_token: API_TOKEN }
          api_token:
        """;

    [Theory]
    [InlineData("table:", "table:", "")]
    [InlineData("table:", "tabel:", "missing-config")]
    [InlineData("client: Db", "clinet: Db", "missing-config")]
    [InlineData("key: \"user", "kye: \"user", "missing-config")]
    [InlineData("map: { api", "maps: { api", "missing-config")]
    [InlineData("user:${app.id}", "user:{app.id}", "missing-dollar")]
    [InlineData("user:${app.id}", "user:${app.group}", "branch-in-template")]
    public void One_mistake_gives_one_diagnostic(string right, string wrong, string expected) =>
        Assert.Equal(expected, Codes(Sound.Replace(right, wrong)));

    [Theory]
    [InlineData("table: users", "colour: users", "missing-config unknown-property")]
    [InlineData("{ email: email", "{ telephone: phone", "undeclared-map-target unmapped-key")]
    public void Diagnostics_with_different_fixes_are_all_shown(string right, string wrong, string expected) =>
        Assert.Equal(expected, Codes(Sound.Replace(right, wrong)));

    [Theory]
    [InlineData("{ email:", "{ emial:", "undeclared-map-target unmapped-key")]
    [InlineData("org:${", "user:${", "store-key-overlap store-key-overlap")]
    [InlineData("org:${app.user.org_id}", "user:${app.id}", "store-key-collision store-key-collision")]
    public void Two_places_that_disagree_are_both_reported(string right, string wrong, string expected) =>
        Assert.Equal(expected, Codes(Sound.Replace(right, wrong)));

    [Theory]
    [InlineData("Off", "unknown-property")]
    [InlineData("Info", "missing-config unknown-property")]
    public void A_cause_that_is_off_or_less_severe_hides_nothing(string level, string expected)
    {
        AnalysisOptions options = new() { Levels = new Dictionary<string, Severity> { ["missing-config"] = Enum.Parse<Severity>(level) } };
        Assert.Equal(expected, Codes(Sound.Replace("table:", "tabel:"), options));
    }

    private static string Codes(string text, AnalysisOptions options = null) =>
        string.Join(' ', Checks.Of(text, options).Select(diagnostic => diagnostic.Code));
}
