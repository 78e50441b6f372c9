using System.Globalization;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Checking;

/// <summary>The types of <see cref="Vocabulary.Types"/>, as flags.</summary>
[Flags]
internal enum ValueTypes : byte
{
    String = 1,
    Integer = 2,
    Float = 4,
    Boolean = 8,
    Datetime = 16,
    List = 32,
    Map = 64,
    Any = 127,
}

/// <summary>What is known about a key's value from the manifests alone, without evaluating it.</summary>
internal static class KeyValues
{
    /// <summary>The expression that a key only forwards to: the <c>key</c> of its <c>State</c> load, or a default that is its only source.</summary>
    public static Expression? ForwardedExpressionOf(Key key)
    {
        if (key.IsAlias)
            return key.CoveringLoad![PropertyKind.Key]?.Value;
        return key is { Store: null, CoveringLoad: null } ? key.Default : null;
    }

    /// <summary>For a key at or under an alias of <paramref name="target"/>, the key with the same relative path under the target.</summary>
    public static Key? CounterpartOf(Key key, Key target) =>
        !key.IsAlias || key == key.CoveringLoad!.Owner ? target : CounterpartIn(target, key.CoveringLoad.Owner, key);

    /// <summary><c>Map</c> or <c>List</c> if the key's value is always one, directly or through the keys that it forwards to. Otherwise null.</summary>
    public static ValueTypes? CollectionTypeOf(Key key, ManifestSet set)
    {
        for (var steps = 0; steps < Limits.MaxChainLength; steps++)
        {
            if (key.IsMany || key.Rules?.ConvertTo == "list")
                return ValueTypes.List;
            if (!key.IsLeaf || key.Rules?.ConvertTo == "map" || key.CoveringLoad?.Map?.NodeOf(key) is { Entry: null })
                return ValueTypes.Map;
            var value = key.IsAlias && key != key.CoveringLoad!.Owner ? null : ForwardedExpressionOf(key);
            if (value is ListExpression or ObjectExpression)
                return value is ListExpression ? ValueTypes.List : ValueTypes.Map;
            if (value is not Template { WholePlaceholder: { } whole } || set.Resolve(whole) is not { } target)
                return null;
            key = target;
        }
        return null;
    }

    public static ValueTypes TypeNamed(string name) =>
        name switch
        {
            "string" => ValueTypes.String,
            "integer" => ValueTypes.Integer,
            "float" => ValueTypes.Float,
            "boolean" => ValueTypes.Boolean,
            "datetime" => ValueTypes.Datetime,
            "list" => ValueTypes.List,
            _ => ValueTypes.Map,
        };

    /// <summary>The key's declared or converted type, or else that of its <c>many</c> load or its default, or else <c>map</c> for a branch.</summary>
    public static string? TypeOf(Key key) =>
        key.DeclaredType
        ?? key.Rules?.ConvertTo
        ?? (
            key.IsMany ? "list"
            : key.IsLeaf ? TypeOf(key.Default)
            : "map"
        );

    /// <summary>The types that a key's source may have: the declared one, and with <c>convert</c> all that may convert to it.</summary>
    public static ValueTypes AcceptedBy(Key key, string declared) =>
        (key.Rules?.ConvertTo is null ? "" : declared) switch
        {
            "" => TypeNamed(declared),
            "list" or "map" or "datetime" => TypeNamed(declared) | ValueTypes.String,
            "boolean" => ValueTypes.Boolean | ValueTypes.Integer | ValueTypes.String,
            "string" => ValueTypes.Any & ~(ValueTypes.List | ValueTypes.Map),
            _ => ValueTypes.Integer | ValueTypes.Float | ValueTypes.String,
        };

    /// <summary>The type of a default, or null if it is that of another key.</summary>
    public static string? TypeOf(Expression? value) =>
        value switch
        {
            null => null,
            ListExpression => "list",
            ObjectExpression => "map",
            Template { WholePlaceholder: not null } => null,
            Template { Scalar.Kind: ScalarKind.Integer } => "integer",
            Template { Scalar.Kind: ScalarKind.Float } => "float",
            Template { Scalar.Kind: ScalarKind.Boolean } => "boolean",
            _ => "string",
        };

    /// <summary>The types that an alias of the key may declare.</summary>
    public static ValueTypes CompatibleTypesOf(Key key) =>
        TypeOf(key) switch
        {
            null => ValueTypes.Any,
            "integer" => ValueTypes.Integer | ValueTypes.Float,
            "datetime" => ValueTypes.Datetime | ValueTypes.String,
            "string" when key is { DeclaredType: null, Default: Template text } && MayBeDate(text) => ValueTypes.Datetime
                | ValueTypes.String,
            var type => TypeNamed(type),
        };

    private static Key? CounterpartIn(Key target, Key alias, Key key) =>
        key == alias ? target : CounterpartIn(target, alias, key.Parent!)?.Child(key.Name);

    public static bool MayBeDate(Template text) =>
        text.Placeholders.Length > 0
        || (
            text.Scalar.Value is [_, _, _, _, '-', ..] or [_, _, ':', ..]
            && DateTimeOffset.TryParse(text.Scalar.Value, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out _)
        );
}
