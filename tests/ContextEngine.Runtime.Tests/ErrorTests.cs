using System.Text;
using ContextEngine.Testing.Servers;

namespace ContextEngine.Runtime.Tests;

public class ErrorTests
{
    private const string Outage = """
        reader:
          _store: {client: File, key: truncated.json}
          _load: {client: InMemory, key: row, map: {name: name, town: town}}
          name:
          town: Oslo
          language: nb
        """;

    [Theory]
    [InlineData("x: ${y}\ny: ${x}", "RecursionLimitExceeded", "`app.x` depends on itself")]
    [InlineData("x: ${y}\ny:", "UnresolvedPlaceholder", "`${y}` has no value")]
    [InlineData("x: a${y}\ny: [1]", "UnresolvedPlaceholder", "is a list")]
    [InlineData("x: ${ y }", "UnresolvedPlaceholder", "well-formed")]
    [InlineData("x: ${y}\nz: 1", "KeyNotFound", "app.yml has `x`, `z`")]
    [InlineData("x: ${web.y}", "ManifestLoadFailed FileNotFound", "The manifest web.yml was not found")]
    [InlineData("x: 1\nx: 2", "ManifestLoadFailed ParseError", "app.yml:2:1")]
    [InlineData("x: 1\ny:\n  _load: KVS", "ManifestLoadFailed ParseError", "must be a mapping")]
    [InlineData("x:\n  _get: {store: Kvs, key: x}", "ManifestLoadFailed FileNotFound", "a separate manifest set")]
    [InlineData("x:\n  _load: {client: Db, table: t}", "LoadFailed ConfigMissing", "is missing `connection`, `map`")]
    [InlineData("x:\n  _load: {client: Env, map: {a: '${b}'}}", "LoadFailed ConfigMissing", "are not allowed in a `map`")]
    [InlineData("x:\n  _load: {client: Mongo}", "LoadFailed ClientNotConfigured", "Unknown client `Mongo`")]
    [InlineData("x:\n  _store: {client: KVS}", "StoreFailed ConfigMissing", "is missing `key`")]
    [InlineData("x:\n  _store: {client: KVS, key: x, ttl: 0}", "StoreFailed ConfigMissing", "seconds above 0")]
    [InlineData("y: soon\nx:\n  _store: {client: KVS, key: x, ttl: '${y}'}", "StoreFailed ConfigMissing", "seconds above 0")]
    [InlineData("x:\n  _store: {client: Db}", "StoreFailed UnsupportedClient", "cannot be a store")]
    public void Each_error_has_the_expected_kind_and_message(string manifest, string expected, string words)
    {
        using var app = new Service(manifest);
        Assert.Equal(expected, app.Get("app.x"));
        Assert.Contains(words, app.Error.Message);
    }

    [Theory]
    [InlineData("client: File, key: empty.json, map: {b: b}", "The list at `empty.json` is empty")]
    [InlineData("client: File, key: absent.json, map: {b: b}", "The file `absent.json` does not exist.")]
    [InlineData("client: Env, map: {b: NEVER_SET_B}", "The variable `NEVER_SET_B` is not set.")]
    [InlineData("client: Env, map: {b: NEVER_SET_B, c: NEVER_SET_C}", "None of the variables")]
    public void NotFound_names_what_is_missing(string load, string words)
    {
        using var app = new Service($"a: {{_load: {{{load}}}}}", ("empty.json", "[]"));
        Assert.Equal("LoadFailed NotFound", app.Get("app.a"));
        Assert.Contains(words, app.Error.Message);
    }

    [Fact]
    public void An_error_names_the_key_the_location_and_the_chain()
    {
        using var app = Library.Open(card: 9);
        app.Get("app.label");
        Assert.Equal(
            "app.reader.name (app.yml:5:3): The query returned no rows: `SELECT name, town, pin FROM readers WHERE card = ?` with parameters [9]. "
                + "Chain: app.label → app.reader.name.",
            app.Error.Message
        );
        Assert.Equal(new("app.yml", 5, 3, 5, 8), app.Error.Location);
    }

