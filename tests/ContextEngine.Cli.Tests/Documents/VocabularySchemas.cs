using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using ContextEngine.Analysis;
using ContextEngine.Analysis.Rules;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Cli.Tests.Documents;

/// <summary>Generates the manifest schemas, and the lists in the configuration schema, from the vocabulary and the rules.</summary>
internal static class VocabularySchemas
{
    private static readonly JsonSerializerOptions Layout = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Manifest(Dialect dialect)
    {
        var blocks = Vocabulary.Blocks.Select(block => (dialect.NameOf(block.Kind), Block(dialect, block)));
        return Print(
            new()
            {
                ["$schema"] = "http://json-schema.org/draft-07/schema#",
                ["title"] = $"Context Engine manifest ({dialect.Name} dialect)",
                ["description"] =
                    "The structure of a manifest. Run `context-engine check` for rules that depend on inheritance or on other keys.",
                ["type"] = Texts("object", "null"),
                ["allOf"] = new JsonArray(Key()),
                ["definitions"] = new JsonObject
                {
                    ["key"] = new JsonObject
                    {
                        ["description"] = "A key. A scalar or a list is its default; a mapping contains its blocks and its child keys.",
                        ["properties"] = Fields(blocks),
                        ["patternProperties"] = new JsonObject { ["^([^_]|$)"] = Key() },
                        ["additionalProperties"] = false,
                    },
                },
            }
        );
    }

    public static string Configuration(string current)
    {
        var schema = JsonNode.Parse(current).AsObject();
        schema["properties"]["rules"]["properties"] = Fields(
            RuleTable.All.Select(rule =>
                (
                    rule.Code,
                    new JsonObject
                    {
                        ["description"] = rule.Summary,
                        ["enum"] = Texts([.. Enum.GetValues<Severity>().Select(NameOf)]),
                        ["default"] = NameOf(rule.Level),
                    }
                )
            )
        );
        schema["properties"]["stores"]["additionalProperties"] = Choice(
            Vocabulary.Clients.Select(client => (client.Name, client.Description))
        );
        return Print(schema);
    }

    private static JsonObject Block(Dialect dialect, BlockDefinition block)
    {
        var hasClient = block.Kind != BlockKind.State;
        var clients = Vocabulary.Clients.Where(client => hasClient && client.PropertiesIn(block.Kind) is not null).ToArray();
        var terms = Vocabulary
            .PropertiesOf(block.Kind)
            .Where(term =>
                !hasClient || term.Kind == PropertyKind.Client || clients.Any(client => client.PropertiesIn(block.Kind).Accepts(term.Kind))
            );
        var schema = Described(
            block.Description,
            new()
            {
                ["type"] = Texts("object", "null"),
                ["properties"] = Fields(
                    terms.Select(term => (dialect.NameOf(term.Kind), Described(term.Description, Value(term, dialect, clients))))
                ),
            }
        );
        if (hasClient && dialect.AllowsCustomNames)
            return schema;

        // For validators that do not resolve merges.
        schema["patternProperties"] = new JsonObject { ["^<<$"] = true };
        schema["additionalProperties"] = false;
        if (hasClient)
            schema["allOf"] = new JsonArray([.. clients.Select(client => OnlyItsProperties(dialect, client, block.Kind))]);
        return schema;
    }

    private static JsonObject OnlyItsProperties(Dialect dialect, ClientDefinition client, BlockKind block)
    {
        var foreign = Vocabulary.ClientProperties.Where(term =>
            term.Kind != PropertyKind.Client && !client.PropertiesIn(block).Accepts(term.Kind)
        );
        return new()
        {
            ["if"] = new JsonObject
            {
                ["required"] = Texts(dialect.ClientProperty),
                ["properties"] = new JsonObject { [dialect.ClientProperty] = new JsonObject { ["enum"] = Texts(Spellings(client)) } },
            },
            ["then"] = new JsonObject
            {
                ["properties"] = Fields(foreign.Select(term => (term.Name, new JsonObject { ["type"] = "null" }))),
            },
        };
    }

