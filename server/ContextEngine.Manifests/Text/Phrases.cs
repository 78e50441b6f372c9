using System.Globalization;

namespace ContextEngine.Manifests.Text;

/// <summary>The bits of English that the messages of every layer share.</summary>
internal static class Phrases
{
    /// <summary>Such as <c>1 file</c> and <c>1,200 files</c>.</summary>
    public static string Count(int count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>Such as <c>a, b and c</c>.</summary>
    public static string List(IReadOnlyList<string> items, string conjunction = "and") =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} {conjunction} {items[^1]}";

    /// <summary>At most so many UTF-16 units, the ellipsis included. It never cuts a surrogate pair in two.</summary>
    public static string Shorten(string text, int most)
    {
        if (text.Length <= most)
            return text;
        var kept = char.IsHighSurrogate(text[most - 2]) ? most - 2 : most - 1;
        return $"{text.AsSpan(0, kept)}…";
    }
}