    [Fact]
    public void Two_files_of_one_name_are_ambiguous_and_names_keep_their_case()
    {
        using var app = new Service("x: 1", ("app.YAML", "x: 2"), ("Web.yml", "x: 3"));
        Assert.Equal(
            ("ManifestLoadFailed AmbiguousFile", "ManifestLoadFailed FileNotFound", "3"),
            (app.Get("app.x"), app.Get("web.x"), app.Get("Web.x"))
        );
    }

    [Fact]
    public void Branches_and_defaults_skip_incomplete_blocks()
    {
        using var app = new Service("all:\n  _store: {client: KVS}\n  _load: {client: File}\n  a: 1");
        Assert.Equal(("{'a':1}", "false"), (app.Get("app.all"), app.Set("app.all.a", "2")));
    }

    [Fact]
    public void An_outage_falls_through_to_the_load_and_never_to_a_default()
    {
        using var app = new Service(Outage, ("truncated.json", "{\"name\": \"In"));
        app.Memory["row"] = Service.Json("{'name':'Ingrid'}");
        Assert.Equal(("'Ingrid'", "store-read load"), (app.Get("app.reader.name"), app.Calls));
        Assert.Contains("unexpected end of file at line 1, column 13", app.Warnings);
        Assert.Equal("StoreFailed SerializeError", app.Get("app.reader.language"));
        Assert.Equal("StoreFailed SerializeError", app.Get("app.reader.town"));
        Assert.Equal("{'name':'Ingrid','town':null}", app.Get("app.reader"));
        Assert.All([app.Exists("app.reader.language"), app.Set("app.reader.name", "1"), app.Delete("app.reader.name")], result =>
            Assert.Equal("StoreFailed SerializeError", result)
        );
    }

    [Fact]
    public void A_store_that_is_merely_not_configured_still_allows_the_default()
    {
        using var app = new Service(Outage);
        app.Clients = app.Clients with { File = null };
        Assert.Equal(("'nb'", "'Oslo'"), (app.Get("app.reader.language"), app.Get("app.reader.town")));
        Assert.Equal("StoreFailed ClientNotConfigured", app.Get("app.reader.name"));
        Assert.Contains("The load found nothing either", app.Error.Reason);
    }

    [Fact]
    public void A_failed_write_through_is_a_warning_and_is_tried_once()
    {
        using var web = new WebServer(request => new(request.Method == "GET" ? 404 : 500));
        using var app = new Service(
            $"it:\n  _store: {{client: HTTP, url: '{web.Url}'}}\n  _load: {{client: InMemory, key: it}}\n  a:\n  b:"
        );
        app.Memory["it"] = Service.Json("{'a':1,'b':2}");
        Assert.Equal("1", app.Get("app.it.a"));
        Assert.Contains("could not be stored", app.Warnings);
        Assert.Equal(("2", ""), (app.Get("app.it.b"), app.Calls));
    }