    /// <summary>The schema of a property's value. Null is always valid: it removes an inherited property.</summary>
    private static JsonObject Value(PropertyDefinition term, Dialect dialect, ClientDefinition[] clients) =>
        term.Shape switch
        {
            PropertyShape.ClientName when dialect.AllowsCustomNames => new()
            {
                ["type"] = Texts("string", "null"),
                ["examples"] = Texts([.. clients.Select(client => client.Name)]),
            },
            PropertyShape.ClientName => Choice(
                clients.SelectMany(client => Spellings(client).Select(name => (name, client.Description))),
                orNull: true
            ),
            PropertyShape.TypeName => Choice(Vocabulary.Types.Select(type => (type.Name, type.Description)), orNull: true),
            // An alias's key may be any value.
            PropertyShape.Template when term.Kind == PropertyKind.Key && clients.Any(client => client.Kind == ClientKind.State) => [],
            PropertyShape.Template => new() { ["type"] = Texts("string", "number", "boolean", "null") },
            PropertyShape.Connection => new() { ["type"] = Texts("string", "object", "null") },
            PropertyShape.Headers or PropertyShape.Map => new()
            {
                ["type"] = Texts("object", "null"),
                ["patternProperties"] = new JsonObject { ["^<<$"] = true },
                ["additionalProperties"] = new JsonObject { ["type"] = Texts("string", "number", "boolean") },
            },
            PropertyShape.Seconds => new()
            {
                ["type"] = Texts("integer", "string", "null"),
                ["minimum"] = 1,
                ["pattern"] = "^0*[1-9][0-9]*$|\\$[{<]",
            },
            PropertyShape.Boolean => new() { ["type"] = Texts("boolean", "null") },
            PropertyShape.Date => new() { ["type"] = Texts("string", "null"), ["pattern"] = "^[0-9]{4}-[0-9]{2}-[0-9]{2}$" },
            PropertyShape.Source or PropertyShape.Regex => new() { ["type"] = Texts("string", "number", "boolean", "null") },
            PropertyShape.Number => new() { ["type"] = Texts("number", "null") },
            PropertyShape.ScalarList => new()
            {
                ["type"] = Texts("array", "null"),
                ["minItems"] = 1,
                ["items"] = new JsonObject { ["type"] = Texts("string", "number", "boolean") },
            },
            PropertyShape.AnyValue => [],
            _ => throw new NotSupportedException($"The shape {term.Shape} has no schema."),
        };

    private static JsonObject Choice(IEnumerable<(string Name, string Description)> choices, bool orNull = false)
    {
        (string Name, string Description)[] all = orNull ? [.. choices, (null, "Removes the inherited value.")] : [.. choices];
        return new()
        {
            ["enum"] = Texts([.. all.Select(choice => choice.Name)]),
            ["markdownEnumDescriptions"] = Texts([.. all.Select(choice => choice.Description)]),
        };
    }

    private static JsonObject Described(string description, JsonObject schema)
    {
        schema.Insert(0, "description", description);
        return schema;
    }

    private static JsonObject Key() => new() { ["$ref"] = "#/definitions/key" };

    private static string[] Spellings(ClientDefinition client) =>
        client.AlternativeName is { } other ? [client.Name, other] : [client.Name];

    private static string NameOf(Severity level) => level.ToString().ToLowerInvariant();

    private static JsonObject Fields(IEnumerable<(string Name, JsonObject Schema)> fields) =>
        new(fields.Select(field => KeyValuePair.Create(field.Name, (JsonNode)field.Schema)));

    private static JsonArray Texts(params string[] texts) => [.. texts.Select(text => (JsonNode)text)];

    private static string Print(JsonObject schema) => schema.ToJsonString(Layout) + "\n";
}
