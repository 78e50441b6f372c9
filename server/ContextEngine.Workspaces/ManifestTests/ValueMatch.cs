using System.Globalization;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.ManifestTests;

/// <summary>Compares an expected value with an actual one.</summary>
internal static class ValueMatch
{
    /// <summary>Whether both are the same JSON. A secret also matches its mask, so that a test does not have to contain it.</summary>
    /// <param name="expected">The value in the test.</param>
    /// <param name="actual">The real value.</param>
    /// <param name="masked">The real value as it is shown.</param>
    public static bool Matches(Value expected, Value actual, Value masked)
    {
        if (expected.Kind == ValueKind.Text && expected.Equals(masked))
            return true;
        if (expected.Kind != actual.Kind || expected.Items.Count != actual.Items.Count || expected.Fields.Count != actual.Fields.Count)
            return false;
        return (expected.Text == actual.Text || (expected.Kind == ValueKind.Number && AreSameNumber(expected.Text!, actual.Text!)))
            && expected
                .Items.Index()
                .All(item => Matches(item.Item, actual.Items[item.Index], masked.Items.ElementAtOrDefault(item.Index) ?? masked))
            && expected.Fields.All(field => actual[field.Key] is { } part && Matches(field.Value, part, masked[field.Key] ?? masked));
    }

    private static bool AreSameNumber(string a, string b) => Normalize(a) is { } first && first == Normalize(b);

    // The significant digits and their power of ten, so that 19.90 equals 19.9 and no digit of a large number is lost.
    private static (string Digits, long Power)? Normalize(string number)
    {
        var parts = number.Split('e', 'E');
        var exponent = 0;
        if (parts is [_, var written] && !int.TryParse(written, CultureInfo.InvariantCulture, out exponent))
            return null;
        var decimals = parts[0].Split('.') is [_, var fraction] ? fraction.Length : 0;
        var all = parts[0].Replace(".", "").TrimStart('-', '0');
        var digits = all.TrimEnd('0');
        return digits.Length == 0
            ? ("", 0)
            : (number[0] == '-' ? $"-{digits}" : digits, (long)exponent - decimals + all.Length - digits.Length);
    }
}
