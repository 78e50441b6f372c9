using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Cards;

internal enum RunStyle
{
    Text,
    Strong,
    Code,

    /// <summary>The product's own words, in which backticks mark code. Nothing from a manifest ever has this style.</summary>
    Markdown,
}

/// <summary>A piece of a line. With <paramref name="Link"/>, it leads to that key.</summary>
internal readonly record struct Run(string Text, RunStyle Style = RunStyle.Text, Key? Link = null)
{
    public static implicit operator Run(string text) => new(text);

    public static Run Strong(string text) => new(text, RunStyle.Strong);

    public static Run Code(string text) => new(text, RunStyle.Code);

    public static Run Markdown(string text) => new(text, RunStyle.Markdown);

    public static Run LinkTo(Key key) => new(key.Parent is null ? key.Manifest.FileName : key.Path, RunStyle.Text, key);
}

internal abstract record CardPart;

internal sealed record Paragraph(IReadOnlyList<Run> Runs) : CardPart;

/// <summary>Lines of YAML.</summary>
internal sealed record Listing(IReadOnlyList<string> Lines) : CardPart;

internal sealed record Divider : CardPart;

/// <summary>What a hover says, before it is written as Markdown or as plain text. Only the writers know of escaping.</summary>
internal sealed class Card
{
    public List<CardPart> Parts { get; } = [];

    public Card Say(params IReadOnlyList<Run> runs)
    {
        if (runs.Count > 0)
            Parts.Add(new Paragraph(runs));
        return this;
    }

    public Card List(params IReadOnlyList<string> lines)
    {
        if (lines.Count > 0)
            Parts.Add(new Listing(lines));
        return this;
    }

    /// <summary>Adds another card's parts below a line, if it has any.</summary>
    public Card Below(Card other)
    {
        if (other.Parts.Count > 0)
            Parts.AddRange([new Divider(), .. other.Parts]);
        return this;
    }
}
