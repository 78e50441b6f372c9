using ContextEngine.Analysis.Sources;
using ContextEngine.Editor.Completion;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor.Sources;

/// <summary>Completes API paths, the fields of a response or data file, file paths and variables.</summary>
internal static class NameSuggestions
{
    public static Suggestions Variables(SetSources sources, CompletionSite site) =>
        List(site, 0, '\0', new Variables(sources).All, each => each.Name, (each, item) => item with { Detail = each.Origin });

    /// <summary>Suggests the fields of the object that the typed part of a dotted source leads to.</summary>
    public static Suggestions Fields(SetSources sources, CompletionSite site, Block load)
    {
        var start = site.Typed.LastIndexOf('.') + 1;
        var row = LoadResult.Of(sources, load)?.Shape.Row;
        if ((start == 0 ? row : row?.Find(site.Typed[..(start - 1)].ToString()).Field) is not { } parent)
            return Suggestions.None;
        return List(
            site,
            start,
            '.',
            parent.FieldNames,
            name => name,
            (name, item) =>
                item with
                {
                    Kind = parent.Field(name)!.Type == "map" ? SuggestionKind.Branch : SuggestionKind.Leaf,
                    Detail = parent.Field(name)!.Type,
                    Documentation = ApiCards.Of(parent, name),
                    IsDeprecated = parent.Field(name)!.IsDeprecated,
                }
        );
    }

    /// <summary>Suggests the folders and JSON files in the folder that has been typed so far.</summary>
    public static Suggestions Files(SetSources sources, CompletionSite site)
    {
        var folder = site.Typed[..(site.Typed.LastIndexOf('/') + 1)].ToString();
        if (DataFiles.RootOf(sources) is not { } root || !DataFiles.StaysInRoot(folder) || !WrittenConnection.IsLiteral($"./{folder}"))
            return Suggestions.None;
        var entries = (sources.List(Path.Join(root, folder)) ?? []).Where(entry =>
            entry.Name[0] != '.' && (entry.IsFolder || IsData(entry.Name))
        );
        entries = entries.OrderByDescending(entry => entry.IsFolder);
        var continues = IsFollowedBySlash(site);
        return List(
            site,
            folder.Length,
            '/',
            entries,
            entry => entry.IsFolder && !continues ? $"{entry.Name}/" : entry.Name,
            (entry, item) =>
                item with
                {
                    Kind = entry.IsFolder ? SuggestionKind.Branch : SuggestionKind.File,
                    Retriggers = entry.IsFolder && !continues,
                }
        );
    }

    /// <summary>Suggests the URL starts of <c>apis</c>, and after one of them the rest of each path that continues what has been typed.</summary>
    public static Suggestions Urls(SetSources sources, CompletionSite site, bool needsGet)
    {
        var typed = site.Typed.ToString();
        var start = typed.LastIndexOf('/') + 1;
        if (typed.AsSpan().ContainsAny('?', '#'))
            return Suggestions.None;
        if (ApiUrl.Of(sources, typed[..start]) is not { } url)
        {
            var apis = sources.Settings.Apis.Where(api => api.UrlStart.StartsWith(typed, StringComparison.Ordinal));
            return List(
                site,
                0,
                '\0',
                apis,
                api => $"{api.UrlStart.TrimEnd('/')}/",
                (api, item) => item with { Detail = api.Document.Name, Retriggers = true }
            );
        }
        var depth = url.Segments.Length;
        var paths = url.PathsSharing(depth).Where(path => path.Segments.Length > depth && (!needsGet || path.MayAllowGet));
        // In the middle of a URL, only the segment at the cursor is replaced.
        var count = IsFollowedBySlash(site) ? 1 : int.MaxValue;
        return List(
            site,
            start,
            '/',
            paths,
            path => string.Join('/', path.Segments.Skip(depth).Take(count).Select(each => each.Text)),
            (path, item) =>
                WithPlaceholders(site, item) with
                {
                    Documentation = count == 1 ? null : ApiCards.Of(path),
                    IsDeprecated = count > 1 && path.IsDeprecated,
                }
        );
    }

    // Each parameter becomes a placeholder with a tab stop. Unquoted in flow style it would be a syntax error, so the text ends before it.
    private static Suggestion WithPlaceholders(CompletionSite site, Suggestion item)
    {
        var parts = YamlText.Inside(site.Style, item.Label).Split('{', '}');
        if (parts.Length == 1 || (site.InFlow && site.Style == ScalarStyle.Plain))
            return item with { Text = parts[0] };
        return item with
        {
            Text = string.Concat(parts.Select((part, i) => i % 2 == 0 ? part : $"${{{part}}}")),
            Snippet = string.Concat(parts.Select((part, i) => i % 2 == 0 ? Escape(part) : $"\\${{${{{(i + 1) / 2}:{Escape(part)}}}\\}}")),
        };

        static string Escape(string text) => text.Replace("\\", "\\\\").Replace("$", "\\$");
    }

    private static bool IsData(string fileName) =>
        fileName.EndsWith(".json", StringComparison.OrdinalIgnoreCase) && !fileName.StartsWith("context-engine.", StringComparison.Ordinal);

    private static bool IsFollowedBySlash(CompletionSite site) => site.Manifest.Text.Content.AsSpan(EndOfName(site, '/')) is ['/', ..];

    private static int EndOfName(CompletionSite site, char separator)
    {
        var text = site.Manifest.Text.Content;
        var end = site.Offset;
        while (end < text.Length && text[end] != separator && (char.IsLetterOrDigit(text[end]) || text[end] is '_' or '-' or '.'))
            end++;
        return end;
    }

    // Each suggestion replaces the scalar from `start` up to the next separator.
    private static Suggestions List<T>(
        CompletionSite site,
        int start,
        char separator,
        IEnumerable<T> candidates,
        Func<T, string> nameOf,
        Func<T, Suggestion, Suggestion> describe
    )
    {
        var named = candidates
            .Select(each => (Item: each, Name: nameOf(each)))
            .Where(each => each.Name.Length > 0)
            .DistinctBy(each => each.Name)
            .ToList();
        var typed = site.Typed[start..].ToString();
        var isIncomplete = named.Count > Suggestions.MaxItems;
        var span = site.Word with { Start = site.Word.Start + start, End = EndOfName(site, separator) };
        var isWholeScalar = start == 0 && site.Style == ScalarStyle.Plain;
        var space = isWholeScalar && site.Manifest.Text.Content.AsSpan(0, span.Start) is [.., ':'] ? " " : "";
        return new(
            [
                .. named
                    .Where(each => !isIncomplete || each.Name.Contains(typed, StringComparison.OrdinalIgnoreCase))
                    .Take(Suggestions.MaxItems)
                    .Select(each => describe(each.Item, new(each.Name, SuggestionKind.Constant, span, space + Render(each.Name)))),
            ],
            isIncomplete
        );

        string Render(string name) => isWholeScalar ? YamlText.Scalar(name, site.InFlow) : YamlText.Inside(site.Style, name);
    }
}
