using ContextEngine.Editor.Cards;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Completion;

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
/// <param name="Label">The text shown in the list.</param>
/// <param name="Kind">The kind of item, which selects its icon.</param>
/// <param name="Span">The text to replace. It is on one line and includes the cursor.</param>
/// <param name="Text">The text to insert, fully indented and with the file's line endings.</param>
internal sealed record Suggestion(string Label, SuggestionKind Kind, TextSpan Span, string Text)
{
    /// <summary>The text to insert in LSP snippet syntax, with tab stops. The editor adds the current line's indentation.</summary>
    public string? Snippet { get; init; }

    public string? Detail { get; init; }

    public Card? Documentation { get; init; }

    /// <summary>Whether completion should open again after this item is accepted.</summary>
    public bool Retriggers { get; init; }

    public bool IsDeprecated { get; init; }
}

/// <summary>A completion list, with the most likely item first.</summary>
/// <param name="Items">The suggestions.</param>
/// <param name="IsIncomplete">Whether the list was truncated, so that the editor must request it again after each character.</param>
internal sealed record Suggestions(IReadOnlyList<Suggestion> Items, bool IsIncomplete = false)
{
    public const int MaxItems = 200;

    public static Suggestions None { get; } = new([]);
}
