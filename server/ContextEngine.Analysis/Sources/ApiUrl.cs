using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Sources;

/// <summary>A URL that starts with an entry of <c>apis</c>, and the paths of that entry's document that it may mean.</summary>
internal sealed class ApiUrl
{
    // The ways to read the URL as a path: a server's base path may follow the configured start, and that start may reach into the path.
    private readonly List<PathSegment[]> _readings = [];

    private ApiUrl(string url, int pathStart, ApiSetting setting, SourceFile<ApiDocument> file)
    {
        (PathStart, Setting, File) = (pathStart, setting, file);
        var rest = PathSegment.OfUrl(url, pathStart);
        foreach (var basePath in file.Content!.BasePaths)
        {
            for (var skipped = 0; skipped < basePath.Length; skipped++)
            {
                if (StartsWith(rest, basePath[skipped..]) && !rest[0].IsVariable)
                    _readings.Add(rest[(basePath.Length - skipped)..]);
            }
        }
        _readings.Add(rest);
        var all = PathSegment.OfUrl(
            url,
            url.IndexOf("://", StringComparison.Ordinal) is >= 0 and var scheme && scheme < pathStart ? scheme + 1 : 0
        );
        for (var first = all.Length - rest.Length - 1; first > 0; first--)
            _readings.Add(all[first..]);
    }

    /// <summary>Where the configured start ends in the URL.</summary>
    public int PathStart { get; }

    public ApiSetting Setting { get; }

    public SourceFile<ApiDocument> File { get; }

    /// <summary>The segments of the most likely reading.</summary>
    public PathSegment[] Segments => _readings[0];

    /// <summary>The paths that the URL may mean.</summary>
    public List<ApiPath> Matches => field ??= [.. Candidates().Select(each => each.Path)];

    /// <summary>The path that the URL means. Null if there is none, or if it depends on the value of a placeholder.</summary>
    public ApiPath? Path
    {
        get
        {
            var ranked = Candidates()
                .OrderByDescending(each => each.Path.MayAllowGet)
                .ThenByDescending(each => each.Score)
                .Take(2)
                .ToList();
            return ranked is [var best, ..] && (ranked is [_] || best.Score != ranked[1].Score || !ranked[1].Path.MayAllowGet)
                ? best.Path
                : null;
        }
    }

    private ApiPath[] Paths => File.Content!.Paths;

    /// <summary>Returns null if the block's URL has no usable document.</summary>
    public static ApiUrl? Of(SetSources sources, Block block) =>
        sources.Settings.Apis.Length > 0
        && SourceNames.TemplateOf(block, PropertyKind.Url) is { } url
        && !Array.Exists(url.Placeholders, placeholder => placeholder.IsMalformed)
            ? Of(sources, url.Scalar.Value)
            : null;

    /// <summary>Returns null if the URL, as a manifest writes it, has no usable document.</summary>
    public static ApiUrl? Of(SetSources sources, string url)
    {
        var (setting, length) = (default(ApiSetting), 0);
        foreach (var api in sources.Settings.Apis)
        {
            var start = api.UrlStart.AsSpan().TrimEnd('/');
            if (start.Length > length && url.AsSpan().StartsWith(start) && url.AsSpan(start.Length) is [] or ['/' or '?' or '#', ..])
                (setting, length) = (api, start.Length);
        }
        return setting is not null && sources.Read<ApiDocument>(setting.Document.Name) is { Content.Paths.Length: > 0 } file
            ? new(url, length, setting, file)
            : null;
    }

    /// <summary>A path that the URL would match after its misspelled segments are corrected, with the first of those and its correction.</summary>
    public (ApiPath Path, PathSegment Written, string Correct)? FindNearest()
    {
        (ApiPath, PathSegment, string)? nearest = null;
        var fewest = int.MaxValue;
        foreach (var path in Paths.Where(each => each.Segments.Length == Segments.Length))
        {
            var differences = Segments.Zip(path.Segments).Where(pair => !pair.First.MayEqual(pair.Second)).ToList();
            if (
                differences is [var (written, correct), ..]
                && differences.Count < fewest
                && written.Start >= PathStart
                && differences.TrueForAll(IsNear)
            )
                (nearest, fewest) = ((path, written, correct.Text), differences.Count);
        }
        return nearest;

        static bool IsNear((PathSegment Written, PathSegment Known) pair) =>
            !pair.Written.IsVariable && !pair.Known.IsVariable && SourceNames.Nearest([pair.Known.Text], pair.Written.Text) is not null;
    }

    /// <summary>The paths that start with the first segments of the URL.</summary>
    public IEnumerable<ApiPath> PathsSharing(int segments) => Paths.Where(path => StartsWith(path.Segments, Segments[..segments]));

    private static bool StartsWith(PathSegment[] path, PathSegment[] start) =>
        path.Length >= start.Length && start.Zip(path).All(pair => pair.First.MayEqual(pair.Second));

    // As in a router, a literal segment prefers a literal path. A placeholder prefers a parameter.
    private static int ScoreOf(PathSegment[] url, PathSegment[] path)
    {
        if (url.Length != path.Length && !(url.Length > path.Length && path is [.., { IsCatchAll: true }]))
            return -1;
        var score = 0;
        for (var i = 0; i < path.Length; i++)
        {
            if (!url[i].MayEqual(path[i]))
                return -1;
            score += url[i].IsVariable == path[i].IsVariable ? 2 : Convert.ToInt32(path[i].IsVariable);
        }
        return score;
    }

    private List<(ApiPath Path, int Score)> Candidates()
    {
        List<(ApiPath, int)> found = [];
        for (var i = 0; i < _readings.Count && found.Count == 0; i++)
        {
            foreach (var path in Paths)
            {
                if (ScoreOf(_readings[i], path.Segments) is >= 0 and var score)
                    found.Add((path, score));
            }
        }
        return found;
    }
}
