using System.Text.Json;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Generators.Types;

/// <summary>Generates a JSON Schema for the whole set. It uses only standard keywords, because strict validators reject others.</summary>
internal sealed class JsonSchemaTypes(Utf8JsonWriter json)
{
    /// <summary>Starts the deprecation reason in a description. JSON Schema has no keyword for the reason.</summary>
    public const string DeprecationLabel = "Deprecated: ";

    public static void Write(ObjectShape root, string name, TextWriter output) =>
        output.WriteJson(json =>
        {
            json.WriteStartObject();
            json.WriteString("$schema", "https://json-schema.org/draft/2020-12/schema");
            json.WriteString("$comment", Literal.Notice);
            json.WriteString("title", name);
            var writer = new JsonSchemaTypes(json);
            writer.WriteNotes(root.Notes);
            json.WriteString("type", "object");
            writer.WriteProperties(root);
            json.WriteEndObject();
        });

    private void WriteProperties(ObjectShape shape)
    {
        json.WriteStartObject("properties");
        foreach (var field in shape.Fields)
        {
            json.WriteStartObject(field.Name);
            WriteField(field, shape.Declares(field));
            json.WriteEndObject();
        }
        json.WriteEndObject();
        if (shape.Fields.FindAll(field => field.Shape.IsRequired) is [_, ..] required)
            json.WriteStrings("required", required.Select(field => field.Name));
    }

    private void WriteField(Field field, bool isDeclaredHere)
    {
        var shape = field.Shape;
        WriteNotes(field.Notes);
        if (shape.Object is { } target && !isDeclaredHere)
        {
            WriteReference(target);
            return;
        }
        WriteType(shape);
        if (shape.Type == "datetime")
            json.WriteString("format", "date-time");
        else if (shape.Type == "string" && field.Key is { IsSecret: true })
            json.WriteString("format", "password");
        var rules = field.Key?.Rules;
        if (rules is not null)
            WriteBounds(shape.Type, rules);
        if (shape.Type != "list")
            WriteAllowedValues(shape.MayBeText ? null : shape.Enum, shape.MayBeNull, rules);
        else if (shape.ItemType is not null || rules?.Pattern is not null)
        {
            json.WriteStartObject("items");
            WriteType(new(shape.ItemType) { MayBeNull = shape.ItemMayBeNull });
            WriteAllowedValues(shape.Enum, mayBeNull: false, rules);
            if (shape.ItemObject is { } item)
                WriteProperties(item);
            json.WriteEndObject();
        }
        if (field.Key is { IsSecret: false, Default: { Placeholders: [] } value } && IsSafeToShow(value))
        {
            json.WritePropertyName("default");
            WriteValue(value);
        }
        if (shape.Object is { } own)
            WriteProperties(own);
    }

    private void WriteAllowedValues(EnumShape? allowed, bool mayBeNull, ValueRules? rules)
    {
        if (allowed is not null)
            json.WriteScalars("enum", mayBeNull ? allowed.Values.Append(null) : allowed.Values);
        json.WriteIfNotNull("pattern", rules?.Pattern?.Text);
    }

    private void WriteBounds(string? type, ValueRules rules)
    {
        var unit =
            type == "list" ? "Items"
            : rules.BoundsLength ? "Length"
            : null;
        json.WriteNumberIfNotNull($"min{unit ?? "imum"}", unit is null ? rules.Min : Count(rules.Min));
        json.WriteNumberIfNotNull($"max{unit ?? "imum"}", unit is null ? rules.Max : Count(rules.Max));

        static string? Count(string? bound) => ExactNumber.Parse(bound) is { Sign: >= 0 } number ? number.IntegerText : null;
    }

    private void WriteNotes(KeyNotes notes)
    {
        if (notes.Joined(DeprecationLabel) is { } text)
            json.WriteString("description", text);
        if (notes.Deprecation is not null)
            json.WriteBoolean("deprecated", true);
    }

    private void WriteType(Shape shape)
    {
        if (shape.Type is null)
            return;
        string?[] types = [RenderType(shape.Type), shape.MayBeText ? "string" : null, shape.MayBeNull ? "null" : null];
        if (types is [{ } only, null, null])
            json.WriteString("type", only);
        else
            json.WriteStrings("type", types.OfType<string>());
    }

    private void WriteReference(ObjectShape target)
    {
        var steps = target.Path.Select(name => $"/properties/{Uri.EscapeDataString(name.Replace("~", "~0").Replace("/", "~1"))}");
        json.WriteStartArray("anyOf");
        foreach (var (keyword, text) in new[] { ("$ref", $"#{string.Concat(steps)}"), ("type", "null") })
        {
            json.WriteStartObject();
            json.WriteString(keyword, text);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private static string RenderType(string type) =>
        type switch
        {
            "datetime" => "string",
            "float" => "number",
            "list" => "array",
            "map" => "object",
            _ => type,
        };

    private static bool IsSafeToShow(Expression value) =>
        value switch
        {
            ListExpression list => list.Items.All(IsSafeToShow),
            ObjectExpression map => map.Fields.All(field => !Secrets.IsSecretHeader(field.Name) && IsSafeToShow(field.Value)),
            Template { Scalar: { Kind: ScalarKind.Integer or ScalarKind.Float } number } => Scalars.JsonNumber(number) is not null,
            _ => Secrets.InUrls(((Template)value).Scalar.Value).Count == 0,
        };

    private void WriteValue(Expression value)
    {
        switch (value)
        {
            case ListExpression list:
                json.WriteStartArray();
                Array.ForEach(list.Items, WriteValue);
                json.WriteEndArray();
                break;
            case ObjectExpression map:
                json.WriteStartObject();
                foreach (var field in map.Fields)
                {
                    json.WritePropertyName(field.Name);
                    WriteValue(field.Value);
                }
                json.WriteEndObject();
                break;
            case Template { Scalar: { Kind: ScalarKind.Text } text }:
                json.WriteStringValue(text.Value);
                break;
            case Template { Scalar: var scalar }:
                var literal = scalar.IsNull ? "null" : Scalars.JsonNumber(scalar) ?? scalar.Value.ToLowerInvariant();
                using (var parsed = JsonDocument.Parse(literal))
                    parsed.WriteTo(json);
                break;
        }
    }
}
