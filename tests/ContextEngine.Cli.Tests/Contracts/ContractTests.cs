using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace ContextEngine.Cli.Tests.Contracts;

/// <summary><c>effects</c>, <c>index</c> and <c>impact</c>.</summary>
public sealed class ContractTests : IDisposable
{
    private readonly Checkout _checkout = new();

    public void Dispose() => _checkout.Dispose();

    [Theory]
    [InlineData("effects", "-m", "shop", "--format", "json")]
    [InlineData("effects", "receipt", "-m", "my library", "--format", "json")]
    [InlineData("impact", "shop/request.yml", "--format", "json")]
    [InlineData("index", "-m", "shop")]
    [InlineData("index", "-m", "my library")]
    public void The_JSON_matches_its_schema(params string[] args)
    {
        _checkout.Edit("shop/session.yml", "secret: true", "secret: true, deprecated: Use email., sunset: 2030-01-31");
        var outcome = _checkout.Run(args);

        Assert.NotEmpty(outcome.Json["keys"].AsArray());
        Assert.Empty(Schemas.Violations(args[0], outcome.Out));
    }

    [Theory]
    [InlineData("shop", "select<teams>", "session session.team session.team.name session.team.time_zone")]
    [InlineData("shop", "kvs<tenant:acme:flags> select<nothing>", "features.flags features.flags.new_dashboard")]
    [InlineData("my library", "select<b*>", "branch branch.name receipt")]
    public void Touching_lists_the_keys_that_may_reach_an_effect(string set, string effects, string keys) =>
        Assert.Superset(keys.Split(' ').ToHashSet(), KeysOf("effects", "-m", set, "--touching", effects).ToHashSet());

    [Fact]
    public void Touching_omits_other_keys() =>
        Assert.Equal(["branch", "branch.name", "receipt"], KeysOf("effects", "-m", "my library", "--touching", "select<branches>"));

    [Theory]
    [InlineData("session.user.email", "session.user session.user.sender session")]
    [InlineData("billing.plan", "billing features.single_sign_on features")]
    [InlineData("billing.yml", "features.single_sign_on features")]
    [InlineData("shop/features.yml", "")]
    public void Impact_lists_the_keys_that_need_or_contain_it_nearest_first(string target, string keys) =>
        Assert.Equal(keys, string.Join(' ', KeysOf("impact", target, "-m", "shop")));

    [Fact]
    public void The_index_has_the_same_bytes_whatever_the_folder_order_and_line_ends()
    {
        using var other = new TempFolder();
        _checkout.Folder.Write("one/app.yml", "# Ä.\n# More.\nä: { _load: { client: File, key: '${z}${B}' } }\nz: 1\nB: 2\n");
        other.Write("app.yaml", "B: 3\r\nz: 4\r\n# Ä.\r\n# More.\r\nä:\r\n  _load: { client: File, key: 'other${B}${z}' }\r\n");
        var index = _checkout.Run("index", "-m", "one");

        Assert.Equal(index, CommandLine.Run(other.Path, "index"));
        Assert.Equal(["app", "app.B", "app.z", "app.ä"], index.Json["keys"].AsArray().Select(key => (string)key["key"]));
        var unhashed = Encoding.UTF8.GetBytes(Regex.Replace(index.Out, "  \"hash\".*\n", ""));
        Assert.Equal($"sha256:{Convert.ToHexStringLower(SHA256.HashData(unhashed))}", (string)index.Json["hash"]);
    }

    [Fact]
    public void The_index_has_no_store_key_connection_or_default() =>
        Assert.DoesNotMatch("only-an-example|localhost|tenant:\\$|full_name|DB_HOST|data/plans", _checkout.Run("index", "-m", "shop").Out);

    [Fact]
    public void An_index_is_out_of_date_when_the_contract_changes()
    {
        string[] check = ["index", "-m", "shop", "--check", "index.json"];
        _checkout.Folder.Write("index.json", _checkout.Run("index", "-m", "shop").Json.ToJsonString());
        _checkout.Edit("shop/session.yml", "ttl: 600", "ttl: 5");
        Assert.Equal(new(0, "index.json is up to date.\n", ""), _checkout.Run(check));

        _checkout.Edit("shop/session.yml", "greeting:", "welcome:");
        _checkout.Edit("shop/billing.yml", "type: float", "type: integer");
        var outcome = _checkout.Run(check);
        Assert.Equal(1, outcome.Status);
        Assert.Contains(
            "it lacks `session.welcome`; it still has `session.greeting`; it differs in `billing.plan.monthly_price`.",
            outcome.Error
        );

        _checkout.Folder.Write("index.json", "[]");
        Assert.Contains("cannot be read as an index", _checkout.Run(check).Error);
    }

    [Theory]
    [InlineData("2030-01-30", 0)]
    [InlineData("2030-01-31", 1)]
    public void A_check_can_be_made_for_another_day(string day, int status)
    {
        _checkout.Edit("shop/request.yml", "type: integer", "deprecated: true, sunset: 2030-01-31");
        var outcome = _checkout.Run("check", "--today", day);
        Assert.Equal(status, outcome.Status);
        Assert.Contains("[deprecated-key]", outcome.Out);
    }

    [Theory]
    [InlineData("Did you mean `select`?", "effects", "-m", "shop", "--touching", "selct<users>")]
    [InlineData("write `env<*>` to allow any", "effects", "-m", "shop", "--touching", "env")]
    [InlineData("Did you mean `session.user`?", "effects", "session.usr", "-m", "shop")]
    [InlineData("gone.yml does not exist", "impact", "gone.yml", "-m", "shop")]
    [InlineData("is not in the set", "impact", "shop/request.yml", "my library/library.yml")]
    [InlineData("none.json does not exist", "index", "-m", "shop", "--check", "none.json")]
    [InlineData("Use the format 2030-01-31", "check", "--today", "soon")]
    public void A_usage_error_says_what_to_do(string message, params string[] args)
    {
        var outcome = _checkout.Run(args);
        Assert.Equal((2, ""), (outcome.Status, outcome.Out));
        Assert.Contains(message, outcome.Error);
    }

    [Theory]
    [InlineData("effects")]
    [InlineData("index")]
    [InlineData("impact", "request")]
    public void A_file_that_does_not_parse_gives_no_partial_answer(params string[] args)
    {
        _checkout.Edit("shop/billing.yml", "plan:", "plan: [");
        var outcome = _checkout.Run([.. args, "-m", "shop"]);
        Assert.Equal((1, ""), (outcome.Status, outcome.Out));
        Assert.Contains("shop/billing.yml", outcome.Error);
    }

    private List<string> KeysOf(params string[] args) =>
        [.. _checkout.Run([.. args, "--format", "json"]).Json["keys"].AsArray().Select(key => (string)key["key"])];
}
