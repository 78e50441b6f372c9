using System.Globalization;

namespace ContextEngine.Manifests.Text;

/// <summary>Formatting helpers for the messages of all projects.</summary>
internal static class Phrases
{
    /// <summary>Formats a count with its noun, such as <c>1 file</c> or <c>1,200 files</c>.</summary>
    public static string Count(int count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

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
