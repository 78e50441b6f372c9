using ContextEngine.Analysis.Contracts;
using static ContextEngine.Analysis.Tests.Checks;

namespace ContextEngine.Analysis.Tests;

public class ListRuleTests
{
    private const string Db = "client: Db, connection: 'sqlite:schema.sql', table: roles";
    private const string Ids = $"ids: {{ _load: {{ {Db}, many: true, pick: id }} }}\n";
    private const string Schema = "\n# schema.sql\nCREATE TABLE roles (id INTEGER PRIMARY KEY, name TEXT);";

    [Theory]
    [InlineData("", Ids + $$"""a: { _load: { {{Db}}, where: "id IN (${ids})", many: true, map: { id: id } } }""")]
    [InlineData("ambiguous-row", Ids + $$"""a: { _load: { {{Db}}, where: "id IN (${ids})", pick: id } }""")]
    [InlineData("", $$"""id: 1{{"\n"}}a: { _load: { {{Db}}, where: "id IN (${id})", pick: id } }""")]
    [InlineData("invalid-where", Ids + $$"""a: { _load: { {{Db}}, where: "id = ANY(${ids})", many: true, pick: id } }""")]
    [InlineData("branch-in-template", Ids + $$"""a: { _load: { {{Db}}, where: "id = ${ids}", pick: id } }""")]
    [InlineData(
        "branch-in-template",
        $$"""a: { _load: { {{Db}}, where: "id IN (${a2})", many: true, pick: id } }{{"\n"}}a2: { _load: { {{Db}}, many: true, map: { id: id } } }"""
    )]
    [InlineData("unknown-column", $$"""a: { _load: { {{Db}}, many: true, pick: nmae } }""")]
    [InlineData("unknown-column", $$"""a: { _load: { {{Db}}, many: true, map: { n: nmae } } }""")]
    [InlineData("type-mismatch", $$"""a: { _state: { type: integer }, _load: { {{Db}}, many: true, pick: id } }""")]
    [InlineData("type-mismatch", $$"""a: { _state: { type: list, convert: true }, _load: { {{Db}}, where: id = 1, pick: id } }""")]
    [InlineData("", $$"""a: { _state: { type: list, convert: true }, _load: { {{Db}}, where: id = 1, pick: name } }""")]
    [InlineData("invalid-value", $$"""a: { _load: { {{Db}}, where: id = 1, many: true, map: { id: id } }, id: }""")]
    [InlineData("invalid-value", $$"""a: { _load: { {{Db}}, where: id = 1, pick: id, map: { id: id } } }""")]
    [InlineData("", "a: { _load: { client: File, key: a.json, many: true, pick: b } }\n# a.json\n[{}, {\"b\": 1}]")]
    [InlineData("unknown-field", "a: { _load: { client: File, key: a.json, many: true, pick: c } }\n# a.json\n[{}, {\"b\": 1}]")]
    [InlineData("type-mismatch", "a: { _load: { client: File, key: a.json, many: true } }\n# a.json\n{}")]
    [InlineData("", "a: { _get: { store: Mine, many: 3, pick: [x] } }")]
    public void Loads_are_checked(string codes, string text) => Assert.Equal(codes, Codes(text + Schema));

    [Theory]
    [InlineData(true, "enum: [a, b], default: b")]
    [InlineData(false, "enum: [a, b], default: c")]
    [InlineData(false, "enum: [a, b], default: [a, c]")]
    [InlineData(true, "type: integer, convert: true, max: 20, default: '20'")]
    [InlineData(false, "type: integer, convert: true, default: x")]
    [InlineData(false, "type: list, convert: true, min: 2, default: '[1]'")]
    [InlineData(false, "type: string, min: 2, default: a")]
    [InlineData(false, "pattern: '^a$', default: b")]
    [InlineData(false, "pattern: '(', default: b")]
    [InlineData(false, @"pattern: '(a)\1', default: aa")]
    [InlineData(false, "min: 2, max: 1, default: 2")]
    [InlineData(false, "min: x, default: 2")]
    [InlineData(false, "enum: [], default: 2")]
    [InlineData(false, "type: boolean, max: 1, default: true")]
    public void Constraints_and_defaults_are_checked(bool isValid, string state) =>
        Assert.Equal(isValid ? "" : "invalid-value", Codes($"a: {{ _state: {{ {state} }} }}"));

