using System.Collections.Concurrent;
using System.Text.Json;
using Json.Schema;

namespace ContextEngine.Testing;

/// <summary>Validates JSON against the files in <c>schemas/</c>.</summary>
public static class Schemas
{
    private static readonly ConcurrentDictionary<string, JsonSchema> Loaded = new();
    private static readonly JsonDocumentOptions Lenient = new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };

    /// <summary>What is wrong with the JSON, one line for each place. It is valid when <c>Assert.Empty</c> passes.</summary>
    /// <param name="name">For <c>schemas/check.schema.json</c>, <c>check</c>.</param>
    /// <param name="json">The text to validate.</param>
    public static List<string> Violations(string name, string json)
    {
        using var document = JsonDocument.Parse(json, Lenient);
        var result = Loaded.GetOrAdd(name, Load).Evaluate(document.RootElement, new() { OutputFormat = OutputFormat.Hierarchical });
        return result.IsValid ? [] : [.. Explain(result).DefaultIfEmpty("The schema refuses it.")];
    }

    private static JsonSchema Load(string name) =>
        JsonSchema.FromText(File.ReadAllText(Repository.PathOf($"schemas/{name}.schema.json")), new() { SchemaRegistry = new() });

    private static IEnumerable<string> Explain(EvaluationResults result) =>
        result.IsValid
            ? []
            : (result.Details ?? [])
                .SelectMany(Explain)
                .Concat((result.Errors ?? []).Select(error => $"{result.InstanceLocation}: {error.Value}"));
}
