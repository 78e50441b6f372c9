using System.Text.Json.Nodes;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Cli.Tests.Documents;

public class InputSchemaTests
{
    private const string ConfigurationSchema = "schemas/configuration.schema.json";

    [Fact]
    public void The_schemas_are_up_to_date_with_the_vocabulary_and_the_rules()
    {
        Generated.Verify("schemas/manifest.schema.json", VocabularySchemas.Manifest(Dialect.State));
        Generated.Verify("schemas/manifest-context.schema.json", VocabularySchemas.Manifest(Dialect.Context));
        Generated.Verify(ConfigurationSchema, VocabularySchemas.Configuration(File.ReadAllText(Repository.PathOf(ConfigurationSchema))));
    }

    [Fact]
    public void The_configuration_schema_has_the_fields_that_are_read()
    {
        var schema = JsonNode.Parse(File.ReadAllText(Repository.PathOf(ConfigurationSchema)));
        var profile = schema["definitions"]["profile"];
        static IEnumerable<string> Fields(JsonNode node) => node["properties"].AsObject().Select(field => field.Key).Order();
        Assert.Equal(ConfigurationReader.Fields.Order(), Fields(schema));
        Assert.Equal(ConfigurationReader.ProfileFields.Order(), Fields(profile));
        Assert.Equal(ConfigurationReader.KvsFields.Order(), Fields(profile["properties"]["kvs"]));
    }

    [Theory]
    [InlineData("multi-tenant")]
    [InlineData("context-dialect")]
    public void The_examples_are_valid(string example)
    {
        var folder = Repository.PathOf($"manifests-examples/{example}");
        var manifests = Directory.GetFiles(folder, "*.yml");
        Assert.NotEmpty(manifests);
        Assert.All(manifests, path => Assert.Empty(ManifestViolations(File.ReadAllText(path))));
        Assert.Empty(Schemas.Violations("configuration", File.ReadAllText(Path.Combine(folder, "context-engine.json"))));
    }

    [Theory]
    [InlineData(true, "a: [1, {_b: 2}]\nc:\n_load: null")]
    [InlineData(true, "a: {_store: {client: KVS, key: 7, ttl: '${b}'}, b: {_store: {ttl: null}}}")]
    [InlineData(true, "a: {_load: {client: Http, url: u, headers: {X: 1}, key: null}}")]
    [InlineData(true, "a: {_load: {client: State, key: [1]}, _state: {type: list, default: {}, sunset: 2030-01-31}}")]
    [InlineData(true, "a: {_get: {store: Mine, own: [1]}, _set: {store: Redis}}")]
    [InlineData(false, "a: {b: {_laod: {client: KVS}}}")]
    [InlineData(false, "a: {_load: KVS}")]
    [InlineData(false, "a: {_load: {client: Redis}}")]
    [InlineData(false, "a: {_store: {client: Db}}")]
    [InlineData(false, "a: {_store: {client: File, ttl: 5}}")]
    [InlineData(false, "a: {_store: {ttl: 0}}")]
    [InlineData(false, "a: {_store: {ttl: soon}}")]
    [InlineData(false, "a: {_load: {map: [x]}}")]
    [InlineData(false, "a: {_state: {type: int}}")]
    [InlineData(false, "a: {_get: {store: Mine}, _load: {client: KVS}}")]
    public void The_manifest_schemas_accept_only_valid_manifests(bool isValid, string yaml) =>
        Assert.Equal(isValid, ManifestViolations(yaml).Count == 0);

    [Theory]
    [InlineData(true, """{ "rules": { "duplicate-key": "off" }, "stores": { "Mine": "HTTP" }, /* why */ }""")]
    [InlineData(true, """{ "profiles": { "p": { "env": { "A": 1, "B": null }, "timeoutSeconds": "${env:T}" } } }""")]
    [InlineData(
        true,
        """{ "profiles": { "p": { "kvs": { "url": "memory:", "encoding": "binary" }, "connections": { "c": "sqlite:x" } } } }"""
    )]
    [InlineData(false, """{ "manifest": [] }""")]
    [InlineData(false, """{ "manifests": "." }""")]
    [InlineData(false, """{ "rules": { "no-such-rule": "off" } }""")]
    [InlineData(false, """{ "rules": { "duplicate-key": "loud" } }""")]
    [InlineData(false, """{ "stores": { "Mine": "Mongo" } }""")]
    [InlineData(false, """{ "profiles": { "p": { "kvs": {} } } }""")]
    [InlineData(false, """{ "profiles": { "p": { "timeoutSeconds": 0 } } }""")]
    [InlineData(false, """{ "profiles": { "p": { "connections": { "c": 1 } } } }""")]
    public void The_configuration_schema_agrees_with_the_reader(bool isValid, string json)
    {
        var problems = ConfigurationReader.Read(Repository.PathOf("context-engine.json"), new SourceText(json)).Errors;
        Assert.Equal((isValid, isValid), (problems.Count == 0, Schemas.Violations("configuration", json).Count == 0));
    }

    private static List<string> ManifestViolations(string yaml)
    {
        var manifest = Fixture.Compile("app.yml", yaml);
        Assert.Empty(manifest.Syntax.Errors);
        return Schemas.Violations(
            manifest.Dialect == Dialect.State ? "manifest" : "manifest-context",
            Json(manifest.Syntax.Root).ToJsonString()
        );
    }

    private static JsonNode Json(YamlNode node) =>
        node switch
        {
            YamlMapping mapping => new JsonObject(mapping.Entries.Select(entry => KeyValuePair.Create(entry.Name, Json(entry.Value)))),
            YamlSequence list => new JsonArray([.. list.Items.Select(Json)]),
            YamlScalar { Kind: ScalarKind.Text } text => text.Value,
            YamlScalar { Kind: ScalarKind.Boolean } truth => bool.Parse(truth.Value),
            _ => node.IsNull ? null : JsonNode.Parse(Scalars.JsonNumber((YamlScalar)node)),
        };
}
