using ContextEngine.Editor.Cards;
using ContextEngine.Editor.Completion;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Editor.Tests;

public sealed class CompletionTests
{
    private const string Shop = """
        # shop.yml
        user:
          # What pages call the user.
          name:
            _state: {type: string}
          age: 3
        open: true
        # app.yml

        """;

    [Theory]
    [InlineData("a: 1\nb: ${‸", "a app shop")]
    [InlineData("a: 1\nb:\n  _load: {client: InMemory, key: '${‸'}\n  c:\n    _load: null\n  a:", "c a app shop")]
    [InlineData("a: ${shop.‸", "user open")]
    [InlineData("a: ${shop.user.‸}", "name age")]
    [InlineData("a: $<shop.user.n‸", "name age")]
    [InlineData("a: ${shop.nobody.‸}", "")]
    [InlineData("a: \"hello ${shop.‸\nb: 1", "user open")]
    [InlineData("a: 'it''s # ${shop.‸\nb: 'x'", "user open")]
    [InlineData("a: |\n  ${shop.‸", "user open")]
    [InlineData("a: >-\n  # one: ${shop.‸\n  two", "user open")]
    [InlineData("a: \"one\n  two ${shop.‸\"", "user open")]
    [InlineData("a: [1\nb: ${shop.‸", "user open")]
    [InlineData("a: [x, \"${shop.‸\"]", "user open")]
    [InlineData("z: 1\na:\n- ${‸", "z app shop")]
    [InlineData("a:\n  _load: { client: File, key: ${shop.‸ }", "user open")]
    [InlineData("a: 1 # ${shop.‸", "")]
    [InlineData("a: ${shop.open} ‸", "")]
    [InlineData("a:\n  _load:\n    map:\n      b: ${shop.‸", "")]
    [InlineData("a:\n  _load:\n    client: ${‸", "")]
    public void A_placeholder_offers_one_segment_at_a_time(string text, string labels) => AssertOffers(Shop + text, labels);

    [Theory]
    [InlineData("a: ${b}\nc: 1\nb: ${app.‸", "c")]
    [InlineData("user:\n  _store:\n    client: KVS\n    key: u:${app.‸\n  id:\nother: 1", "other")]
    [InlineData("user:\n  _store:\n    client: KVS\n    key: u:${app.user.‸}\n  name:\n  id:\n    _store: null", "id")]
    [InlineData("user:\n  _store: {client: KVS, key: u}\n  _load:\n    client: File\n    key: ${app.user.‸}\n  id:", "id")]
    public void Keys_that_would_close_a_hard_cycle_are_left_out(string text, string labels) => AssertOffers(text, labels);

    [Theory]
    [InlineData("a:\n  ‸", "_load _store _state _get _set")]
    [InlineData("a:\n  _l‸\nb:\n  _store: null", "_load _store _state")]
    [InlineData("a:\n  _store: null\n  _‸\n  b:", "_load _state")]
    [InlineData("a:\n  _set: {store: Redis}\n  _‸", "_get _state")]
    [InlineData("a:\n  list:\n  - 1\n  - 2\n  _store: null\n  ‸", "_load _state")]
    [InlineData("a:\n  _store: null\n  list:\n  - 1\n  _‸", "_load _state")]
    [InlineData("a:\n  b: [1\n  _store: null\n  _‸", "_load _state")]
    [InlineData("a:\n  lo‸", "")]
    [InlineData("a: 1\n  ‸", "")]
    [InlineData("a:\n  - 1\n  ‸", "")]
    [InlineData("a: |\n  ‸", "")]
    [InlineData("a:\n ‸ b: 1", "")]
    [InlineData("a:\n  _load: {client: Env, map: {b: B, c: C}}\n  _state: {}\n  b:\n  ‸", "c _store")]
    public void A_key_offers_its_missing_blocks(string text, string labels) => AssertOffers(text, labels);

