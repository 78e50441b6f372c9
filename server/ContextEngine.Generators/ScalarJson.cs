using System.Text.Json;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Generators;

/// <summary>Writes the values of constraints as JSON. Numbers keep all their digits.</summary>
internal static class ScalarJson
{
    /// <summary>Writes an array. A null element becomes JSON's null.</summary>
    public static void WriteScalars(this Utf8JsonWriter json, string name, IEnumerable<ScalarValue?> values)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
        {
            if (value?.Kind == ScalarKind.Text)
                json.WriteStringValue(value.Text);
            else
                JsonElement.Parse(value?.Text ?? "null").WriteTo(json);
        }
        json.WriteEndArray();
    }

    public static void WriteNumberIfNotNull(this Utf8JsonWriter json, string name, string? number)
    {
        if (number is null)
            return;
        json.WritePropertyName(name);
        JsonElement.Parse(number).WriteTo(json);
    }
}
