using System.Buffers;
using System.Globalization;
using System.Numerics;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Manifests.Model;

/// <summary>Parses dates, durations and numbers in scalars.</summary>
internal static class Scalars
{
    private static readonly SearchValues<char> NumberCharacters = SearchValues.Create("+-.0123456789eE");

    public static DateOnly? Date(string text) =>
        DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date : null;

    /// <summary>Parses a whole number of seconds above 0. Returns null for anything else.</summary>
    public static int? Seconds(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var seconds) && seconds > 0 ? seconds : null;

    /// <summary>Converts a YAML number to JSON syntax without loss. Null for other scalars, and for infinity and NaN, which JSON lacks.</summary>
    public static string? JsonNumber(YamlScalar scalar)
    {
        if (scalar.Kind is not (ScalarKind.Integer or ScalarKind.Float))
            return null;
        var text = scalar.Value;
        if (text is ['0', 'x' or 'o', ..])
            return InRadix(text.AsSpan(2), text[1] == 'x' ? 16 : 8);
        if (text.AsSpan().ContainsAnyExcept(NumberCharacters) || !text.AsSpan().ContainsAnyInRange('0', '9'))
            return null;
        var unsigned = text.AsSpan().TrimStart("+-");
        var exponent = unsigned.IndexOfAny('e', 'E') is var e and >= 0 ? unsigned[e..] : [];
        var digits = unsigned[..^exponent.Length].TrimStart('0').TrimEnd('.');
        return string.Concat(text[0] == '-' ? "-" : "", digits is [] or ['.', ..] ? "0" : "", digits, exponent);
    }

    private static string? InRadix(ReadOnlySpan<char> digits, int radix)
    {
        const int MaxDigits = 1000;
        if (digits.Length > MaxDigits)
            return null;
        var number = BigInteger.Zero;
        foreach (var digit in digits)
            number = (number * radix) + (digit <= '9' ? digit - '0' : char.ToLowerInvariant(digit) - 'a' + 10);
        return number.ToString(CultureInfo.InvariantCulture);
    }
}