    [Theory]
    [InlineData("a:\n  _load:\n    client: Db\n    table: t\n    ‸", "connection map where pick many")]
    [InlineData("a:\n  _load:\n    t‸\n    client: Db", "connection table map where pick many")]
    [InlineData("a:\n  _load:\n    client: Db\n    ta‸ble: t", "connection table map where pick many")]
    [InlineData("a:\n  _store:\n    cl‸", "client key url headers ttl")]
    [InlineData("a:\n  _store: { client: KVS, ‸ }", "key ttl")]
    [InlineData("a:\n  _store: { client: KVS, key: a, ttl: 5, ‸ }", "stale renew")]
    [InlineData("a:\n  _store: {\n    client: KVS,\n    ‸\n  }", "key ttl")]
    [InlineData("a:\n  _store: { client: KVS, k‸\nb: 1", "key ttl")]
    [InlineData("_store: {client: KVS}\na:\n  _store:\n    ‸", "key ttl client")]
    [InlineData("_store: {client: KVS, key: k}\na:\n  _store:\n    ‸", "client key")]
    [InlineData("a:\n  _state:\n    type: string\n    ‸", "default secret deprecated sunset convert required enum min max pattern")]
    [InlineData("a:\n  _state:\n    enum: [light, 2]\n    default: ‸", "light 2")]
    [InlineData("a:\n  _get:\n    store: UserDb\n    ‸", "connection table map where key pick many")]
    [InlineData("a:\n  _load:\n    client: ‸", "InMemory KVS File HTTP Db Env State")]
    [InlineData("a:\n  _store: {client: K‸}", "InMemory KVS File HTTP")]
    [InlineData("a:\n  _get: {store: Vault}\nb:\n  _set:\n    store: ‸", "Vault InMemory KVS File HTTP")]
    [InlineData("a:\n  _state:\n    type: \"‸", "string integer float boolean datetime list map")]
    [InlineData("a:\n  _state: { secret: ‸ }", "true false")]
    [InlineData("a:\n  _load:\n    map:\n      b: B\n      ‸\n  b:\n  c:\n  d:\n    e:", "c d")]
    [InlineData("a:\n  _load:\n    map:\n      d.‸\n  d:\n    e:", "d.e")]
    [InlineData("a:\n  _load:\n    table: ‸", "")]
    [InlineData("a:\n  _load:\n    connection:\n      host: h\n      ‸", "driver port database username password")]
    [InlineData("a:\n  _load:\n    connection: { driver: ‸ }", "postgres mysql sqlite")]
    [InlineData(
        "z:\n  _load: {connection: 'mysql://u:p@h/d'}\nb:\n  _load: {connection: '${z}'}\na:\n  _load:\n    connection: ‸",
        "${app.z}"
    )]
    public void A_block_offers_missing_properties_and_their_values(string text, string labels) => AssertOffers(text, labels);

    [Theory]
    [InlineData("a: ${sh‸", "shop", "a: ${shop.")]
    [InlineData("a: ${sh‸.user.name}", "shop", "a: ${shop.user.name}")]
    [InlineData("a: ${shop.o‸", "open", "a: ${shop.open}")]
    [InlineData("a: ${shop.o‸}", "open", "a: ${shop.open}")]
    [InlineData("a: $<shop.o‸", "open", "a: $<shop.open>")]
    [InlineData("a: ${shop.user.‸age} x", "name", "a: ${shop.user.name} x")]
    [InlineData("a: \"${shop.‸:rest\"", "open", "a: \"${shop.open}:rest\"")]
    [InlineData("a: {b: \"${shop.‸\"}", "open", "a: {b: \"${shop.open}\"}")]
    [InlineData("a: ${shop.‸}", "user", "a: ${shop.user}")]
    [InlineData("a: x${shop.‸}", "user", "a: x${shop.user.}")]
    [InlineData("b: {c: 1}\na: x${‸}", "b", "b: {c: 1}\na: x${app.b.}")]
    [InlineData("a:\n    _lo‸", "_load", "a:\n    _load:\n      ")]
    [InlineData("z:\n    y: 1\na:\n    _lo‸", "_load", "z:\n    y: 1\na:\n    _load:\n        ")]
    [InlineData("a:\n  _lo‸x:\n    client: Db", "_load", "a:\n  _load:\n    client: Db")]
    [InlineData("a:\n  _load:\n    cl‸", "client", "a:\n  _load:\n    client: ")]
    [InlineData("a:\n  _load:\n    cl‸: Db", "client", "a:\n  _load:\n    client: Db")]
    [InlineData("a:\n  _load: {\"cl‸\": Db}", "client", "a:\n  _load: {\"client\": Db}")]
    [InlineData("a:\n  _load:\n    client:‸", "Db", "a:\n  _load:\n    client: Db")]
    [InlineData("a:\n  _load:\n    client: E‸nv # c", "Db", "a:\n  _load:\n    client: Db # c")]
    [InlineData("a:\n  _‸", "_store: KVS", "a:\n  _store:\n    client: KVS\n    key: \"name\"\n    ttl: 600")]
    [InlineData("a:\n  _load:\n    ‸", "client: Env", "a:\n  _load:\n    client: Env\n    map:\n      name: NAME")]
    [InlineData(
        "a:\n  b:\n  c: {d: 1}\n  _‸",
        "_load: Env",
        "a:\n  b:\n  c: {d: 1}\n  _load:\n    client: Env\n    map:\n      b: B\n      c.d: C_D"
    )]
    [InlineData(
        "_load: {connection: '${shop.user}'}\na:\n  _load: {connection: ‸}",
        "${shop.user}",
        "_load: {connection: '${shop.user}'}\na:\n  _load: {connection: \"${shop.user}\"}"
    )]
    public void Accepting_never_doubles_a_colon_or_brace(string before, string label, string after)
    {
        foreach (var newLine in new[] { "\n", "\r\n" })
        {
            var fixture = new Fixture(Shop + before, newLine);
            var item = At(fixture).Items.Single(item => item.Label == label);
            Assert.Equal((after + "\n").Replace("\n", newLine), fixture.CursorManifest.Text.Replace(item.Span, item.Text).Content);
        }
    }

