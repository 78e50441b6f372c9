using System.Text.Json;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Runtime.Validation;

/// <summary>Implements <c>_state.convert</c>. A value that needs no conversion keeps its instance.</summary>
internal static class ValueConverter
{
    /// <summary>Converts a key's value and those of its descendants. A part that cannot be converted stays, for <see cref="ValueCheck"/> to find.</summary>
    public static Value Convert(Key key, Value value)
    {
        if (!key.HasValueRules)
            return value;
        if (key.Rules?.ConvertTo is { } type)
            value = To(type, value) ?? value;
        return key.IsLeaf
            ? value
            : value.Select((name, part) => name is not null && key.Child(name) is { } child ? Convert(child, part) : part);
    }

    /// <summary>Like <see cref="ValueParts.PartOf"/>, but converts each ancestor on the way, which may be the JSON text of an object.</summary>
    public static Value? PartOf(Value? whole, Key owner, Key key, out Violation? violation)
    {
        violation = null;
        if (key == owner)
            return whole;
        var parent = PartOf(whole, owner, key.Parent!, out violation);
        if (parent is null || key.Parent!.Rules is not { ConvertTo: { } type } rules)
            return parent?[key.Name];
        var converted = To(type, parent);
        if (converted is null)
            violation = new(key.Parent, rules.NotConvertible, parent);
        return converted?[key.Name];
    }

    /// <summary>Converts a value to a type of <c>_state.type</c>. Returns null if that would lose something.</summary>
    public static Value? To(string type, Value value)
    {
        if ((value.Kind, type) is (ValueKind.Null, _) or (ValueKind.List, "list") or (ValueKind.Map, "map"))
            return value;
        if (value.Text is not { } text)
            return null;
        var converted = type is "list" or "map" ? FromJson(text, type == "list" ? ValueKind.List : ValueKind.Map) : ToScalar(type, value);
        if (converted is null || converted.Equals(value))
            return converted is null ? null : value;
        return value.InlineMask is null ? converted : Masked(converted);
    }

    private static Value? ToScalar(string type, Value value) =>
        new ScalarValue(ScalarKind.Text, value.Text!).ConvertTo(type) switch
        {
            null => null,
            { IsNumber: true } number => Value.OfNumber(number.Text),
            { Kind: ScalarKind.Boolean } flag => (Value)(flag.Text == "true"),
            var text => (Value)text.Text,
        };

    private static Value? FromJson(string text, ValueKind kind)
    {
        try
        {
            return Value.Parse(text) is var parsed && parsed.Kind == kind ? parsed : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    // Any part of the result may contain the secret that the text had.
    private static Value Masked(Value value) => value.Select((_, part) => Masked(part)).WithMask(Secrets.Mask);
}
