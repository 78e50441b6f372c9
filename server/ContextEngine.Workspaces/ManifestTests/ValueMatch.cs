using ContextEngine.Manifests.Model;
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

    // 19.90 equals 19.9, and no digit of a large number is lost.
    private static bool AreSameNumber(string a, string b) => ExactNumber.Parse(a) is { } first && first == ExactNumber.Parse(b);
}
