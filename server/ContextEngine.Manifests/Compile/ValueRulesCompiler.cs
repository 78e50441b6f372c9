using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Manifests.Compile;

/// <summary>Compiles the conversion and the constraints in a key's <c>_state</c>.</summary>
internal static class ValueRulesCompiler
{
    /// <summary>Checks the value of <c>enum</c>, <c>min</c>, <c>max</c> or <c>pattern</c> by itself.</summary>
    public static PropertyError? CheckShape(Property property)
    {
        var node = property.Entry.Value;
        switch (property.Term!.Shape)
        {
            case PropertyShape.Number when ExactNumber.Parse(NumberOf(property)) is null:
                return new(
                    node.Span,
                    $"`{property.Name}` must be a number.",
                    "Write a number such as `100`, without quotes or placeholders."
                );
            case PropertyShape.ScalarList when node is not YamlSequence { Items: [_, ..] }:
                return new(node.Span, "`enum` must be a list of at least one value.", "Write it as in `enum: [light, dark]`.");
            case PropertyShape.ScalarList when Array.Find(((YamlSequence)node).Items, item => !IsConstant(item)) is { } item:
                return new(
                    item.Span,
                    "A value in `enum` must be a string, a number or a boolean, without placeholders.",
                    "Remove it. Null is allowed anyway, unless the key is `required`."
                );
            case PropertyShape.Regex when property.Text is null:
                return new(node.Span, "`pattern` must be a string, not a list or mapping.", "Put it in single quotes.");
            case PropertyShape.Regex when ValuePattern.Of(property.Text).Error is var (message, help):
                return new(node.Span, message, help);
            default:
                return null;
        }
    }

    /// <summary>Returns null if the key has neither a conversion nor a constraint. A constraint that cannot apply gets an error.</summary>
    public static ValueRules? Compile(Key key)
    {
        var state = key.State!;
        if (!Array.Exists(state.Properties, property => property.Kind == PropertyKind.Convert || Vocabulary.IsConstraint(property.Kind)))
            return null;
        var type = TypeOf(key);
        var convertTo = Valid(state, PropertyKind.Convert) is { IsTrue: true } ? type : null;
        if (state.DeclaredOn != key)
            return convertTo is null ? null : new(state) { ConvertTo = convertTo };

        foreach (var property in state.OwnProperties)
        {
            if (property is { IsRemoval: false, Errors: [] } && CheckUse(property, key.IsLeaf ? type : "map") is { } error)
                property.Errors = [error];
        }
        var rules = new ValueRules(state)
        {
            ConvertTo = convertTo,
            IsRequired = Valid(state, PropertyKind.Required) is { IsTrue: true },
            Enum = Valid(state, PropertyKind.Enum)?.Entry.Value is YamlSequence list
                ? Array.ConvertAll(list.Items, item => ScalarValue.Of((YamlScalar)item))
                : null,
            Min = NumberOf(Valid(state, PropertyKind.Min)),
            Max = NumberOf(Valid(state, PropertyKind.Max)),
            BoundsLength = type == "string",
            Pattern = Valid(state, PropertyKind.Pattern) is { Text: { } pattern } ? ValuePattern.Of(pattern) : null,
        };
        return rules is { ConvertTo: null, IsRequired: false, Enum: null, Min: null, Max: null, Pattern: null } ? null : rules;
    }

    // On a branch, any type but `map` is meant for the leaves under it.
    private static string? TypeOf(Key key) =>
        key switch
        {
            { IsLeaf: false } => key.DeclaredType == "map" ? "map" : null,
            { DeclaredType: { } own } => own,
            { IsMany: true } or { Type: "map" } => null,
            _ => key.Type,
        };

    private static PropertyError? CheckUse(Property property, string? type)
    {
        var isBound = property.Kind is PropertyKind.Min or PropertyKind.Max;
        var isUnusable = isBound
            ? type is "map" or "boolean" or "datetime"
            : property.Kind is PropertyKind.Enum or PropertyKind.Pattern && type == "map";
        if (isUnusable)
        {
            return property.DeclaredOn.IsLeaf
                ? new(property.Entry.Key.Span, $"`{property.Name}` does not apply to a `{type}`.", "Remove it, or correct the type.")
                : new(
                    property.Entry.Key.Span,
                    $"`{property.Name}` does not apply to a key with children, and they do not inherit it.",
                    "Write it on each child."
                );
        }
        return
            property.Kind == PropertyKind.Max
            && ExactNumber.Parse(NumberOf(Valid(property.Block, PropertyKind.Min))) is { } min
            && ExactNumber.Parse(NumberOf(property))!.IsLessThan(min)
            ? new(property.Entry.Value.Span, "`max` is less than `min`, so no value would be valid.", "Correct one of them.")
            : null;
    }

    private static Property? Valid(Block state, PropertyKind kind) => state.Find(kind) is { Errors: [] } property ? property : null;

    private static string? NumberOf(Property? property) => property?.Entry.Value is YamlScalar scalar ? Scalars.JsonNumber(scalar) : null;

    private static bool IsConstant(YamlNode item) =>
        item is YamlScalar { IsNull: false } scalar && PlaceholderScanner.Next(scalar.Value, 0) is null;
}
