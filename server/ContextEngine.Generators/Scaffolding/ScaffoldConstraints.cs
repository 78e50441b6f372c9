using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;

namespace ContextEngine.Generators.Scaffolding;

/// <summary>The validation keywords of a JSON Schema that a manifest can express.</summary>
internal sealed record ScaffoldConstraints(Value? Enum, string? Min, string? Max, string? Pattern)
{
    public static ScaffoldConstraints? Of(Value schema, string? type)
    {
        var unit = type switch
        {
            "string" => "Length",
            "list" => "Items",
            "integer" or "float" => "imum",
            _ => null,
        };
        if (unit is null)
            return null;
        var values = (schema["const"] is { } only ? [only] : schema["enum"]?.Items ?? [])
            .Where(value => value.Kind != ValueKind.Null)
            .ToList();
        var constraints = new ScaffoldConstraints(
            values.Count > 0 && values.TrueForAll(value => value.Text is not null) ? Value.List(values) : null,
            NumberOf(schema[$"min{unit}"]),
            NumberOf(schema[$"max{unit}"]),
            type == "string" && schema["pattern"]?.Text is { } pattern && ValuePattern.Of(pattern).Error is null ? pattern : null
        );
        return constraints == new ScaffoldConstraints(null, null, null, null) ? null : constraints;
    }

    /// <summary>Whether a schema's <c>required</c> names a property, and that property's own type excludes null.</summary>
    public static bool Requires(Value schema, string name) =>
        schema["required"]?.Items.Contains(name) == true
        && schema["properties"]![name] is { } property
        && property["type"]?.Text is not (null or "null")
        && (property["nullable"] ?? property["x-nullable"] ?? property["writeOnly"])?.Text != "true";

    /// <summary>Whether a default passes. A schema's default need not, but a manifest's must.</summary>
    public bool Allows(Value value)
    {
        var size = value.Kind switch
        {
            ValueKind.List => ExactNumber.Of(value.Items.Count),
            ValueKind.Text => ExactNumber.Of(value.Text!.EnumerateRunes().Count()),
            _ => ExactNumber.Parse(value.Text),
        };
        return size is not null
            && Enum?.Items.Contains(value) != false
            && (Pattern is null || (value.Text is { } text && ValuePattern.Of(Pattern).IsMatch(text)))
            && !(ExactNumber.Parse(Min) is { } min && size.IsLessThan(min))
            && ExactNumber.Parse(Max)?.IsLessThan(size) != true;
    }

    private static string? NumberOf(Value? value) =>
        value?.Kind == ValueKind.Number && ExactNumber.Parse(value.Text) is not null ? value.Text : null;
}
