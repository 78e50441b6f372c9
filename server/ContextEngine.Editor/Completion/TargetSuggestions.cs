using ContextEngine.Editor.Cards;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Completion;

/// <summary>Suggests keys that a map does not fill yet, and map targets that are not declared as keys yet.</summary>
internal static class TargetSuggestions
{
    /// <summary>Inside a map, suggests the descendants of its key as dotted targets.</summary>
    public static Suggestions InMap(CompletionSite site)
    {
        if (site.Key is not { } owner)
            return Suggestions.None;
        var map = Array.Find(site.Own?.OwnProperties ?? [], property => property.Kind == PropertyKind.Map)?.Map;
        var typed = site.Typed.ToString();
        var above = owner;
        foreach (var name in typed.Split('.')[..^1])
            above = above?.Child(name);
        if (above is null)
            return Suggestions.None;

        var dot = typed.LastIndexOf('.') + 1;
        var open = above.Children.Where(key => !key.Name.Contains('.') && !IsFilled(key, map, site.Offset));
        var isIncomplete = above.Children.Length > Suggestions.MaxItems;
        var keys = KeySearch.ByName(open, isIncomplete ? typed[dot..] : "", Suggestions.MaxItems);
        return new(
            keys.ConvertAll(key =>
                EntryText.Inline(site, typed[..dot] + key.Name, key.IsLeaf ? SuggestionKind.Leaf : SuggestionKind.Branch) with
                {
                    Detail = key.Type,
                    Documentation = KeyCard.Summary(key),
                }
            ),
            isIncomplete
        );
    }

    /// <summary>Under a key, suggests the targets of its load's map that are not declared as children.</summary>
    public static IEnumerable<Suggestion> UnderKey(CompletionSite site)
    {
        if (site.Key is not { Load.Map: { } map } key || site.Typed is ['_', ..])
            return [];
        return (map.NodeOf(key)?.Children ?? [])
            .Where(node => key.Child(node.Name) is not { } child || child.NameSpan.Touches(site.Offset))
            .Take(Suggestions.MaxItems)
            .Select(node => EntryText.Inline(site, node.Name, SuggestionKind.Leaf))
            .Select(suggestion => suggestion with { Text = suggestion.Text.TrimEnd(), Detail = "map target" });
    }

    private static bool IsFilled(Key key, LoadMap? map, int offset) =>
        map?.NodeOf(key)?.Entry is { } entry && !entry.Entry.Key.Span.Touches(offset);
}