    [Theory]
    [InlineData("a:\n  ‸", 11)]
    [InlineData("b:\n  _get: null\na:\n  ‸", 11)]
    public void Each_client_has_a_snippet_for_a_complete_block(string text, int count)
    {
        var fixture = new Fixture(text);
        var snippets = At(fixture).Items.Where(item => item.Kind == SuggestionKind.Snippet).ToList();
        Assert.Equal(count, snippets.Count);
        Assert.All(snippets, snippet =>
        {
            var manifest = Fixture.Compile("app.yml", fixture.CursorManifest.Text.Replace(snippet.Span, snippet.Text).Content);
            Assert.Empty(manifest.SyntaxErrors);
            Assert.True(manifest.Blocks[^1] is { IsComplete: true, Error: null, Use: not null });
            Assert.Contains("${1:", snippet.Snippet);
        });
    }

    [Fact]
    public void A_key_comes_with_its_type_and_description()
    {
        var name = At(new Fixture(Shop + "a: ${shop.user.‸")).Items[0];
        Assert.Equal("string", name.Detail);
        Assert.Contains("What pages call the user.", PlainTextWriter.Write(name.Documentation));
    }

    [Fact]
    public void The_context_dialect_offers_root_keys_and_configured_stores()
    {
        AssertOffers("user:\n  id: 1\npage:\n  title: 1\n  text:\n    _get: {store: Memory, key: '${‸'}", "user page");
        var fixture = new Fixture("a:\n  _get:\n    store: ‸");
        var first = Completions.At(
            fixture.Set,
            fixture.CursorManifest,
            fixture.Cursor,
            new Dictionary<string, ClientKind> { ["Accounts"] = ClientKind.Db }
        );
        Assert.Equal(("Accounts", "Db"), (first.Items[0].Label, first.Items[0].Detail));
    }

    [Fact]
    public void A_long_list_is_cut_to_the_best_matches_and_marked_incomplete()
    {
        var keys = string.Concat(Enumerable.Range(0, 3000).Select(number => $"key{number}: 1\n"));
        Assert.True(At(new Fixture(keys + "a: ${app.‸")) is { IsIncomplete: true, Items.Count: Suggestions.MaxItems });
        Assert.True(At(new Fixture(keys + "a: ${app.key2999‸")) is { IsIncomplete: true, Items: [{ Label: "key2999" }] });
    }

    [Fact]
    public void The_connections_of_the_profiles_are_offered_once()
    {
        var fixture = new Fixture("a:\n  _load:\n    connection: ‸");
        var offered = Completions.At(fixture.Set, fixture.CursorManifest, fixture.Cursor, connections: ["main", "audit", "main"]);
        Assert.Equal(["main", "audit"], offered.Items.Select(item => item.Text));
    }

    private static Suggestions At(Fixture fixture) => Completions.At(fixture.Set, fixture.CursorManifest, fixture.Cursor);

    private static void AssertOffers(string text, string labels)
    {
        foreach (var newLine in new[] { "\n", "\r\n" })
            Assert.Equal(
                labels,
                string.Join(' ', At(new(text, newLine)).Items.Where(item => item.Kind != SuggestionKind.Snippet).Select(item => item.Label))
            );
    }
}
