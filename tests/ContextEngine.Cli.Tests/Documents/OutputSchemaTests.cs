using System.Text.Json.Nodes;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Evaluation;

namespace ContextEngine.Cli.Tests.Documents;

public class OutputSchemaTests
{
    private static readonly string Mistakes = Repository.PathOf("manifests-examples/mistakes");
    private static readonly string MultiTenant = Repository.PathOf("manifests-examples/multi-tenant");

    [Fact]
    public void Check_output_matches_its_schema()
    {
        var report = CommandLine.Run(Mistakes, "check", "--format", "json");
        Assert.Contains(report.Json["diagnostics"].AsArray(), diagnostic => diagnostic["related"] is not null);
        Assert.Empty(Schemas.Violations("check", report.Out));

        var lines = CommandLine.Run(Mistakes, "check", "--format", "jsonl").JsonLines;
        Assert.True(JsonNode.DeepEquals(report.Json["diagnostics"], new JsonArray(lines)));
    }

    [Theory]
    [InlineData("value", "session.greeting")]
    [InlineData("error", "session.nothing")]
    [InlineData("error", "session.user.name", "--input", "request.user_id=99")]
    public void Eval_output_matches_its_schema(string status, params string[] args)
    {
        var result = CommandLine.Run(MultiTenant, ["eval", .. args, "--format", "json"]);
        Assert.Equal(status, (string)result.Json["status"]);
        Assert.Empty(Schemas.Violations("eval", result.Out));
    }

    [Fact]
    public void Each_line_of_the_repl_has_the_schema_of_eval()
    {
        using var folder = new TempFolder();
        folder.Write("app.yml", "a:\n  _store: { client: InMemory, key: a }");
        var repl = new CommandLine(folder.Path) { Input = "get app.a\nset app.a null\nget app.a\nexists app.a\ndelete app.a\nreset\nwhat" };
        var lines = repl.With("repl", "--format", "json").JsonLines;
        Assert.Equal(["miss", "value", "value", "value", "value", "value", "error"], lines.Select(line => (string)line["status"]));
        Assert.All(lines, line => Assert.Empty(Schemas.Violations("eval", line.ToJsonString())));
    }

    [Fact]
    public void The_schema_of_eval_lists_every_kind_and_cause()
    {
        var error = JsonNode.Parse(File.ReadAllText(Repository.PathOf("schemas/eval.schema.json")))["definitions"]["error"]["properties"];
        var toolKinds = typeof(EvaluationError).GetFields().Where(field => field.IsLiteral).Select(field => (string)field.GetValue(null));
        Assert.Equal([.. Enum.GetNames<StateErrorKind>(), .. toolKinds], error["kind"]["enum"].AsArray().GetValues<string>());
        Assert.Equal(Enum.GetNames<StateErrorCause>(), error["cause"]["enum"].AsArray().GetValues<string>());
    }

    [Theory]
    [InlineData("check", """{ "files": 1, "diagnostics": [{ "file": "a.yml" }] }""")]
    [InlineData("eval", """{ "key": "a", "status": "value", "trace": [] }""")]
    [InlineData("eval", """{ "key": "a", "status": "miss", "trace": [], "extra": 1 }""")]
    public void The_schemas_reject_other_shapes(string schema, string json) => Assert.NotEmpty(Schemas.Violations(schema, json));
}
