using System.Globalization;

namespace ContextEngine.Manifests.Text;

/// <summary>Formatting helpers for the messages of all projects.</summary>
internal static class Phrases
{
    /// <summary>Formats a count with its noun, such as <c>1 file</c> or <c>1,200 files</c>.</summary>
    public static string Count(long count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Number(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>Lists the first items and counts the rest, such as <c>a, b and 3 more</c>.</summary>
    public static string FirstFew<T>(IReadOnlyList<T> items, int max, Func<T, string> show) =>
        string.Join(", ", items.Take(max).Select(show)) + (items.Count > max ? $" and {items.Count - max} more" : "");

    /// <summary>Joins items into a list, such as <c>a, b and c</c>.</summary>
    public static string List(IReadOnlyList<string> items, string conjunction = "and") =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} {conjunction} {items[^1]}";

    /// <summary>Truncates to a maximum number of UTF-16 units, including the ellipsis. It never splits a surrogate pair.</summary>
    public static string Shorten(string text, int maxLength)
    {
        if (text.Length <= maxLength)
            return text;
        var kept = char.IsHighSurrogate(text[maxLength - 2]) ? maxLength - 2 : maxLength - 1;
        return $"{text.AsSpan(0, kept)}…";
    }
}