    [Fact]
    public void Children_inherit_the_conversion_but_no_constraint()
    {
        var child = new Fixture("a:\n  _state: { type: integer, convert: true, required: true }\n  b:\n  c: { _state: { min: 1 } }");
        Assert.All(["app.a.b", "app.a.c"], path =>
            Assert.Equal(("integer", false), (child.Key(path).Rules.ConvertTo, child.Key(path).Rules.IsRequired))
        );
    }

    [Fact]
    public void A_list_in_where_is_part_of_what_a_cache_key_must_cover() =>
        Assert.Contains(
            "shared-store-key",
            Codes(
                $$"""
                id: { _store: { client: InMemory, key: id } }
                ids: { _load: { {{Db}}, where: "id > ${id}", many: true, pick: id } }
                names:
                  _store: { client: KVS, key: names, ttl: 5 }
                  _load: { {{Db}}, where: "id IN (${ids})", many: true, pick: name }
                """ + Schema
            )
        );

    [Theory]
    [InlineData(true, "[dependencies]\nstate-engine = \"0.1\"")]
    [InlineData(true, "[workspace.dependencies.context-engine]\nversion = \"0.1\"")]
    [InlineData(true, "[dependencies]\r\ncontext-engine.workspace = true")]
    [InlineData(true, "[dependencies]\nengine = { package = \"state-engine\" }")]
    [InlineData(false, "[dependencies]\nserde = \"1\" # not state-engine = 1\nmy-state-engine = \"1\"")]
    [InlineData(false, "[package]\ndescription = \"Like context-engine.\"")]
    public void Portability_is_checked_only_under_a_cargo_toml_that_names_a_crate(bool isOn, string cargo) =>
        Assert.Equal(isOn ? "not-portable" : "", Codes($"# config/app.yml\na: 1\nb: $<a>\n# Cargo.toml\n{cargo}"));

    [Fact]
    public void Each_addition_is_not_portable()
    {
        const string Text =
            Ids
            + $$"""a: { _state: { convert: true, required: true, enum: [1], min: 1, max: 1, pattern: a }, _load: { {{Db}}, pick: id, where: "id IN (${ids})" } }""";
        Assert.Equal(
            ["many", "pick", "convert", "required", "enum", "min", "max", "pattern", "pick", "${ids}"],
            Of(Text, Portable).Where(found => found.Code == "not-portable").Select(found => Text[found.Span.Start..found.Span.End])
        );
    }

    [Theory]
    [InlineData("", "required: true", true)]
    [InlineData("required: true", "", false)]
    [InlineData("enum: [a, b]", "enum: [a, c]", true)]
    [InlineData("enum: [a]", "enum: [b, a]", false)]
    [InlineData("min: 1", "min: 2", true)]
    [InlineData("min: 2", "min: 1", false)]
    [InlineData("max: 10", "max: 9", true)]
    [InlineData("max: 9", "max: 10", false)]
    [InlineData("pattern: a", "pattern: b", true)]
    [InlineData("type: integer", "type: integer, convert: true", true)]
    public void A_tighter_constraint_is_breaking_and_puts_stored_values_at_risk(string before, string after, bool isBreaking)
    {
        var diff = Diff(state => $"a: {{ _store: {{ client: KVS, key: a }}, _state: {{ {state} }} }}", before, after);
        Assert.Equal((isBreaking, isBreaking), (Assert.Single(diff.Changes).IsBreaking, diff.Migration.Count > 0));
    }

    [Theory]
    [InlineData("pick: id", "pick: id, many: true", true)]
    [InlineData("map: { id: id }", "pick: id", true)]
    [InlineData("many: true, map: { id: id, n: name }", "many: true, map: { id: id }", true)]
    [InlineData("many: true, map: { id: id }", "many: true, map: { id: id, n: name }", false)]
    [InlineData("pick: id", "pick: name", false)]
    public void Another_form_of_a_load_makes_its_records_stale(string before, string after, bool isBreaking)
    {
        var diff = Diff(load => $"a: {{ _store: {{ client: KVS, key: a }}, _load: {{ {Db}, {load} }} }}", before, after);
        Assert.Equal(isBreaking, diff.Changes.Exists(change => change.IsBreaking));
        Assert.Contains(diff.Migration.SelectMany(entry => entry.Steps), step => step is { Kind: StepKind.DropStale, Field: "" });
    }

    private static SetDiff Diff(Func<string, string> manifest, string before, string after) =>
        SetDiff.Of(new Fixture(manifest(before)).Set, new Fixture(manifest(after)).Set, new HashSet<string>());

    private static string Codes(string text) => string.Join(' ', Of(text).Select(found => found.Code).Distinct());
}