    [Fact]
    public void Twenty_keys_resolve_however_deep_their_collections_and_twenty_one_do_not()
    {
        var manifest = new StringBuilder();
        for (var i = 0; i <= 20; i++)
        {
            var nested = i < 20 ? $"'${{app.k{i + 1}}}'" : "1";
            manifest.Append($"k{i}: {string.Concat(Enumerable.Repeat("{a: ", 12))}{nested}{new string('}', 12)}\n");
        }
        using var app = new Service(manifest.ToString());
        Assert.Equal("RecursionLimitExceeded", app.Get("app.k0"));
        Assert.EndsWith($"1{new string('}', 240)}", app.Get("app.k1"));
    }

    [Fact]
    public void The_deepest_chain_of_collections_ends_in_an_error_and_not_in_a_crash()
    {
        var lines = Enumerable
            .Range(0, 20)
            .Select(i => $"k{i}: {string.Concat(Enumerable.Repeat("{a: ", 60))}'${{app.k{i + 1}}}'{new string('}', 60)}");
        using var app = new Service(string.Join('\n', lines) + "\nk20: 1");
        Assert.Equal("LimitExceeded", app.Get("app.k1"));
    }

    [Theory]
    [InlineData("\"{0}\"", "")]
    [InlineData("[\"{0}\"]", "\", \"")]
    public void A_value_that_multiplies_stops_at_the_limit(string form, string separator)
    {
        var lines = Enumerable
            .Range(1, 15)
            .Select(i => $"k{i}: " + string.Format(null, form, string.Join(separator, Enumerable.Repeat($"${{k{i - 1}}}", 50))));
        using var app = new Service("k0: abcdefgh\n" + string.Join('\n', lines));
        Assert.Equal("LimitExceeded", app.Get("app.k15"));
    }

    [Fact]
    public async Task A_client_that_ignores_its_token_still_times_out_and_can_be_cancelled()
    {
        using var app = new Service("x:\n  _load: {client: Env, map: {a: A}}");
        app.Clients = new() { Env = new HangingClient() };
        using var cancellation = new CancellationTokenSource();
        app.Options = new() { Timeout = Timeout.InfiniteTimeSpan };
        var waiting = app.State.GetAsync("app.x", cancellation.Token).AsTask();
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);

        app.Options = new() { Timeout = TimeSpan.FromMilliseconds(20) };
        Assert.Equal("LoadFailed ClientError", app.NextRequest().Get("app.x"));
        Assert.Equal("The call timed out after 0.02 s. Env could not read `A`.", app.Error.Reason);
    }

    [Fact]
    public void A_manifest_that_could_not_be_read_is_tried_again()
    {
        using var app = new Service("");
        app.Catalog = new(app.Clients.File, "late.yml");
        Assert.Equal("ManifestLoadFailed FileNotFound", app.Get("x"));
        app.Folder.Write("late.yml", new string('#', 17 << 20));
        Assert.Equal("ManifestLoadFailed ParseError", app.Get("x"));
        app.Folder.Write("late.yml", "x:\n  _get: {store: Memory, key: x}");
        app.Memory["x"] = 1;
        Assert.Equal("1", app.Get("x"));
    }

    [Fact]
    public void A_custom_store_name_must_be_mapped_to_a_client()
    {
        using var app = new Service("x:\n  _get: {store: Accounts, key: x}");
        app.Catalog = new(app.Clients.File, "app.yml");
        Assert.Equal("LoadFailed ClientNotConfigured", app.Get("x"));
        Assert.Contains("`stores`", app.Error.Help);

        var stores = new Dictionary<string, string> { ["Accounts"] = "Ledger" };
        Assert.StartsWith(
            "Unknown client `Ledger`.",
            Assert.Throws<ArgumentException>(() => new ManifestCatalog(app.Clients.File, "app.yml", stores)).Message
        );
    }

    [Theory]
    [InlineData("{\"a\": 1,\n}", "trailing comma before the bracket at line 2, column 1")]
    [InlineData("{\"本\": 1 // one\n}", "unexpected comment at line 1, column 9")]
    [InlineData("{'a': 1}", "wrong kind of quote at line 1, column 2")]
    [InlineData(" \n", "The file is empty.")]
    public void A_file_that_is_not_json_says_where_and_why(string text, string words)
    {
        using var app = new Service("x:\n  _load: {client: File, key: x.json}", ("x.json", text));
        Assert.Equal("LoadFailed ParseError", app.Get("app.x"));
        Assert.Contains(words, app.Error.Reason);
    }

    private sealed class HangingClient : IEnvClient
    {
        public ValueTask<string> GetAsync(string name, CancellationToken cancellationToken) => new(new TaskCompletionSource<string>().Task);

        public ValueTask SetAsync(string name, string value, CancellationToken cancellationToken) => throw new NotSupportedException();

        public ValueTask<bool> DeleteAsync(string name, CancellationToken cancellationToken) => throw new NotSupportedException();
    }
}
