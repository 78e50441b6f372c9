using System.Text.Json.Nodes;
using ContextEngine.Testing.Servers;
using StackExchange.Redis;

namespace ContextEngine.Cli.Tests.Compatibility;

/// <summary>What release 0.1.0 wrote must still be read, and what it printed must still be printed. The fixtures never change.</summary>
public sealed class ReleaseTests : IDisposable
{
    private static readonly string Fixtures = Repository.PathOf("tests/compatibility/fixtures/0.1.0");

    /// <summary>Fields that contain prose, a time or a position in a growing list. Only their JSON type is promised.</summary>
    private static readonly string[] FreeFields = ["message", "reason", "help", "text", "markdown", "ms", "startMs", "ruleIndex"];

    private readonly TempFolder _folder = new();

    public ReleaseTests()
    {
        foreach (var file in Directory.GetFiles(Fixtures, "*", SearchOption.AllDirectories))
            _folder.Write(Path.GetRelativePath(Fixtures, file), File.ReadAllBytes(file));
    }

    public void Dispose() => _folder.Dispose();

    /// <summary>Each line of the file is <c>STATUS OUTPUT-FILE: ARGUMENTS</c>.</summary>
    public static TheoryData<string> Commands() => [.. File.ReadAllLines(Path.Join(Fixtures, "commands.txt"))];

    [Theory]
    [MemberData(nameof(Commands))]
    public void A_command_keeps_its_exit_status_and_output(string line)
    {
        var words = line.Split(' ');
        var file = words[1].TrimEnd(':');
        var released = File.ReadAllText(_folder.PathOf($"output/{file}"));

        var outcome = new CommandLine(_folder.Path) { Input = "set shop.cart.note \"gift\"" }.With(words[2..]);

        Assert.Equal(words[0], $"{outcome.Status}");
        if (words[2] is "types" or "index")
            Assert.Equal(released, outcome.Out);
        else
            Assert.Null(FirstDifference(JsonNode.Parse(released), outcome.Json, "$"));
    }

    [Fact]
    public void An_index_file_is_still_up_to_date() =>
        Assert.Equal(0, CommandLine.Run(_folder.Path, "index", "-m", "manifests", "--check", "output/index.json").Status);

    [Fact]
    public void A_file_record_is_read_whole_and_written_with_the_same_bytes()
    {
        const string Draft = """{"title": "Línea \"1\"\n", "tags": ["a", 1, true]}""";
        AssertValue(Draft, "shop.draft");

        File.Delete(_folder.PathOf("data/drafts/1.json"));
        Set("shop.draft", Draft);
        Assert.Equal(File.ReadAllBytes(Path.Join(Fixtures, "data/drafts/1.json")), File.ReadAllBytes(_folder.PathOf("data/drafts/1.json")));
    }

    [Theory]
    [InlineData(
        "json",
        "cart.json",
        """{"note": "für Inês 🎁", "total": 12.50, "paid": false, "items": [{"sku": "a-1", "count": 2}, 9007199254740993], "coupon": null}"""
    )]
    [InlineData(
        "binary",
        "cart.bin",
        """{"note": "für Inês 🎁", "total": "12.50", "paid": "false", "items": [{"sku": "a-1", "count": "2"}, "9007199254740993"], "coupon": null}"""
    )]
    public void A_redis_record_is_read_whole_and_written_with_the_same_bytes(string encoding, string file, string cart)
    {
        using var server = new RedisServer();
        var configuration = File.ReadAllText(_folder.PathOf("context-engine.json"));
        _folder.Write(
            "context-engine.json",
            configuration.Replace("\"memory:\", \"encoding\": \"json\"", $"\"{server.Url}\", \"encoding\": \"{encoding}\"")
        );
        using var redis = ConnectionMultiplexer.Connect(
            new ConfigurationOptions { EndPoints = { { TestServer.Host, server.Port } }, Password = TestServer.Password }
        );
        var released = File.ReadAllBytes(_folder.PathOf($"redis/{file}"));

        redis.GetDatabase().StringSet("cart:1", released);
        AssertValue(cart, "shop.cart");

        redis.GetDatabase().KeyDelete("cart:1");
        Set("shop.cart", cart);
        Assert.Equal(released, (byte[])redis.GetDatabase().StringGet("cart:1"));
    }

    [Fact]
    public void A_program_with_its_own_six_clients_still_compiles_and_runs()
    {
        var dotnet = Path.GetFullPath("../../../dotnet", System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory());
        var output = Programs.Run(Programs.Describe(dotnet, [Path.Join(AppContext.BaseDirectory, "CustomClients.dll")]));

        Assert.Equal(File.ReadAllText(Path.Join(Fixtures, "output/custom-clients.txt")).Trim(), output.ReplaceLineEndings("\n"));
    }

    private void AssertValue(string expected, string key)
    {
        var actual = CommandLine.Run(_folder.Path, "eval", key, "-m", "manifests", "--format", "json").Json["value"];
        Assert.Equal(JsonNode.Parse(expected).ToJsonString(), actual?.ToJsonString());
    }

    private void Set(string key, string json) =>
        Assert.Equal(
            "true\n",
            new CommandLine(_folder.Path) { Input = $"set {key} {json}" }
                .With("repl", "-m", "manifests", "--write")
                .Out
        );

    /// <summary>Where the released JSON is not contained in today's, which may have more fields and more list items.</summary>
    private static string FirstDifference(JsonNode released, JsonNode today, string path)
    {
        switch (released, today)
        {
            case (JsonObject before, JsonObject after):
                return before
                    .Select(field => FieldDifference(field.Key, field.Value, after, $"{path}.{field.Key}"))
                    .FirstOrDefault(difference => difference is not null);
            case (JsonArray before, JsonArray after):
                var lost = before.Where(item => after.All(candidate => FirstDifference(item, candidate, path) is not null));
                return lost.Select(item => $"{path} has lost {item?.ToJsonString()}").FirstOrDefault();
            default:
                return JsonNode.DeepEquals(released, today) ? null : $"{path} was {released} and is {today}";
        }
    }

    private static string FieldDifference(string name, JsonNode released, JsonObject today, string path)
    {
        if (!today.TryGetPropertyValue(name, out var value))
            return $"{path} is gone";
        var isFree = FreeFields.Contains(name) || path is "$.migration.action" or "$.runs.tool.driver.version";
        if (!isFree)
            return FirstDifference(released, value, path);
        return released?.GetValueKind() == value?.GetValueKind() ? null : $"{path} has another type";
    }
}
