using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Model;

/// <summary>A rule that a value breaks.</summary>
/// <param name="Property">The property of <c>_state</c> that states the rule.</param>
/// <param name="Expectation">What the value must do, as words that follow "must".</param>
internal sealed record BrokenRule(Property Property, string Expectation);

/// <summary>A key's conversion and constraints. The rules check defaults against it, and the engine every value.</summary>
/// <param name="state">The key's <c>_state</c>.</param>
internal sealed class ValueRules(Block state)
{
    private const int MaxShownValues = 12;

    /// <summary>The type that the value is converted to, or null.</summary>
    public string? ConvertTo { get; init; }

    public bool IsRequired { get; init; }

    public ScalarValue[]? Enum { get; init; }

    /// <summary>The lower bound, in JSON's syntax.</summary>
    public string? Min { get; init; }

    public string? Max { get; init; }

    /// <summary>Whether the bounds apply to the length of a string, and not to the number in it.</summary>
    public bool BoundsLength { get; init; }

    public ValuePattern? Pattern { get; init; }

    /// <summary>Whether the key is a secret, so that its allowed values must not be shown.</summary>
    public bool HidesEnum => state.DeclaredOn.IsSecret;

    /// <summary>The distinct allowed values for generated files. Null if there is no <c>enum</c>, or it may contain a secret.</summary>
    public ScalarValue[]? PublicEnum =>
        Enum is null || HidesEnum || Array.Exists(Enum, value => Secrets.InUrls(value.Text).Count > 0) ? null : [.. Enum.Distinct()];

    public BrokenRule Missing => Broken(PropertyKind.Required, "have a value");

    public BrokenRule NotConvertible =>
        Broken(
            PropertyKind.Convert,
            ConvertTo switch
            {
                "integer" => "be a whole number without leading zeros",
                "float" => "be a number",
                "boolean" => "be true, false, 1, 0, yes, no, on or off",
                "datetime" => "be a date or time in ISO 8601",
                "list" => "be a list, or the JSON text of one",
                "map" => "be an object, or the JSON text of one",
                _ => "be a string, a number or a boolean",
            }
        );

    /// <summary>The allowed values for display, with secrets masked.</summary>
    public string? EnumText =>
        Enum switch
        {
            null => null,
            _ when HidesEnum => Secrets.Mask,
            _ => Phrases.FirstFew(Enum, MaxShownValues, value => Phrases.Shorten(Secrets.MaskUrls($"{value}"), 60)),
        };

    /// <summary>Checks a value that is not a list. <paramref name="text"/> is null for an object.</summary>
    public BrokenRule? CheckSingle(string? text) => CheckElement(text) ?? CheckBounds(text);

    /// <summary>Checks a value, or an element of a list, against <c>enum</c> and <c>pattern</c>.</summary>
    public BrokenRule? CheckElement(string? text)
    {
        if (Enum is not null && (text is null || !Array.Exists(Enum, allowed => allowed.Matches(text))))
            return Broken(PropertyKind.Enum, $"be one of {EnumText}");
        return Pattern is not null && (text is null || !Pattern.IsMatch(text))
            ? Broken(PropertyKind.Pattern, $"match `{Phrases.Shorten(Pattern.Text, 120)}`")
            : null;
    }

    /// <summary>Checks the number of elements of a list.</summary>
    public BrokenRule? CheckCount(int count) => (Min ?? Max) is null ? null : CheckBounds(ExactNumber.Of(count), "have", "element");

    private BrokenRule? CheckBounds(string? text)
    {
        if ((Min ?? Max) is null)
            return null;
        if (BoundsLength && text is not null)
            return CheckBounds(ExactNumber.Of(text.EnumerateRunes().Count()), "have", "character");
        return ExactNumber.Parse(text) is { } number
            ? CheckBounds(number, "be", null)
            : Broken(
                Min is null ? PropertyKind.Max : PropertyKind.Min,
                BoundsLength ? "be a string" : "be a number or a list, unless the key has `type: string`"
            );
    }

    private BrokenRule? CheckBounds(ExactNumber size, string verb, string? unit)
    {
        if (ExactNumber.Parse(Min) is { } min && size.IsLessThan(min))
            return Broken(PropertyKind.Min, $"{verb} at least {Amount(Min!)}");
        return ExactNumber.Parse(Max) is { } max && max.IsLessThan(size)
            ? Broken(PropertyKind.Max, $"{verb} at most {Amount(Max!)}")
            : null;

        string Amount(string bound) => unit is null ? bound : $"{bound} {unit}{(bound == "1" ? "" : "s")}";
    }

    private BrokenRule Broken(PropertyKind kind, string expectation) => new(state.Find(kind)!, expectation);
}
