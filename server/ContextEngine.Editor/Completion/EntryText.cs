using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor.Completion;

/// <summary>Builds the inserted text for a suggested entry name. It never adds a colon if one already follows the cursor.</summary>
internal static class EntryText
{
    /// <summary>Whether nothing follows the word at the cursor on its line, so that a suggestion may insert several lines.</summary>
    public static bool HasRoom(Site site) => !site.InFlow && site.Style == ScalarStyle.Plain && Rest(site) is [];

    /// <summary>Suggests an entry whose value goes on the same line.</summary>
    public static Suggestion Inline(Site site, string name, SuggestionKind kind, bool continues = false)
    {
        var spelled = site.Style == ScalarStyle.Plain ? YamlText.Name(name) : YamlText.Inside(site.Style, name);
        var needsColon = site.Style == ScalarStyle.Plain && Rest(site) is not [':', ..];
        return new(name, kind, site.Word, needsColon ? spelled + ": " : spelled) { Continues = continues && needsColon };
    }

    /// <summary>Suggests an entry whose value is a mapping.</summary>
    public static Suggestion Nested(Site site, string name, SuggestionKind kind, bool continues) =>
        HasRoom(site)
            ? Lines(site, name, kind, [$"{name}:", Layout.IndentStep(site.Manifest) + "${0:}"]) with
            {
                Continues = continues,
            }
            : Inline(site, name, kind);

    /// <summary>Suggests several lines. Tab stops are written as <c>${1:example}</c>.</summary>
    public static Suggestion Lines(Site site, string label, SuggestionKind kind, IReadOnlyList<string> lines)
    {
        var text = site.Manifest.Text;
        var lineBreak = text.NewLine + new string(' ', Layout.ColumnOf(text, site.Word.Start));
        return new(label, kind, site.Word, string.Join(lineBreak, lines.Select(WithoutStops)))
        {
            Snippet = string.Join('\n', lines).Replace("${0:}", "$0"),
        };
    }

    public static string WithoutStops(string line)
    {
        while (line.IndexOf("${", StringComparison.Ordinal) is var start and >= 0)
        {
            var colon = line.IndexOf(':', start);
            var end = line.IndexOf('}', start);
            line = string.Concat(line.AsSpan(..start), line.AsSpan((colon + 1)..end), line.AsSpan(end + 1));
        }
        return line;
    }

    private static ReadOnlySpan<char> Rest(Site site)
    {
        var text = site.Manifest.Text.Content;
        return text.AsSpan(site.Word.End..Lexical.LineEnd(text, site.Word.End)).Trim();
    }
}
