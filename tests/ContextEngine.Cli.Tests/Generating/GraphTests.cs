using System.Text.Json.Nodes;

namespace ContextEngine.Cli.Tests.Generating;

public sealed class GraphTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("reader.name", "reader.name request.card receipt", "reader.name>request.card:store receipt>reader.name:default")]
    [InlineData("reader.name --max-keys 1", "reader.name", "")]
    public void A_key_is_drawn_with_what_it_needs_and_what_needs_it(string words, string nodes, string edges)
    {
        var graph = CommandLine.Run(Sets.Library, ["graph", .. words.Split(' '), "--format", "json"]).Json;

        Assert.Equal(nodes, string.Join(' ', graph["nodes"].AsArray().Select(node => node["key"])));
        Assert.Equal(edges, string.Join(' ', graph["edges"].AsArray().Select(edge => $"{edge["from"]}>{edge["to"]}:{edge["kind"]}")));
        Assert.Equal(3, (int)graph["total"]);
    }

    [Fact]
    public void The_json_matches_its_schema_and_has_clients_and_locations()
    {
        var json = Sets.Printed(Sets.MultiTenant, "graph", "--format", "json");

        Assert.Empty(Schemas.Violations("graph", json));
        Assert.NotEmpty(Schemas.Violations("graph", json.Replace("\"alias\"", "\"other\"")));
        var name = JsonNode.Parse(json)["nodes"].AsArray().Single(node => (string)node["key"] == "session.user.name");
        Assert.Equal("Db KVS session.yml", $"{name["load"]} {name["store"]} {name["file"]}");
        Assert.Equal("  name:", File.ReadAllLines(Path.Join(Sets.MultiTenant, "session.yml"))[(int)name["line"] - 1]);
    }

    [Fact]
    public void A_files_name_draws_its_keys_and_those_that_they_name() =>
        Assert.Equal(
            [
                "features.flags",
                "features.flags.new_dashboard",
                "features.flags.bulk_export",
                "features.single_sign_on",
                "request.tenant",
                "billing.plan.single_sign_on",
            ],
            CommandLine
                .Run(Sets.MultiTenant, "graph", "features", "--format", "json")
                .Json["nodes"]
                .AsArray()
                .Select(node => (string)node["key"])
        );

    [Fact]
    public void Only_the_cycle_is_marked()
    {
        _folder.Write("a.yml", "x:\n  _load: { client: File, key: '${y}' }\ny: ${x}\nz: ${x}");

        var mermaid = Sets.Printed(_folder.Path, "graph");
        Assert.Contains("k0[\"a.x<br>File · on a cycle\"]", mermaid);
        Assert.Contains("  k0 ==>|cycle| k1\n  k1 ==>|cycle| k0\n  k2 --> k0\n", mermaid);
        Assert.Contains("  class k0 file\n", mermaid);
        Assert.Contains("  class k0,k1 cycle\n  linkStyle 0,1 ", mermaid);
        var dot = Sets.Printed(_folder.Path, "graph", "--format", "dot");
        Assert.Contains("k1 -> k0 [label=cycle", dot);
        Assert.Contains("k2 -> k0;", dot);
    }

    [Theory]
    [InlineData("'\"]-->x'", "a.#34;#93;#45;#45;#62;x", "a.\\\"]-->x")]
    [InlineData("'\\N&lt;'", "a.#92;N#38;lt#59;", "a.\\\\N&amp;lt;")]
    [InlineData("$$ fa:fa-x", "a.#36;#8288;#36; fa#58;#8288;fa-x", "a.$$ fa:fa-x")]
    [InlineData("'direction TB'", "a.direction#32;TB", "a.direction TB")]
    [InlineData("\"名\\n🎉\"", "a.名␊🎉", "a.名␊🎉")]
    public void A_name_stays_text(string written, string inMermaid, string inDot)
    {
        _folder.Write("a.yml", $"{written}:\n  _state: {{ type: map }}");

        Assert.Contains($"k0[\"{inMermaid}\"]", Sets.Printed(_folder.Path, "graph"));
        Assert.Contains($"k0 [label=\"{inDot}\",", Sets.Printed(_folder.Path, "graph", "--format", "dot"));
    }

    [Fact]
    public void A_graph_over_the_mermaid_limit_gives_a_warning()
    {
        _folder.Write("a.yml", "x: { _state: { default: 1 } }\n" + string.Concat(Enumerable.Range(0, 501).Select(i => $"k{i}: ${{x}}\n")));

        Assert.Contains("exceeds Mermaid's default size limit", CommandLine.Run(_folder.Path, "graph").Error);
        Assert.Contains("The graph shows 100 of 502 keys.", Sets.Printed(_folder.Path, "docs"));
    }

    [Theory]
    [InlineData("user.name", "Did you mean `session.user.name`?")]
    [InlineData("--max-keys 0", "must be a positive integer")]
    public void A_usage_error_prints_no_graph(string words, string message)
    {
        var outcome = CommandLine.Run(Sets.MultiTenant, ["graph", .. words.Split(' ')]);

        Assert.Equal((2, ""), (outcome.Status, outcome.Out));
        Assert.Contains(message, outcome.Error);
    }
}
