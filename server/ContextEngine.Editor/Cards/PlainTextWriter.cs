using System.Text;

namespace ContextEngine.Editor.Cards;

/// <summary>Renders a card for a terminal, or for an editor without Markdown support.</summary>
internal static class PlainTextWriter
{
    /// <param name="card">The card.</param>
    /// <param name="format">Formats a run, for example by adding colour or a link's location.</param>
    public static string Write(Card card, Func<TextRun, string>? format = null)
    {
        var text = new StringBuilder();
        CardPart? previous = null;
        foreach (var part in card.Parts)
        {
            if (part is Divider || (part is Paragraph && previous is Listing && !ReferenceEquals(previous, card.Parts[0])))
                text.Append('\n');
            if (part is Paragraph paragraph)
            {
                foreach (var run in paragraph.Runs)
                    text.Append(FormatRun(run, format));
                text.Append('\n');
            }
            // A listing at the start of a card is its title.
            foreach (var line in (part as Listing)?.Lines ?? [])
                text.Append(previous is null ? FormatRun(TextRun.Strong(line), format) : "  " + CardText.OneLine(line)).Append('\n');
            previous = part;
        }
        return text.ToString().TrimEnd('\n');
    }

    private static string FormatRun(TextRun run, Func<TextRun, string>? format)
    {
        var shown = run with { Text = CardText.OneLine(run.Text) };
        return format?.Invoke(shown) ?? shown.Text;
    }
}
