using System.Runtime.CompilerServices;
using ContextEngine.Generators.Types;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;

namespace ContextEngine.Generators.Scaffolding;

/// <summary>Infers keys from a JSON Schema of any draft, or an OpenAPI schema.</summary>
/// <param name="references">Follows <c>$ref</c>.</param>
/// <param name="maxLevels">How many levels of keys to read.</param>
/// <param name="warn">Receives a warning for each part that cannot be converted.</param>
internal sealed class SchemaReader(SchemaReferences references, int maxLevels, Action<string> warn)
{
    // References can expand a small schema exponentially.
    private const int MaxSchemas = 2 * ScaffoldWriter.MaxKeys;

    // The schemas that are being read, each with the level of its key.
    private readonly Dictionary<Value, int> _open = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<string> _warned = [];
    private int _count;
    private int _alternativeDepth;

    public ScaffoldKey Read(SchemaLocation location) => Read(location, []);

    private ScaffoldKey Read(SchemaLocation location, string[] path)
    {
        var schema = location.Schema;
        if (++_count > MaxSchemas || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw new GeneratorException(
                $"{location.File.Name} expands to too many keys.",
                "Select a part with `--pointer`, or fewer levels with `--depth`."
            );
        if (schema.Kind == ValueKind.Boolean)
            return new();
        if (schema.Kind != ValueKind.Map)
            throw new GeneratorException(
                $"{Describe(path)} of {location.File.Name} is not a schema.",
                "A schema must be an object. For sample data, use `--sample`."
            );
        if (!_open.TryAdd(schema, path.Length))
            return _open[schema] == path.Length ? new() : Recursive(schema, path);

        var key = ReadOwnKeywords(location, path);
        if ((schema["$ref"] ?? schema["$dynamicRef"] ?? schema["$recursiveRef"])?.Text is { } reference)
            key = key.And(ReadReference(location, reference, path));
        foreach (var part in schema["allOf"]?.Items ?? [])
            key = key.And(Read(location.Enter(part), path));
        IReadOnlyList<Value> conditionalBranches = [.. new[] { schema["then"], schema["else"] }.OfType<Value>()];
        _alternativeDepth++;
        foreach (var choices in new[] { schema["anyOf"]?.Items, schema["oneOf"]?.Items, conditionalBranches })
            key = key.And(ScaffoldKey.AnyOf([.. (choices ?? []).Select(choice => Read(location.Enter(choice), path))]));
        _alternativeDepth--;
        _open.Remove(schema);
        return key;
    }

    private ScaffoldKey Recursive(Value schema, string[] path)
    {
        Warn($"recursion at {path[^1]}", $"{Describe(path)} is recursive, so no keys were generated under it.");
        return ReadAnnotations(schema, path) with { Type = "map" };
    }

    private ScaffoldKey ReadReference(SchemaLocation location, string reference, string[] path)
    {
        if (references.Follow(location, reference) is { } target)
            return Read(target, path);
        Warn(
            reference,
            $"{Describe(path)} refers to {Secrets.MaskUrls(reference)}, and remote schemas are not downloaded. Save it next to the schema and refer to that file."
        );
        return new();
    }

    /// <summary>Reads a schema's own keywords, without <c>$ref</c>, <c>allOf</c> and other combinators.</summary>
    private ScaffoldKey ReadOwnKeywords(SchemaLocation location, string[] path)
    {
        var schema = location.Schema;
        var key = ReadAnnotations(schema, path).And(TypeOf(schema));
        // What one alternative demands of a field, another may not.
        if (_alternativeDepth == 0)
            key = key with { Constraints = ScaffoldConstraints.Of(schema, key.Type) };
        if (path is [] && schema["items"] is { Kind: ValueKind.Map } items)
            key = key with { Item = new(() => Read(location.Enter(items), path)) };
        if (key.Type != "map" || path.Length >= maxLevels)
            return key;

        OrderedDictionary<string, ScaffoldKey> children = [];
        foreach (var (name, property) in schema["properties"]?.Fields ?? Value.Null.Fields)
        {
            if (property is not { Kind: ValueKind.Boolean, Text: "false" })
                children[name] = Read(location.Enter(property), [.. path, name]) with
                {
                    IsRequired = _alternativeDepth == 0 && ScaffoldConstraints.Requires(schema, name),
                };
        }
        return key with { Children = children };
    }

    private static ScaffoldKey ReadAnnotations(Value schema, string[] path)
    {
        var description = schema["description"]?.Text ?? schema["markdownDescription"]?.Text ?? TitleOf(schema, path);
        var deprecation = schema["deprecationMessage"]?.Text;
        if (deprecation is null && schema["deprecated"]?.Text == "true")
        {
            var parts = $"\n\n{description}".Split($"\n\n{JsonSchemaTypes.DeprecationLabel}");
            (description, deprecation) = parts is [var before, var reason] && !reason.Contains('\n') ? (before, reason) : (description, "");
        }
        return new()
        {
            Description = string.IsNullOrWhiteSpace(description) ? null : description.Trim(),
            Deprecation = deprecation,
            IsSecret = schema["format"]?.Text == "password" || schema["writeOnly"]?.Text == "true",
            Default = schema["default"],
        };
    }

    /// <summary>A property's title, unless it only repeats the property's name, as generated titles do.</summary>
    private static string? TitleOf(Value schema, string[] path) =>
        path is [.., var name] && schema["title"]?.Text is { } title && Normalize(title) != Normalize(name) ? title : null;

    private static string Normalize(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private static ScaffoldKey TypeOf(Value schema)
    {
        if (schema["type"] is { } written)
        {
            var names = written.Kind == ValueKind.List ? written.Items : [written];
            return ScaffoldKey.AnyOf([.. names.Select(name => new ScaffoldKey(TypeNamed(name.Text, schema["format"]?.Text)))]);
        }
        if (schema["properties"] is not null || schema["items"] is not null)
            return new(schema["properties"] is null ? "list" : "map");
        var allowed = SampleReader.ReadAll(schema["const"] is { } only ? [only] : schema["enum"]?.Items ?? []);
        return new(allowed.Type) { IsMixed = allowed.IsMixed };
    }

    private static string? TypeNamed(string? name, string? format) =>
        name switch
        {
            "string" => format is "date-time" or "date" ? "datetime" : "string",
            "integer" or "boolean" => name,
            "number" => "float",
            "array" => "list",
            "object" => "map",
            _ => null,
        };

    private void Warn(string subject, string message)
    {
        if (_warned.Add(subject))
            warn(message);
    }

    private static string Describe(string[] path) => path is [] ? "The outermost value" : $"`{string.Join('.', path)}`";
}
