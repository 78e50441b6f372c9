using System.Globalization;
using System.Text.RegularExpressions;

namespace ContextEngine.Manifests.Model;

/// <summary>A decimal number of any size: 0.<paramref name="Digits"/> times ten to the power of <paramref name="Magnitude"/>.</summary>
/// <param name="Sign">-1, 0 or 1.</param>
/// <param name="Digits">The significant digits, without zeros at either end.</param>
/// <param name="Magnitude">The number of digits before the decimal point.</param>
internal sealed partial record ExactNumber(int Sign, string Digits, int Magnitude)
{
    private const int MaxIntegerDigits = 1000;

    /// <summary>The number without a fraction or an exponent. Null if it is not whole, or absurdly large.</summary>
    public string? IntegerText =>
        Magnitude < Digits.Length || Magnitude > MaxIntegerDigits
            ? null
            : (Sign < 0 ? "-" : "") + Digits.PadRight(Math.Max(Magnitude, 1), '0');

    public static ExactNumber Of(int number) => Parse(number.ToString(CultureInfo.InvariantCulture))!;

    /// <summary>Reads a number in JSON's syntax. Anything else gives null, also <c>007</c>, whose zeros a number would lose.</summary>
    public static ExactNumber? Parse(string? text)
    {
        if (text is null || Json().Match(text) is not { Success: true, Groups: [_, var whole, var fraction, var exponent] })
            return null;
        var digits = (whole.Value + fraction.Value).TrimStart('0');
        var power = exponent.Success ? int.Parse(exponent.ValueSpan, CultureInfo.InvariantCulture) : 0;
        return digits.Length == 0
            ? new(0, "", 0)
            : new(text[0] == '-' ? -1 : 1, digits.TrimEnd('0'), digits.Length - fraction.Length + power);
    }

    public bool IsLessThan(ExactNumber other)
    {
        if (Sign != other.Sign)
            return Sign < other.Sign;
        var bySize = Magnitude != other.Magnitude ? Magnitude - other.Magnitude : string.CompareOrdinal(Digits, other.Digits);
        return Sign * Math.Sign(bySize) < 0;
    }

    [GeneratedRegex(@"\A-?(0|[1-9][0-9]*)(?:\.([0-9]+))?(?:[eE]([+-]?[0-9]{1,8}))?\z")]
    private static partial Regex Json();
}
