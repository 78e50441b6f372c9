using ContextEngine.Manifests.Compile;

namespace ContextEngine.Analysis.Sources;

/// <summary>The text between two slashes of a URL or an API path. A part of it may be variable: a placeholder or a parameter.</summary>
/// <param name="Start">Where it starts in the URL or path.</param>
/// <param name="Text">The segment as written.</param>
/// <param name="Prefix">The text before the first variable part, or all of it if there is none. Percent-encoding is decoded.</param>
/// <param name="Suffix">The text after the last variable part, or null if there is none.</param>
internal sealed record PathSegment(int Start, string Text, string Prefix, string? Suffix)
{
    public int End => Start + Text.Length;

    public bool IsVariable => Suffix is not null;

    /// <summary>Whether this is a parameter that usually contains slashes, such as <c>{proxy+}</c> or <c>{file_path}</c>.</summary>
    public bool IsCatchAll =>
        Text is ['{', '*' or '+', ..] or [.., '*' or '+', '}'] || Text.EndsWith("path}", StringComparison.OrdinalIgnoreCase);

    public static PathSegment[] OfApiPath(string path) =>
        Split(path, 0, text =>
            text.IndexOf('{') is >= 0 and var open && text.LastIndexOf('}') is var close && close > open ? (open, close + 1) : null
        );

    /// <summary>The segments of a URL from an offset up to its query. A placeholder is percent-encoded, so it stays within its segment.</summary>
    public static PathSegment[] OfUrl(string url, int start) => Split(url, start, text =>
        {
            (int Start, int End)? variable = null;
            while (PlaceholderScanner.Next(text, variable?.End ?? 0) is { } found)
                variable = (variable?.Start ?? found.Start, found.End);
            return variable;
        });

    /// <summary>Whether some values of the variable parts make both segments the same.</summary>
    public bool MayEqual(PathSegment other)
    {
        if (!other.IsVariable)
            return IsVariable ? other.MayEqual(this) : Prefix == other.Prefix;
        if (!IsVariable)
            return Prefix.StartsWith(other.Prefix, StringComparison.Ordinal) && Prefix.EndsWith(other.Suffix!, StringComparison.Ordinal);
        var (before, after) = (Math.Min(Prefix.Length, other.Prefix.Length), Math.Min(Suffix!.Length, other.Suffix!.Length));
        return Prefix[..before] == other.Prefix[..before] && Suffix[^after..] == other.Suffix[^after..];
    }

    // Empty segments are dropped, because servers differ on trailing and doubled slashes.
    private static PathSegment[] Split(string text, int start, Func<string, (int Start, int End)?> findVariable)
    {
        var path = text.AsSpan(start).TrimEnd();
        path = path.IndexOfAny('?', '#') is >= 0 and var query ? path[..query] : path;
        List<PathSegment> segments = [];
        foreach (var range in path.Split('/'))
        {
            if (path[range].ToString() is not { Length: > 0 } segment)
                continue;
            var at = start + range.Start.Value;
            segments.Add(
                findVariable(segment) is var (first, last)
                    ? new(at, segment, Uri.UnescapeDataString(segment[..first]), Uri.UnescapeDataString(segment[last..]))
                    : new(at, segment, Uri.UnescapeDataString(segment), null)
            );
        }
        return [.. segments];
    }
}
