using System.Text.Json;
using System.Text.Json.Nodes;
using ContextEngine.Testing.Servers;
using Json.Schema;

namespace ContextEngine.Cli.Tests.Generating;

/// <summary>Validates the generated types with each language's own compiler or validator.</summary>
public sealed class TypesTests : IDisposable
{
    private readonly TempFolder _awkward = Sets.Awkward();

    public void Dispose() => _awkward.Dispose();

    [Fact]
    public void TypeScript_accepts_real_values_and_rejects_wrong_ones()
    {
        var compiler = Repository.PathOf("node_modules/typescript/bin/tsc");
        if (!File.Exists(compiler))
            throw Programs.Missing("typescript is not installed. Run `npm ci` to run this test.");
        var awkward = Sets.Printed(_awkward.Path, "types", "--lang", "typescript");
        _awkward.Write("awkward.ts", awkward);
        _awkward.Write("example.ts", Sets.Printed(Sets.MultiTenant, "types", "--lang", "typescript"));
        _awkward.Write("library.ts", Sets.Types(Sets.Library, "--lang", "typescript", "--name", "Library"));
        _awkward.Write(
            "user.ts",
            $$"""
            import type { Odd, StateKeys as Awkward } from './awkward';
            import type { StateKeys, StateKeysByPath } from './example';
            import type { Library } from './library';
            export const odd: Odd = {{ValueOf(_awkward.Path, "odd")}};
            export const all: StateKeys = {{WholeExample()}};
            export const reader: Library['reader'] = {{ValueOf(Sets.Library, "reader")}};
            export const alias = (keys: Awkward): string | undefined => keys.app?.later?.['~/%41'];
            // @ts-expect-error
            export const team: StateKeysByPath['session.user.team_id'] = 'one';
            // @ts-expect-error
            export const greeting: StateKeysByPath['session.greeting'] = null;
            """
        );

        string[] arguments = [compiler, "--ignoreConfig", "--strict", "--noEmit", "--lib", "es5", _awkward.PathOf("user.ts")];
        Assert.Equal("", Programs.Run(Programs.Describe(Programs.Find("nodejs", "node"), arguments)));
        Assert.Contains("/** @deprecated Use \"new\" *\\/ now. Its sunset date is 2099-01-31. */\n  old?: string | null;", awkward);
        Assert.Contains(" \\@deprecated `x`", awkward);
    }

    [Fact]
    public void Python_loads_every_name_type_and_description()
    {
        var python = Programs.Find("python3", "python3");
        if (Programs.Run(Programs.Describe(python, ["-c", "import sys; print(sys.version_info >= (3, 11))"])) != "True")
            throw Programs.Missing("Python 3.11 is not installed. Install it, or a later one, to run this test.");
        var awkward = Sets.Printed(_awkward.Path, "types", "--lang", "python");
        _awkward.Write("awkward.py", awkward);
        _awkward.Write("example.py", Sets.Printed(Sets.MultiTenant, "types", "--lang", "python"));
        _awkward.Write("library.py", Sets.Types(Sets.Library, "--lang", "python"));
        var script = _awkward.Write(
            "user.py",
            """
            import json, awkward, example, library
            from typing import get_type_hints as hints, is_typeddict

            for shape in filter(is_typeddict, vars(awkward).values()):
                hints(shape)
            assert hints(awkward.AppLoop)["again"] == awkward.AppLoop | None
            assert hints(example.SessionUser)["team_id"] == int | None
            assert hints(example.SettingsDb)["port"] == int | str
            assert library.Reader.__required_keys__ == {"loan_days"}
            print(json.dumps([awkward.NestedSystem.__doc__.splitlines()[0], *hints(awkward.Odd)]))
            """
        );

        var printed = Programs.Run(Programs.Describe(python, ["-B", "-W", "error", script]));
        Assert.Equal([Sets.AwkwardDescription, .. Sets.AwkwardNames], JsonSerializer.Deserialize<string[]>(printed));
        Assert.Contains("Deprecated: Use \"new\" */ now.", awkward);
    }

    [Fact]
    public void The_json_schema_accepts_real_values_and_rejects_wrong_ones()
    {
        var example = SchemaOf(Sets.MultiTenant);
        Assert.True(IsValid(example, WholeExample()));
        Assert.False(IsValid(example, WholeExample().Replace("\"team_id\":1", "\"team_id\":1.5")));
        Assert.True(IsValid(SchemaOf(Sets.Library), $$"""{ "receipt": "", "reader": {{ValueOf(Sets.Library, "reader")}} }"""));

        var awkward = SchemaOf(_awkward.Path);
        var app = $$"""{ "app": { "since": "2030-01-31T10:00:00Z", "tags": [], "later": {{ValueOf(_awkward.Path, "app.later")}} } }""";
        Assert.True(IsValid(awkward, app));
        Assert.False(IsValid(awkward, app.Replace("\"text\"", "7")));
        Assert.True((bool)JsonNode.Parse(awkward)["properties"]["app"]["properties"]["old"]["deprecated"]);
    }

    [Theory]
    [InlineData("typescript", "count: number;", "share: number;", "on: boolean;", "{ [name: string]: unknown }")]
    [InlineData("python", "count: Required[int]", "share: Required[float]", "on: Required[bool]", "dict[str, Any]")]
    public void A_default_gives_its_type_and_a_map_without_fields_stays_open(string language, params string[] parts)
    {
        using var folder = new TempFolder();
        folder.Write("app.yml", "count: 1\nshare: 0.5\non: true\nopen: {_state: {type: map, default: {a: 1}}}");
        var printed = Sets.Printed(folder.Path, "types", "--lang", language);
        Assert.All(parts, part => Assert.Contains(part, printed));
    }

    [Theory]
    [InlineData("--name class", "Invalid value `class` for `--name`.")]
    [InlineData("--name Accessor", "the generated code uses that name")]
    [InlineData("--namespace a..b", "Invalid value `a..b` for `--namespace`.")]
    [InlineData("--lang python --namespace A", "only be used with `--lang csharp`")]
    public void A_name_that_would_not_compile_is_a_usage_error(string words, string message)
    {
        var outcome = CommandLine.Run(Sets.Library, ["types", .. words.Split(' ')]);

        Assert.Equal((2, ""), (outcome.Status, outcome.Out));
        Assert.Contains(message, outcome.Error);
    }

    private static string ValueOf(string folder, string key) =>
        CommandLine.Run(folder, "eval", key, "--format", "json").Json["value"].ToJsonString();

    private static string WholeExample() =>
        $"{{{string.Join(',', Directory.GetFiles(Sets.MultiTenant, "*.yml").Select(Path.GetFileNameWithoutExtension).Select(Entry))}}}";

    private static string Entry(string file) => $"\"{file}\":{ValueOf(Sets.MultiTenant, file)}";

    private static string SchemaOf(string folder)
    {
        var schema = Sets.Types(folder, "--lang", "json-schema");
        Assert.True(MetaSchemas.Draft202012.Evaluate(JsonElement.Parse(schema)).IsValid);
        return schema;
    }

    private static bool IsValid(string schema, string json) =>
        JsonSchema.FromText(schema, new() { SchemaRegistry = new() }).Evaluate(JsonElement.Parse(json)).IsValid;
}
