using System.Globalization;
using ContextEngine.Runtime;

namespace ContextEngine.Generators.Scaffolding;

/// <summary>Infers keys from sample JSON. Only names and types are used, never values, because samples are often real data.</summary>
internal static class SampleReader
{
    public static ScaffoldKey Read(Value sample) =>
        new(TypeOf(sample))
        {
            Children = new(sample.Fields.Select(field => KeyValuePair.Create(field.Key, Read(field.Value)))),
            Item = sample.Kind == ValueKind.List ? new(() => ReadAll(sample.Items)) : null,
        };

    /// <summary>Infers one key that matches all the samples.</summary>
    public static ScaffoldKey ReadAll(IReadOnlyList<Value> samples) => ScaffoldKey.AnyOf([.. samples.Select(Read)]);

    private static string? TypeOf(Value value) =>
        value.Kind switch
        {
            ValueKind.Boolean => "boolean",
            ValueKind.Number => value.Text.AsSpan().ContainsAny(".eE") ? "float" : "integer",
            ValueKind.Text => IsDate(value.Text!) ? "datetime" : "string",
            ValueKind.List => "list",
            ValueKind.Map => "map",
            _ => null,
        };

    private static bool IsDate(string text) =>
        text is [_, _, _, _, '-', _, _, '-', _, _, ..]
        && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out _);
}
