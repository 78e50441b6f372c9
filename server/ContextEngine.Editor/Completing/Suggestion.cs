using ContextEngine.Editor.Cards;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Completing;

internal enum SuggestionKind
{
    File,
    Branch,
    Leaf,
    Block,
    Property,
    Client,
    Type,
    Constant,
    Snippet,
}

/// <summary>One entry of a completion list.</summary>
/// <param name="Label">What the list shows.</param>
/// <param name="Kind">What it stands for.</param>
/// <param name="Span">What it replaces: on one line, and around the cursor.</param>
/// <param name="Text">What it inserts. Further lines have their whole indentation, and the file's line ends.</param>
internal sealed record Suggestion(string Label, SuggestionKind Kind, TextSpan Span, string Text)
{
    /// <summary>The same with tab stops, in the syntax that editors share. They add the line's indentation themselves.</summary>
    public string? Snippet { get; init; }

    public string? Detail { get; init; }

    public Card? Documentation { get; init; }

    /// <summary>Whether there is more to choose right after it.</summary>
    public bool Continues { get; init; }

    public bool IsDeprecated { get; init; }
}

/// <summary>Suggestions, the likeliest first.</summary>
/// <param name="Items">The suggestions.</param>
/// <param name="IsIncomplete">Whether some were left out, so that the editor must ask again after each letter.</param>
internal sealed record Suggestions(IReadOnlyList<Suggestion> Items, bool IsIncomplete = false)
{
    public const int Most = 200;

    public static Suggestions None { get; } = new([]);
}
