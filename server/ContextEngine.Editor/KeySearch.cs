using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor;

/// <summary>Fuzzy search for keys, used by workspace symbols and by completion in long lists.</summary>
internal static class KeySearch
{
    private const StringComparison IgnoreCase = StringComparison.OrdinalIgnoreCase;
    private const int Ranks = 4;

    /// <summary>The keys whose paths match the query, best match first.</summary>
    public static List<Key> InSets(IEnumerable<ManifestSet> sets, string query, int maxResults)
    {
        query = query.Replace(" ", "");
        var keys = sets.SelectMany(set => set.Manifests).SelectMany(manifest => manifest.Keys).Where(key => key.Path.Length > 0);
        return Best(keys, key => Rank(key.Name, query) is var rank and < 2 ? rank : Rank(key.Path, query), maxResults);
    }

    /// <summary>The keys whose names match the query, best match first.</summary>
    public static List<Key> ByName(IEnumerable<Key> keys, string query, int maxResults) =>
        Best(keys, key => Rank(key.Name, query), maxResults);

    private static List<Key> Best(IEnumerable<Key> keys, Func<Key, int?> rankOf, int maxResults)
    {
        var ranked = new List<Key>[Ranks];
        for (var rank = 0; rank < Ranks; rank++)
            ranked[rank] = [];
        foreach (var key in keys)
        {
            if (rankOf(key) is { } rank && ranked[rank].Count < maxResults)
                ranked[rank].Add(key);
            if (ranked[0].Count == maxResults)
                break;
        }
        return [.. ranked.SelectMany(found => found).Take(maxResults)];
    }

    /// <summary>Ranks a match: 0 for exact, 1 for a prefix, 2 for a substring, 3 for a subsequence, and null for no match.</summary>
    private static int? Rank(ReadOnlySpan<char> text, ReadOnlySpan<char> query)
    {
        if (text.StartsWith(query, IgnoreCase))
            return query.IsEmpty || text.Length == query.Length ? 0 : 1;
        var matched = 0;
        foreach (var letter in text)
        {
            if (matched < query.Length && char.ToLowerInvariant(letter) == char.ToLowerInvariant(query[matched]))
                matched++;
        }
        if (matched < query.Length)
            return null;
        return text.Contains(query, IgnoreCase) ? 2 : 3;
    }
}
