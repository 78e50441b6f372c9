using System.Globalization;
using System.Text;

namespace ContextEngine.Generators.Docs;

/// <summary>Computes the URL fragments that GitHub and VS Code assign to Markdown headings.</summary>
internal sealed class Anchors
{
    private readonly Dictionary<string, int> _repeats = [];

    /// <summary>The link to the next heading. Call it for every heading in order, because duplicates are numbered.</summary>
    public string Next(string heading)
    {
        var stem = string.Concat(heading.Trim().ToLowerInvariant().Replace(' ', '-').EnumerateRunes().Where(IsKept));
        var slug = stem;
        while (!_repeats.TryAdd(slug, 0))
            slug = $"{stem}-{++_repeats[stem]}";
        return $"#{slug}";
    }

    private static bool IsKept(Rune rune) =>
        Rune.IsLetterOrDigit(rune)
        || rune.Value is '-' or '_'
        || Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
}
