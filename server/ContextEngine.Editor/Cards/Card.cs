using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Cards;

internal enum TextRunStyle
{
    Text,
    Strong,
    Code,

    /// <summary>Trusted text that is not escaped. Never use this style for text from a manifest.</summary>
    Markdown,
}

/// <summary>A run of text in one style. If <paramref name="Link"/> is set, the text links to that key.</summary>
internal readonly record struct TextRun(string Text, TextRunStyle Style = TextRunStyle.Text, Key? Link = null)
{
    public static implicit operator TextRun(string text) => new(text);

    public static TextRun Strong(string text) => new(text, TextRunStyle.Strong);

    public static TextRun Code(string text) => new(text, TextRunStyle.Code);

    public static TextRun Markdown(string text) => new(text, TextRunStyle.Markdown);

    public static TextRun LinkTo(Key key) => new(key.Parent is null ? key.Manifest.FileName : key.Path, TextRunStyle.Text, key);
}

internal abstract record CardPart;

internal sealed record Paragraph(IReadOnlyList<TextRun> Runs) : CardPart;

/// <summary>Lines of YAML.</summary>
internal sealed record Listing(IReadOnlyList<string> Lines) : CardPart;

internal sealed record Divider : CardPart;

/// <summary>The content of a hover, before it is rendered as Markdown or plain text. The writers do all escaping.</summary>
internal sealed class Card
{
    public List<CardPart> Parts { get; } = [];

    public Card AddParagraph(params IReadOnlyList<TextRun> runs)
    {
        if (runs.Count > 0)
            Parts.Add(new Paragraph(runs));
        return this;
    }

    public Card AddListing(params IReadOnlyList<string> lines)
    {
        if (lines.Count > 0)
            Parts.Add(new Listing(lines));
        return this;
    }

    /// <summary>Appends a divider and another card's parts, unless that card is empty.</summary>
    public Card AddSection(Card other)
    {
        if (other.Parts.Count > 0)
            Parts.AddRange([new Divider(), .. other.Parts]);
        return this;
    }
}
