using ContextEngine.Analysis.KeyUses;
using ContextEngine.Editor.Cards;
using ContextEngine.Editor.Completion;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.KeyUses;

/// <summary>Completes the path of a key use, one segment at a time.</summary>
internal static class UseCompletions
{
    /// <summary>The suggestions at an offset, or null if it is not in a key use.</summary>
    public static Suggestions? At(LinkedFile linked, int offset)
    {
        if (linked.UseAt(offset) is not { } use)
            return null;
        var cursor = offset - use.Start;
        var start = use.Path.AsSpan(0, cursor).LastIndexOf('.') + 1;
        var nextDot = use.Path.IndexOf('.', cursor);
        var segment = new TextSpan(start, nextDot >= 0 ? nextDot : use.Path.Length).Shift(use.Start);
        var keys = linked
            .Sets.SelectMany(set => ChildrenIn(set, use.Path[..start]))
            .Where(key => key.IsReachable && linked.File.CanContain(key.Name))
            .DistinctBy(key => key.Name)
            .ToList();
        var isIncomplete = keys.Count > Suggestions.MaxItems;
        var found = KeySearch.ByName(keys, isIncomplete ? use.Path[start..cursor] : "", Suggestions.MaxItems);
        return new(found.ConvertAll(key => Suggest(key, segment, continues: key.Parent is null && nextDot < 0)), isIncomplete);
    }

    private static IEnumerable<Key> ChildrenIn(ManifestSet set, string before) =>
        before.Length == 0 ? set.OutermostKeys : set.Find(before.AsSpan()[..^1]).Key?.Children ?? [];

    private static Suggestion Suggest(Key key, TextSpan segment, bool continues) =>
        new(key.Name, PathSuggestions.KindOf(key), segment, continues ? $"{key.Name}." : key.Name)
        {
            Detail = key.Parent is null ? key.Manifest.FileName : key.Type,
            Documentation = KeyCard.Summary(key),
            Retriggers = continues,
            IsDeprecated = key.Deprecated is not null,
        };
}
