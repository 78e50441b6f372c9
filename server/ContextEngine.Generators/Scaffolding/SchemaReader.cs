using System.Runtime.CompilerServices;
using ContextEngine.Generators.Types;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;

namespace ContextEngine.Generators.Scaffolding;

/// <summary>Infers keys from a JSON Schema of any draft, or an OpenAPI schema. Validation keywords such as <c>minimum</c> are ignored.</summary>
/// <param name="references">Follows <c>$ref</c>.</param>
/// <param name="mostLevels">How many levels of keys to read.</param>
/// <param name="warn">Receives a warning for each part that cannot be converted.</param>
internal sealed class SchemaReader(SchemaReferences references, int mostLevels, Action<string> warn)
{
    // References can expand a small schema exponentially.
    private const int MostSchemas = 2 * DraftWriter.MostKeys;

    // The schemas that are being read, each with the level of its key.
    private readonly Dictionary<Value, int> _open = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<string> _warned = [];
    private int _count;

    public Draft Read(SchemaPlace place) => Read(place, []);

    private Draft Read(SchemaPlace place, string[] path)
    {
        var schema = place.Schema;
        if (++_count > MostSchemas || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw new GeneratorException(
                $"{place.File.Name} expands to too many keys.",
                "Select a part with `--pointer`, or fewer levels with `--depth`."
            );
        if (schema.Kind == ValueKind.Boolean)
            return new();
        if (schema.Kind != ValueKind.Map)
            throw new GeneratorException(
                $"{Describe(path)} of {place.File.Name} is not a schema.",
                "A schema must be an object. For sample data, use `--sample`."
            );
        if (!_open.TryAdd(schema, path.Length))
            return _open[schema] == path.Length ? new() : Recursive(schema, path);

        var draft = Own(place, path);
        if ((schema["$ref"] ?? schema["$dynamicRef"] ?? schema["$recursiveRef"])?.Text is { } reference)
            draft = draft.And(ReadReference(place, reference, path));
        foreach (var part in schema["allOf"]?.Items ?? [])
            draft = draft.And(Read(place.Enter(part), path));
        IReadOnlyList<Value> conditionalBranches = [.. new[] { schema["then"], schema["else"] }.OfType<Value>()];
        foreach (var choices in new[] { schema["anyOf"]?.Items, schema["oneOf"]?.Items, conditionalBranches })
            draft = draft.And(Draft.AnyOf([.. (choices ?? []).Select(choice => Read(place.Enter(choice), path))]));
        _open.Remove(schema);
        return draft;
    }

    private Draft Recursive(Value schema, string[] path)
    {
        Warn($"recursion at {path[^1]}", $"{Describe(path)} is recursive, so no keys were generated under it.");
        return Notes(schema, path) with { Type = "map" };
    }

    private Draft ReadReference(SchemaPlace place, string reference, string[] path)
    {
        if (references.Follow(place, reference) is { } target)
            return Read(target, path);
        Warn(
            reference,
            $"{Describe(path)} refers to {Secrets.MaskUrls(reference)}, and remote schemas are not downloaded. Save it next to the schema and refer to that file."
        );
        return new();
    }

    /// <summary>Reads a schema's own keywords, without <c>$ref</c>, <c>allOf</c> and other combinators.</summary>
    private Draft Own(SchemaPlace place, string[] path)
    {
        var schema = place.Schema;
        var draft = Notes(schema, path).And(TypeOf(schema));
        if (path is [] && schema["items"] is { Kind: ValueKind.Map } items)
            draft = draft with { Item = new(() => Read(place.Enter(items), path)) };
        if (draft.Type != "map" || path.Length >= mostLevels)
            return draft;

        OrderedDictionary<string, Draft> children = [];
        foreach (var (name, property) in schema["properties"]?.Fields ?? Value.Null.Fields)
        {
            if (property is not { Kind: ValueKind.Boolean, Text: "false" })
                children[name] = Read(place.Enter(property), [.. path, name]);
        }
        return draft with { Children = children };
    }

    private static Draft Notes(Value schema, string[] path)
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
        path is [.., var name] && schema["title"]?.Text is { } title && Bare(title) != Bare(name) ? title : null;

    private static string Bare(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private static Draft TypeOf(Value schema)
    {
        if (schema["type"] is { } written)
        {
            var names = written.Kind == ValueKind.List ? written.Items : [written];
            return Draft.AnyOf([.. names.Select(name => new Draft(TypeNamed(name.Text, schema["format"]?.Text)))]);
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
