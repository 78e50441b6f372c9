using System.Text.Json;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Checking;

/// <summary>Checks a default against its key's conversion and constraints, as far as it does not depend on placeholders.</summary>
internal static class DefaultCheck
{
    public static void Check(FileCheck check, Key key, ValueRules rules, Expression value)
    {
        // The message does not quote the default, which may be a secret.
        if (Find(rules, value) is ({ } broken, var at))
            check.Report(
                at.Node.Span,
                new(
                    $"{(at == value ? "The default" : "An element of the default")} of {MessageText.Code(key)} must {broken.Expectation} (`{broken.Property.Name}`).",
                    "Correct the default or the rule. A `get` that uses this default fails with `InvalidValue`."
                )
            );
    }

    private static (BrokenRule? Broken, Expression At) Find(ValueRules rules, Expression value)
    {
        switch (value)
        {
            case ListExpression list when rules.ConvertTo is null or "list":
                foreach (var item in list.Items.Where(item => item.Placeholders.Length == 0))
                {
                    if (
                        rules.CheckElement(item.Node is YamlScalar { IsNull: false } scalar ? ScalarValue.Of(scalar).Text : null) is
                        { } broken
                    )
                        return (broken, item);
                }
                return (rules.CheckCount(list.Items.Length), value);
            case ObjectExpression when rules.ConvertTo is null or "map":
                return (rules.CheckSingle(null), value);
            case Template { Placeholders: [], Scalar: var scalar }:
                return (CheckScalar(rules, ScalarValue.Of(scalar)), value);
            default:
                return (value is Template ? null : rules.NotConvertible, value);
        }
    }

    private static BrokenRule? CheckScalar(ValueRules rules, ScalarValue value) =>
        rules.ConvertTo switch
        {
            null => rules.CheckSingle(value.Text),
            "list" or "map" => CheckJson(rules, value.Text),
            var type => value.ConvertTo(type) is { } converted ? rules.CheckSingle(converted.Text) : rules.NotConvertible,
        };

    private static BrokenRule? CheckJson(ValueRules rules, string text)
    {
        try
        {
            var json = JsonElement.Parse(text);
            return (json.ValueKind, rules.ConvertTo) switch
            {
                (JsonValueKind.Object, "map") => null,
                (JsonValueKind.Array, "list") => json.EnumerateArray()
                    .Select(item => rules.CheckElement(TextOf(item)))
                    .FirstOrDefault(broken => broken is not null)
                    ?? rules.CheckCount(json.GetArrayLength()),
                _ => rules.NotConvertible,
            };
        }
        catch (Exception invalid) when (invalid is JsonException or InvalidOperationException)
        {
            return rules.NotConvertible;
        }
    }

    private static string? TextOf(JsonElement item) =>
        item.ValueKind switch
        {
            JsonValueKind.String => item.GetString(),
            JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => item.GetRawText(),
            _ => null,
        };
}
