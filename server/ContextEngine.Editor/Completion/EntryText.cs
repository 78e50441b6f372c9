using System.Text.RegularExpressions;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor.Completion;

/// <summary>Builds the inserted text for a suggested entry name. It never adds a colon if one already follows the cursor.</summary>
internal static partial class EntryText
{
    /// <summary>Whether nothing follows the word at the cursor on its line, so that a suggestion may insert several lines.</summary>
    public static bool CanInsertLines(CompletionSite site) => !site.InFlow && site.Style == ScalarStyle.Plain && RestOfLine(site) is [];

    /// <summary>Suggests an entry whose value goes on the same line.</summary>
    public static Suggestion Inline(CompletionSite site, string name, SuggestionKind kind, bool retriggers = false)
    {
        var rendered = site.Style == ScalarStyle.Plain ? YamlText.Name(name) : YamlText.Inside(site.Style, name);
        var needsColon = site.Style == ScalarStyle.Plain && RestOfLine(site) is not [':', ..];
        return new(name, kind, site.Word, needsColon ? rendered + ": " : rendered) { Retriggers = retriggers && needsColon };
    }

    /// <summary>Suggests an entry whose value is a mapping.</summary>
    public static Suggestion Nested(CompletionSite site, string name, SuggestionKind kind, bool retriggers) =>
        CanInsertLines(site)
            ? Lines(site, name, kind, [$"{name}:", Layout.IndentStep(site.Manifest) + "${0:}"]) with
            {
                Retriggers = retriggers,
            }
            : Inline(site, name, kind);

    /// <summary>Suggests several lines. Tab stops are written as <c>${1:example}</c>, and a placeholder as <c>\${path\}</c>.</summary>
    public static Suggestion Lines(CompletionSite site, string label, SuggestionKind kind, IReadOnlyList<string> lines)
    {
        var text = site.Manifest.Text;
        var lineBreak = text.NewLine + new string(' ', Layout.ColumnOf(text, site.Word.Start));
        return new(label, kind, site.Word, string.Join(lineBreak, lines.Select(WithoutTabStops)))
        {
            Snippet = string.Join('\n', lines).Replace("${0:}", "$0"),
        };
    }

    public static string WithoutTabStops(string line) => TabStop().Replace(line, "$1").Replace(@"\$", "$").Replace(@"\}", "}");

    [GeneratedRegex(@"\$\{\d+:([^}]*)\}")]
    private static partial Regex TabStop();

    private static ReadOnlySpan<char> RestOfLine(CompletionSite site)
    {
        var text = site.Manifest.Text.Content;
        return text.AsSpan(site.Word.End..Lexical.LineEnd(text, site.Word.End)).Trim();
    }
}
