using ContextEngine.Analysis.Graph;
using ContextEngine.Editor.Cards;
using ContextEngine.Editor.Completion;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Sources;

/// <summary>Completes the keys under a profile's <c>inputs</c> in <c>context-engine.json</c>. Keys that a request must supply come first.</summary>
internal static class InputSuggestions
{
    /// <param name="text">The configuration, which is usually not valid JSON at this moment.</param>
    /// <param name="offset">The cursor.</param>
    /// <param name="sets">The sets that use the configuration.</param>
    public static Suggestions At(SourceText text, int offset, IEnumerable<ManifestSet> sets)
    {
        if (NameAt(text.Content, offset) is not var (span, listed))
            return Suggestions.None;
        var typed = text.Content[span.Start..offset].Trim('"');
        var keys = sets.SelectMany(set => set.Keys).Where(key => key.Parent is not null && !listed.Contains(key.Path)).ToList();
        var isIncomplete = keys.Count > Suggestions.MaxItems;
        var inputs = new RequestInputs(new HashSet<string>());
        var colon = text.Content.AsSpan(span.End).TrimStart() is [':', ..] ? "" : ": ";
        return new(
            [
                .. keys.Where(key => !isIncomplete || key.Path.Contains(typed, StringComparison.OrdinalIgnoreCase))
                    .OrderByDescending(key => RequestInputs.HasNoSource(key) || inputs.Contains(key))
                    .DistinctBy(key => key.Path)
                    .Take(Suggestions.MaxItems)
                    .Select(key => new Suggestion(
                        YamlText.Quoted(key.Path),
                        key.IsLeaf ? SuggestionKind.Leaf : SuggestionKind.Branch,
                        span,
                        YamlText.Quoted(key.Path) + colon
                    )
                    {
                        Detail = key.Type,
                        Documentation = KeyCard.Summary(key),
                    }),
            ],
            isIncomplete
        );
    }

    /// <summary>The name at the cursor with its quotes, and the names before it. Null unless an input's name is expected there.</summary>
    private static (TextSpan Span, HashSet<string> Listed)? NameAt(string json, int offset)
    {
        List<string> path = [];
        HashSet<string> listed = [];
        var (name, atName) = ("", false);
        for (var at = 0; at < offset; )
        {
            var end = TokenEnd(json, at);
            var isWord = json[at] == '"' || char.IsLetterOrDigit(json[at]);
            var isClosed = end - at > 1 && (json[at] == '"' ? json[end - 1] == '"' : json.AsSpan(at..end).EndsWith("*/"));
            if (offset < end || (offset == end && !isClosed && (isWord || json[at] == '/')))
                return isWord && IsAtInput() ? (new(at, json[at] == '"' && !isClosed ? offset : end), listed) : null;
            switch (json[at])
            {
                case '{' or '[':
                    path.Add(json[at] == '{' ? name : "[");
                    listed = path.Count == 4 ? [] : listed;
                    atName = true;
                    break;
                case '}' or ']' when path.Count > 0:
                    path.RemoveAt(path.Count - 1);
                    atName = false;
                    break;
                case ',':
                    atName = true;
                    break;
                case '"' when atName:
                    listed.Add(name = json[at..end].Trim('"'));
                    atName = false;
                    break;
            }
            at = end;
        }
        return IsAtInput() ? (new(offset, offset), listed) : null;

        bool IsAtInput() => atName && path is [_, "profiles", _, "inputs"];
    }

    private static int TokenEnd(string json, int at)
    {
        var rest = json.AsSpan(at);
        var line = rest.IndexOfAny('\r', '\n') is >= 0 and var lineEnd && rest is ['"' or '/', ..] ? rest[..lineEnd] : rest;
        var length = 1;
        if (rest is ['/', '/', ..])
            return at + line.Length;
        if (rest is ['/', '*', .. var comment])
            return comment.IndexOf("*/") is >= 0 and var close ? at + close + 4 : json.Length;
        if (rest is ['"', ..])
        {
            while (length < line.Length && line[length] != '"')
                length += line[length] == '\\' ? 2 : 1;
            return at + Math.Min(length + 1, line.Length);
        }
        while (char.IsLetterOrDigit(rest[0]) && length < rest.Length && (char.IsLetterOrDigit(rest[length]) || rest[length] is '_' or '.'))
            length++;
        return at + length;
    }
}
