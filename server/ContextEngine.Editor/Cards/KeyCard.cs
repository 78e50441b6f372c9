using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Cards;

/// <summary>Builds the card for a key. The store is shown before the load, in the order that <c>get</c> tries them.</summary>
internal static class KeyCard
{
    private const int MostChildren = 8;
    private const int MostDescription = 1500;

    public static Card Of(Key key, DependencyGraph graph)
    {
        var facts = new Card();
        BlockSection.Add(facts, key, BlockKind.Store);
        BlockSection.Add(facts, key, BlockKind.Load);

        // The title already gives a key's own type.
        if (key.State is { } state && Array.Exists(state.Properties, property => SaysMore(key, property)))
            BlockSection.Add(facts, key, state);
        return Summary(key).Below(facts.Say(EffectSummary.Of(graph.EffectsOf(key).Select(found => found.Effect))));
    }

    /// <summary>A short card with the key's path, type, default and description.</summary>
    public static Card Summary(Key key)
    {
        var name = Phrases.Shorten(key.Parent is null ? key.Manifest.FileName : key.Path, 300);
        var title = key.Type is { } type ? $"{name}: {type}" : name;
        var card = new Card().List(key.Default is { } value ? $"{title}  # default: {ValueText.Of(value, Secrets.IsSecret(key))}" : title);
        if (key.Deprecated is not null)
            card.Say(Run.Strong("Deprecated"), key.Sunset is { } day ? $". Using it is an error from {day:yyyy-MM-dd}." : ".");
        foreach (var paragraph in ParagraphsOf(key.Description))
            card.Say(paragraph);
        return key.IsLeaf ? card : card.Say(ChildrenOf(key));
    }

    private static bool SaysMore(Key key, Property property) =>
        property.Kind is not (PropertyKind.Default or PropertyKind.Other)
        && (property.Kind != PropertyKind.Type || property.DeclaredOn != key);

    /// <summary>Splits a description into paragraphs at blank lines and list items.</summary>
    private static IEnumerable<string> ParagraphsOf(string? description) =>
        Phrases
            .Shorten(Secrets.MaskUrls(description ?? ""), MostDescription)
            .Replace("\n- ", "\n\n- ")
            .Split("\n\n", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private static List<Run> ChildrenOf(Key key)
    {
        List<Run> runs = ["Contains "];
        foreach (var child in key.Children.Take(MostChildren))
            runs.AddRange([new(Phrases.Shorten(child.Name, 60), Link: child), ", "]);
        runs[^1] = key.Children.Length > MostChildren ? $" and {key.Children.Length - MostChildren:N0} more." : ".";
        return runs;
    }
}
