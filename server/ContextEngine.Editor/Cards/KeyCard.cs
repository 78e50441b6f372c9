using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Cards;

/// <summary>Builds the card for a key. The store is shown before the load, in the order that <c>get</c> tries them.</summary>
internal static class KeyCard
{
    private const int MaxChildren = 8;
    private const int MaxDescriptionLength = 1500;

    public static Card Of(Key key, DependencyGraph graph)
    {
        var facts = new Card();
        BlockSection.Add(facts, key, BlockKind.Store);
        BlockSection.Add(facts, key, BlockKind.Load);

        // The title already gives a key's own type.
        if (key.State is { } state && Array.Exists(state.Properties, property => IsMissingFromTitle(key, property)))
            BlockSection.Add(facts, key, state);
        return Summary(key).AddSection(facts.AddParagraph(EffectSummary.Of(graph.EffectsOf(key).Select(found => found.Effect))));
    }

    /// <summary>A short card with the key's path, type, default and description.</summary>
    public static Card Summary(Key key)
    {
        var name = Phrases.Shorten(key.Parent is null ? key.Manifest.FileName : key.Path, 300);
        var title = (key.IsMany ? "list" : key.Type) is { } type ? $"{name}: {type}" : name;
        var card = new Card().AddListing(
            key.Default is { } value ? $"{title}  # default: {ValueText.Of(value, Secrets.IsSecret(key))}" : title
        );
        if (key.Deprecated is not null)
            card.AddParagraph(TextRun.Strong("Deprecated"), key.Sunset is { } day ? $". Using it is an error from {day:yyyy-MM-dd}." : ".");
        foreach (var paragraph in ParagraphsOf(key.Description))
            card.AddParagraph(paragraph);
        return key.IsLeaf ? card : card.AddParagraph(ChildrenOf(key));
    }

    private static bool IsMissingFromTitle(Key key, Property property) =>
        property.Kind is not (PropertyKind.Default or PropertyKind.Other)
        && (!Vocabulary.IsConstraint(property.Kind) || property.DeclaredOn == key)
        && (property.Kind != PropertyKind.Type || property.DeclaredOn != key);

    /// <summary>Splits a description into paragraphs at blank lines and list items.</summary>
    private static IEnumerable<string> ParagraphsOf(string? description) =>
        Phrases
            .Shorten(description ?? "", MaxDescriptionLength)
            .Replace("\n- ", "\n\n- ")
            .Split("\n\n", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private static List<TextRun> ChildrenOf(Key key)
    {
        List<TextRun> runs = ["Contains "];
        foreach (var child in key.Children.Take(MaxChildren))
            runs.AddRange([new(Phrases.Shorten(child.Name, 60), Link: child), ", "]);
        runs[^1] = key.Children.Length > MaxChildren ? $" and {key.Children.Length - MaxChildren:N0} more." : ".";
        return runs;
    }
}
