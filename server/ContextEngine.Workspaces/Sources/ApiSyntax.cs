using System.Text.Json;
using System.Text.Json.Nodes;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Workspaces.Sources;

/// <summary>Parses an API document with the parsers of manifests and configurations, which keep positions and limit nesting and aliases.</summary>
internal static class ApiSyntax
{
    /// <summary>Returns the document as JSON, and its paths with the positions of their names.</summary>
    public static (JsonObject Root, List<(string Name, TextSpan Span)> Paths) Parse(SourceInput input)
    {
        var (root, paths) = input.Path.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
            ? ParseJson(input.Text)
            : ParseYaml(input.Text);
        return (root as JsonObject ?? [], [.. paths.Where(path => path.Name is ['/', ..]).DistinctBy(path => path.Name)]);
    }

    private static (JsonNode?, IEnumerable<(string Name, TextSpan Span)>) ParseJson(SourceText text)
    {
        List<ConfigurationError> errors = [];
        var root = JsonItem.Parse(text, errors);
        if (errors is [var error, ..])
            throw new InvalidSourceException(error.Span, $"The API document cannot be read. {error.Message}", error.Help ?? "");
        return (root is null ? null : NodeOf(root), (root?["paths"]?.Children ?? []).Select(path => (path.Name ?? "", path.NameSpan)));
    }

    private static (JsonNode?, IEnumerable<(string Name, TextSpan Span)>) ParseYaml(SourceText text)
    {
        var tree = SyntaxTree.Parse(text);
        if (tree.Errors is [var error, ..])
            throw new InvalidSourceException(error.Span, $"The API document cannot be read. {error.Message}", error.Help);
        var paths = Array.Find(tree.Root.Entries, entry => entry.Name == "paths").Value as YamlMapping ?? YamlMapping.Empty;
        return (NodeOf(tree.Root), paths.Entries.Select(path => (path.Name, path.Key.Span)));
    }

    private static JsonNode? NodeOf(JsonItem item) =>
        item.Kind switch
        {
            ValueKind.Map => ObjectOf(item.Children.Select(child => (child.Name!, NodeOf(child)))),
            ValueKind.List => new JsonArray([.. item.Children.Select(NodeOf)]),
            ValueKind.Text => item.Text,
            ValueKind.Null => null,
            _ => JsonNode.Parse(item.Text!),
        };

    private static JsonNode? NodeOf(YamlNode node) =>
        node switch
        {
            YamlMapping mapping => ObjectOf(mapping.Entries.Select(entry => (entry.Name, NodeOf(entry.Value)))),
            YamlSequence list => new JsonArray([.. list.Items.Select(NodeOf)]),
            YamlScalar { Kind: ScalarKind.Boolean } flag => flag.Value[0] is 't' or 'T',
            YamlScalar { IsNull: false } scalar => Scalars.JsonNumber(scalar) is { } number ? JsonNode.Parse(number) : scalar.Value,
            _ => null,
        };

    // The library's model loses two things that allow more fields, so they are rewritten to forms that it keeps.
    private static JsonObject ObjectOf(IEnumerable<(string Name, JsonNode? Value)> fields)
    {
        JsonObject result = [];
        foreach (var (name, value) in fields)
        {
            // No rule reads these limits, and the library rejects a whole document for `maxLength: 9007199254740991`.
            if (value?.GetValueKind() == JsonValueKind.Number && IsLimit(name))
                continue;
            if (name is "properties" && value is JsonObject properties)
                ReplaceBareSchemas(properties);
            var allowsAny = name is "additionalProperties" or "unevaluatedProperties" && value?.GetValueKind() == JsonValueKind.True;
            result[allowsAny ? "additionalProperties" : name] = allowsAny ? new JsonObject() : value;
        }
        if (result["$ref"] is JsonValue reference && result.ContainsKey("properties") && !result.ContainsKey("allOf"))
        {
            result.Remove("$ref");
            result["allOf"] = new JsonArray(new JsonObject { ["$ref"] = reference });
        }
        return result;
    }

    private static bool IsLimit(string name) =>
        name
            is "minimum"
                or "maximum"
                or "exclusiveMinimum"
                or "exclusiveMaximum"
                or "multipleOf"
                or "minLength"
                or "maxLength"
                or "minItems"
                or "maxItems"
                or "minProperties"
                or "maxProperties"
                or "minContains"
                or "maxContains";

    // `payload: true` is a field of any type, which the library cannot read in `components`.
    private static void ReplaceBareSchemas(JsonObject properties)
    {
        foreach (
            var (name, _) in properties
                .Where(property => property.Value?.GetValueKind() is null or JsonValueKind.True or JsonValueKind.False)
                .ToList()
        )
            properties[name] = new JsonObject();
    }
}
