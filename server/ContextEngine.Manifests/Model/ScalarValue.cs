using System.Globalization;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Manifests.Model;

/// <summary>A string, number or boolean, in the form that the rules and the engine share. The text of a number is in JSON's syntax.</summary>
internal sealed record ScalarValue(ScalarKind Kind, string Text)
{
    public bool IsNumber => Kind is ScalarKind.Integer or ScalarKind.Float;

    /// <summary>The name of the value's type in the manifest language.</summary>
    public string Type =>
        Kind switch
        {
            ScalarKind.Integer => "integer",
            ScalarKind.Float => "float",
            ScalarKind.Boolean => "boolean",
            _ => "string",
        };

    public static ScalarValue Of(YamlScalar scalar) =>
        scalar.Kind == ScalarKind.Boolean ? new(ScalarKind.Boolean, scalar.Value.ToLowerInvariant())
        : Scalars.JsonNumber(scalar) is { } number ? new(scalar.Kind, number)
        : new(ScalarKind.Text, scalar.Value);

    /// <summary>Whether a value has this text, or is the same number. Kinds are not compared, because some stores have only strings.</summary>
    public bool Matches(string text) =>
        text == Text || (IsNumber && ExactNumber.Parse(text) is { } number && number == ExactNumber.Parse(Text));

    /// <summary>Converts to a scalar type of <c>_state.type</c>. Returns null if that would lose something.</summary>
    public ScalarValue? ConvertTo(string type) =>
        type switch
        {
            "string" => new(ScalarKind.Text, Text),
            "integer" when ExactNumber.Parse(Text)?.IntegerText is { } whole => new(ScalarKind.Integer, whole),
            "float" when ExactNumber.Parse(Text) is not null => IsNumber ? this : new(ScalarKind.Float, Text),
            "boolean" => Text.ToLowerInvariant() switch
            {
                "true" or "1" or "yes" or "on" => new(ScalarKind.Boolean, "true"),
                "false" or "0" or "no" or "off" => new(ScalarKind.Boolean, "false"),
                _ => null,
            },
            "datetime" when IsDate(Text) => this,
            _ => null,
        };

    public static bool IsDate(string text) =>
        text is [_, _, _, _, '-', ..] or [_, _, ':', ..]
        && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out _);

    /// <summary>The value as it would be written in a message.</summary>
    public override string ToString() => Kind == ScalarKind.Text ? $"\"{Text}\"" : Text;
}
