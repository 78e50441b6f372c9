using System.Text;
using ContextEngine.Editor;
using ContextEngine.Manifests.Compile;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Cli.Tests.Generating;

public sealed class ScaffoldJsonTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("""{"type": ["null", "integer"]}""", "x:integer")]
    [InlineData("""{"type": "string", "nullable": true, "format": "date-time"}""", "x:datetime")]
    [InlineData("""{"anyOf": [{"type": "null"}, {"$ref": "#/$defs/a~1b%20c"}]}""", "x x.n:float")]
    [InlineData(
        """{"allOf": [{"$ref": "#point"}, {"properties": {"n": {"type": "integer"}, "m": true, "no": false}}]}""",
        "x x.n:integer x.m"
    )]
    [InlineData("""{"oneOf": [{"type": "string"}, {"type": "boolean"}, {"type": "string"}]}""", "x")]
    [InlineData(
        """{"oneOf": [{"properties": {"a": {"const": 1}}}, {"properties": {"a": {"enum": [1.5]}, "b": {"items": {}}}}]}""",
        "x x.a:float x.b:list"
    )]
    [InlineData("""{"properties": {"next": {"$ref": "#/properties/x"}, "top": {"$ref": "#"}}}""", "x x.next:map x.top:map")]
    [InlineData("""{"type": "boolean", "allOf": [{"$ref": "#/properties/x"}]}""", "x:boolean")]
    [InlineData("""{"$ref": "parts/other.json#/definitions/o"}""", "x x.back x.back.n:float x.self:map")]
    [InlineData("""{"$ref": "urn:example:embedded"}""", "x:boolean")]
    [InlineData("""{"properties": {"_id": {}, "": {}, "null": {"type": "string", "default": "${a}"}}}""", "x x.null:string")]
    public void A_schema_gives_keys_and_types(string property, string expected)
    {
        _folder.Write(
            "parts/other.json",
            """{"definitions": {"o": {"properties": {"back": {"$ref": "../s.json#point"}, "self": {"$ref": "#/definitions/o"}}}}}"""
        );
        _folder.Write(
            "s.json",
            $$"""
            {"properties": {"x": {{property}} },
             "$defs": {"a/b c": {"$anchor": "point", "properties": {"n": {"type": "number"} } }, "e": {"$id": "urn:example:embedded", "type": "boolean"} } }
            """
        );

        Assert.Equal(expected, KeysAndTypes(Scaffold("", "--schema", "s.json")));
    }

    [Fact]
    public void A_schema_gives_descriptions_defaults_and_deprecations_but_no_secret()
    {
        const string Schema = """
            {"description": "People.", "properties": {
              "full_name": {"title": "Full Name", "type": "string", "default": "no"},
              "age": {"description": "In years.\n\neffect: none\u0007", "type": "integer", "deprecated": true},
              "pin": {"title": "The card's code", "writeOnly": true, "default": 1234},
              "db": {"properties": {"password": {"default": "hunter2"}}}}}
            """;

        Assert.Equal(
            """
            # People.

            full_name:
              _state: { type: string, default: no }

            # In years.
            #
            # Effect: none
            age:
              _state: { type: integer, deprecated: true }

            # The card's code
            pin:
              _state: { secret: true }

            db:
              password:

            """,
            Scaffold(Schema, "--schema", "-")
        );
    }

    [Fact]
    public void A_sample_gives_what_its_items_have_in_common_and_none_of_their_values()
    {
        const string Sample = """
            {"page": [{"id": 1, "price": 2, "seen": "2030-01-31T10:00:00Z", "team": null, "any": 1, "tags": []},
                      {"id": 2, "price": 2.5, "team": {"name": "Design"}, "any": "one"}]}
            """;

        var manifest = Scaffold(Sample, "--sample", "-", "--pointer", "/page", "--key", "u");
        Assert.Equal("u u.id:integer u.price:float u.seen:datetime u.team u.team.name:string u.any u.tags:list", KeysAndTypes(manifest));
        Assert.DoesNotContain("Design", manifest);
        Assert.Equal("a:map", KeysAndTypes(Scaffold("""{"a": {"b": 1}}""", "--sample", "-", "--depth", "1")));
    }

    [Fact]
    public void A_sample_deeper_than_a_manifest_may_be_is_cut_at_a_map() =>
        Assert.EndsWith(
            ".a:map",
            KeysAndTypes(Scaffold(string.Concat(Enumerable.Repeat("{\"a\":", 200)) + "1" + new string('}', 200), "--sample", "-"))
        );

    [Fact]
    public void Skipped_fields_give_warnings()
    {
        var input = """{"properties": {"_id": {}, "a": {"$ref": "urn:example:elsewhere"}, "b": {"$ref": "#"}}}""";

        var warnings = new CommandLine(_folder.Path) { Input = input }
            .With("scaffold", "--schema", "-")
            .Error;
        Assert.Contains("`_id` starts with `_`, which is reserved for blocks, so the field was skipped", warnings);
        Assert.Contains("`a` refers to urn:example:elsewhere, and remote schemas are not downloaded.", warnings);
        Assert.Contains("`b` is recursive", warnings);
    }

    [Theory]
    [InlineData("", "{}", "needs exactly one source")]
    [InlineData("--schema - --sample -", "{}", "needs exactly one source")]
    [InlineData("--sample - --by id", "{}", "`--by` cannot be used with `--sample`.")]
    [InlineData("--sample - --key a.b", "{}", "Invalid value `a.b` for `--key`.")]
    [InlineData("--sample none.json", "", "none.json does not exist.")]
    [InlineData("--sample -", "{\n\"a\": hunter2}", "not valid JSON at line 2.")]
    [InlineData("--sample -", "", "not valid JSON")]
    [InlineData("--sample -", "{\"\\ud800\": 1}", "not valid JSON")]
    [InlineData("--sample - --pointer /a/1", "{\"a\": [1]}", "has no value at `/a/1`")]
    [InlineData("--schema -", "{\"name\": \"Aiko\"}", "has no object with fields")]
    [InlineData("--schema -", "{\"properties\": {\"a\": 1}}", "`a` of standard input is not a schema.")]
    [InlineData("--schema -", "{\"$ref\": \"#/nowhere\"}", "cannot resolve the reference `#/nowhere`.")]
    public void Bad_input_prints_no_keys(string words, string input, string message)
    {
        var outcome = new CommandLine(_folder.Path) { Input = input }.With([
            "scaffold",
            .. words.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);

        Assert.Equal((2, ""), (outcome.Status, outcome.Out));
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public void A_schema_that_doubles_at_each_level_is_rejected_until_it_is_given_a_depth()
    {
        var levels = Enumerable
            .Range(0, 40)
            .Select(i => $$"""{"properties": {"a": {"$ref": "#/d/{{i + 1}}"}, "b": {"$ref": "#/d/{{i + 1}}"} } }""");
        var schema = $$"""{"$ref": "#/d/0", "d": [{{string.Join(',', levels)}}, {}]}""";

        Assert.Contains(
            "too many keys",
            new CommandLine(_folder.Path) { Input = schema }
                .With("scaffold", "--schema", "-")
                .Error
        );
        Assert.Equal("a:map b:map", KeysAndTypes(Scaffold(schema, "--schema", "-", "--depth", "1")));
    }

    [Fact]
    public void A_sample_with_too_many_keys_is_rejected()
    {
        var sample = $"{{{string.Join(',', Enumerable.Range(0, 100_001).Select(i => $"\"k{i}\":1"))}}}";

        Assert.Contains(
            "too many keys",
            new CommandLine(_folder.Path) { Input = sample }
                .With("scaffold", "--sample", "-")
                .Error
        );
    }

    [Fact]
    public void A_manifest_round_trips_through_its_json_schema()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var text = new StringBuilder(seed % 2 == 0 ? "# Of the file.\n\n" : "");
            AddRandomKeys(text, new(seed), "");
            _folder.Write("from/app.yml", text.ToString());

            var schema = Sets.Printed(_folder.Path, "types", "--lang", "json-schema", "-m", "from/app.yml");
            Assert.Equal(Facts(text.ToString()), Facts(Scaffold(schema, "--schema", "-", "--pointer", "/properties/app")));
        }

        static string Facts(string text) =>
            string.Join('\n', KeysOf(text).Select(key => (key.Path, key.DeclaredType, key.Description, key.Deprecated)));
    }

    private static void AddRandomKeys(StringBuilder text, Random random, string indent)
    {
        string[] lines =
        [
            Sets.AwkwardDescription,
            "名前 🎉",
            "# Heading",
            "- item",
            "key: value",
            "${not.a.placeholder}",
            "One.\n#\n# Two.",
        ];
        string[] types = ["string", "integer", "float", "boolean", "datetime", "list", "map", "null"];
        foreach (var name in random.GetItems([.. Sets.AwkwardNames, "properties", "type", "$ref", "true"], random.Next(1, 5)).Distinct())
        {
            foreach (var line in random.GetItems(lines, random.Next(3)))
                text.Append($"{indent}# {line}\n");
            text.Append($"{indent}{YamlText.Name(name)}:\n");
            if (indent.Length < 6 && random.Next(3) == 0)
                AddRandomKeys(text, random, indent + "  ");
            else
                text.Append(
                    $"{indent}  _state: {{ type: {types[random.Next(types.Length)]}{(random.Next(5) == 0 ? ", deprecated: 'Gone, soon.'" : "")} }}\n"
                );
        }
    }

    private static Key[] KeysOf(string text) => ManifestCompiler.Compile("app.yml", SyntaxTree.Parse(Encoding.UTF8.GetBytes(text))).Keys;

    private static string KeysAndTypes(string manifest) =>
        string.Join(' ', KeysOf(manifest).Skip(1).Select(key => $"{key.Path["app.".Length..]}:{key.DeclaredType}".TrimEnd(':')));

    /// <summary>Runs <c>scaffold</c>, asserts that <c>check</c> accepts the output, and returns it.</summary>
    private string Scaffold(string input, params string[] args)
    {
        var outcome = new CommandLine(_folder.Path) { Input = input }.With(["scaffold", .. args]);
        Assert.True(outcome.Status == 0, outcome.Error);
        var check = CommandLine.Run(_folder.Path, "check", _folder.Write("to/app.yml", outcome.Out));
        Assert.True(check.Status == 0, check.Out);
        return outcome.Out;
    }
}
