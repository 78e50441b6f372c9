using System.Text;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Cards;

/// <summary>Renders a card as Markdown. Text from a manifest is escaped, so it cannot become a link, an image or HTML.</summary>
internal static class MarkdownWriter
{
    /// <param name="card">The card.</param>
    /// <param name="urlOf">Returns the percent-encoded URL that opens a key.</param>
    public static string Write(Card card, Func<Key, string> urlOf) =>
        string.Join(
            "\n\n",
            card.Parts.Select(part =>
                part switch
                {
                    Paragraph paragraph => string.Concat(paragraph.Runs.Select(run => Write(run, urlOf))),
                    Listing listing => Fenced(string.Join('\n', listing.Lines.Select(CardText.OneLine))),
                    _ => "---",
                }
            )
        );

    private static string Write(TextRun run, Func<Key, string> urlOf)
    {
        var text = CardText.OneLine(run.Text);
        return run switch
        {
            { Link: { } key } => $"[{Escaped(text)}]({urlOf(key).Replace("(", "%28").Replace(")", "%29")})",
            { Style: TextRunStyle.Strong } => $"**{Escaped(text)}**",
            { Style: TextRunStyle.Code } => Backticked(text),
            { Style: TextRunStyle.Markdown } => text,
            _ => Escaped(text),
        };
    }

    private static string Fenced(string yaml)
    {
        var fence = new string('`', Math.Max(LongestBacktickRun(yaml) + 1, 3));
        return $"{fence}yaml\n{yaml}\n{fence}";
    }

    private static string Backticked(string code)
    {
        var ticks = new string('`', LongestBacktickRun(code) + 1);
        return ticks.Length > 1 || code.Length == 0 ? $"{ticks} {code} {ticks}" : $"`{code}`";
    }

    private static int LongestBacktickRun(string text)
    {
        var longest = 0;
        var run = 0;
        foreach (var character in text)
        {
            run = character == '`' ? run + 1 : 0;
            longest = Math.Max(longest, run);
        }
        return longest;
    }

    private static string Escaped(string text)
    {
        var escaped = new StringBuilder(text.Length);
        for (var i = 0; i < text.Length; i++)
            escaped.Append(IsMarkup(text.AsSpan(0, i), text[i], text.AsSpan(i + 1)) ? "\\" : "").Append(text[i]);
        return escaped.ToString();
    }

    // Escape as little as possible, because some editors display the Markdown source.
    private static bool IsMarkup(ReadOnlySpan<char> before, char character, ReadOnlySpan<char> after) =>
        character switch
        {
            '\\' or '`' or '*' or '[' or ']' or '<' or '>' or '|' or '~' or '&' or '@' => true,
            '_' => before is not [.., var left]
                || after is not [var right, ..]
                || !char.IsLetterOrDigit(left)
                || !char.IsLetterOrDigit(right),
            '#' or '-' or '+' or '=' => before.IsEmpty,
            '.' or ')' => before.EndsWith("www", StringComparison.OrdinalIgnoreCase)
                || (!before.IsEmpty && !before.ContainsAnyExceptInRange('0', '9')),
            ':' => after is ['/', '/', ..],
            '$' => after is ['(', ..],
            _ => false,
        };
}
