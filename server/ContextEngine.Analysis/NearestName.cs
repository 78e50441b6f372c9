namespace ContextEngine.Analysis;

/// <summary>Finds the name that a near miss probably means, by edit distance.</summary>
internal static class NearestName
{
    private const int MaxNameLength = 100;

    /// <summary>The closest candidate (the first on a tie), or null if none is close. Case is ignored, and swapping two letters is one edit.</summary>
    public static string? Among(IEnumerable<string> candidates, string written)
    {
        if (written.Length > MaxNameLength)
            return null;
        var allowed = Math.Clamp(written.Length / 3, 1, 3);
        var letters = LettersOf(written);
        string? best = null;
        foreach (var candidate in candidates)
        {
            if (Math.Abs(candidate.Length - written.Length) > allowed)
                continue;
            if (System.Numerics.BitOperations.PopCount(letters ^ LettersOf(candidate)) > 2 * allowed)
                continue;
            var distance = Distance(written, candidate, allowed);
            // Reject a candidate with nothing in common: every one-letter name is one edit away from every other.
            if (distance > allowed || distance >= Math.Max(written.Length, candidate.Length))
                continue;
            best = candidate;
            allowed = distance - 1;
            if (distance == 0)
                break;
        }
        return best;
    }

    /// <summary>A help text that suggests the nearest name, or null if none is near.</summary>
    public static string? DidYouMean(IEnumerable<string> names, string written) =>
        Among(names, written) is { } nearest ? $"Did you mean `{nearest}`?" : null;

    private static ulong LettersOf(string name)
    {
        var letters = 0UL;
        foreach (var character in name)
            letters |= 1UL << char.ToLowerInvariant(character);
        return letters;
    }

    // The optimal string alignment distance. It returns early once the result must exceed the limit.
    private static int Distance(ReadOnlySpan<char> a, ReadOnlySpan<char> b, int limit)
    {
        var common = a.CommonPrefixLength(b);
        a = a[common..];
        b = b[common..];
        Span<int> twoBack = stackalloc int[b.Length + 1],
            previous = stackalloc int[b.Length + 1],
            row = stackalloc int[b.Length + 1];
        for (var j = 0; j <= b.Length; j++)
            previous[j] = j;
        for (var i = 1; i <= a.Length; i++)
        {
            var least = row[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(previous[j], row[j - 1]) + 1, previous[j - 1] + (Same(a[i - 1], b[j - 1]) ? 0 : 1));
                if (i > 1 && j > 1 && Same(a[i - 1], b[j - 2]) && Same(a[i - 2], b[j - 1]))
                    row[j] = Math.Min(row[j], twoBack[j - 2] + 1);
                least = Math.Min(least, row[j]);
            }
            if (least > limit)
                return least;
            previous.CopyTo(twoBack);
            row.CopyTo(previous);
        }
        return previous[b.Length];
    }

    private static bool Same(char a, char b) => a == b || char.ToLowerInvariant(a) == char.ToLowerInvariant(b);
}
