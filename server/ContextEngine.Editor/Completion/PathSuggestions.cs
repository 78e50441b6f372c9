using ContextEngine.Editor.Cards;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Completion;

/// <summary>Completes the path in a placeholder, one segment at a time: short paths, files and keys.</summary>
internal sealed class PathSuggestions
{
    private readonly ManifestSet _set;
    private readonly CompletionSite _site;
    private readonly CycleGuard _cycles;
    private readonly string _before;
    private readonly string _typed;
    private readonly TextSpan _segment;
    private readonly string _closingBracket;
    private readonly bool _hasNextSegment;
    private readonly bool _allowsBranch;

    private PathSuggestions(ManifestSet set, CompletionSite site, int pathStart)
    {
        var text = site.Manifest.Text.Content;
        var path = text[pathStart..site.Offset];
        var dot = path.LastIndexOf('.') + 1;
        _set = set;
        _site = site;
        _cycles = new(set, site);
        _before = path[..dot];
        _typed = path[dot..];

        // Text after the cursor is part of the path only if a closing bracket follows it.
        var closer = text[pathStart - 1] == '{' ? "}" : ">";
        var ahead = text.AsSpan(site.Offset);
        var length = 0;
        while (length < ahead.Length && IsInPath(ahead[length]))
            length++;
        var isClosed = ahead[length..].StartsWith(closer);
        var nextDot = isClosed ? ahead[..length].IndexOf('.') : -1;
        var lengthAfterCursor = isClosed ? length : 0;
        _segment = new(pathStart + dot, site.Offset + (nextDot >= 0 ? nextDot : lengthAfterCursor));
        _closingBracket = isClosed ? "" : closer;
        _hasNextSegment = nextDot >= 0;
        _allowsBranch = KeepsType(site) && text.AsSpan(site.ScalarStart..(pathStart - 2)) is [] or ['"' or '\''];
    }

    /// <summary>The suggestions at the cursor, or null if it is not in a placeholder.</summary>
    public static Suggestions? At(ManifestSet set, CompletionSite site)
    {
        var text = site.Manifest.Text.Content;
        var start = site.Offset;
        while (start > site.ScalarStart && IsInPath(text[start - 1]))
            start--;
        if (text.AsSpan(site.ScalarStart..start) is not [.., '$', '{' or '<'])
            return null;
        return AllowsPlaceholders(site) ? new PathSuggestions(set, site, start).Suggest() : Suggestions.None;
    }

    private static bool IsInPath(char character) =>
        character is not ('"' or '\'') && (character == '.' || DottedName.IsNameCharacter(character));

    private static bool AllowsPlaceholders(CompletionSite site) =>
        site.BlockName is null
        || (
            site is { BlockKind: not null, InBlock: [_, ..] }
            && site.Property?.Shape
                is not (
                    PropertyShape.ClientName
                    or PropertyShape.Map
                    or PropertyShape.TypeName
                    or PropertyShape.Boolean
                    or PropertyShape.Date
                    or PropertyShape.Source
                    or PropertyShape.Number
                    or PropertyShape.ScalarList
                    or PropertyShape.Regex
                )
        );

    private static bool KeepsType(CompletionSite site) =>
        site.Property?.Shape is null or PropertyShape.AnyValue or PropertyShape.Connection
        || (site.Property.Kind == PropertyKind.Key && site.Effective?.Client == ClientKind.State);

    private Suggestions Suggest()
    {
        var (keys, count) = Candidates();
        var isIncomplete = count > Suggestions.MaxItems;
        var found = KeySearch.ByName(keys.Where(key => DottedName.IsName(key.Name)), isIncomplete ? _typed : "", Suggestions.MaxItems);
        return new([.. found.Select(Suggest).OfType<Suggestion>()], isIncomplete);
    }

    private (IEnumerable<Key> Keys, int Count) Candidates()
    {
        if (_before.Length > 0 || !_set.Dialect.KeysStartWithFileName)
        {
            var children = (_before.Length > 0 ? _set.Find(_before.AsSpan()[..^1]).Key : _site.Manifest.Root)?.Children ?? [];
            return (children, children.Length);
        }
        var files = _set.Manifests.Where(manifest => !_set.IsAmbiguous(manifest.Name)).Select(manifest => manifest.Root);
        if (_hasNextSegment)
            return (files, _set.Manifests.Length);

        var siblings = _site.Parent?.Children ?? [];
        var own = _site.Key?.Children ?? [];
        var unhidden = own.Where(child => _site.Parent?.Child(child.Name) is not { } sibling || sibling == _site.Key);
        var near = unhidden.Concat(siblings.Where(sibling => sibling != _site.Key));
        // If the list will be truncated, put the files first so that they stay in it.
        var count = siblings.Length + own.Length + _set.Manifests.Length;
        return (
            count > Suggestions.MaxItems && _set.Manifests.Length < Suggestions.MaxItems / 2 ? files.Concat(near) : near.Concat(files),
            count
        );
    }

    private Suggestion? Suggest(Key key)
    {
        var isShort = _before.Length == 0 && key.Parent is not null && _set.Dialect.HasShortPaths;
        var mayEnd = key.Parent is not null && (key.IsLeaf || _allowsBranch) && !_cycles.WouldCreateCycle(key);
        if (!mayEnd && !_cycles.HasUsableDescendant(key))
            return null;

        // A path with a dot is absolute, so a short path cannot be continued. Insert the branch's full path instead.
        var needsNextSegment = !mayEnd && !_hasNextSegment;
        var name = YamlText.Inside(_site.Style, needsNextSegment && isShort ? key.Path : key.Name);
        var suffix = key.IsLeaf || isShort ? _closingBracket : "";
        return new(key.Name, KindOf(key), _segment, name + (needsNextSegment ? "." : suffix))
        {
            Detail = DetailOf(key, isShort),
            Documentation = KeyCard.Summary(key),
            Retriggers = needsNextSegment,
            IsDeprecated = key.Deprecated is not null,
        };
    }

    public static SuggestionKind KindOf(Key key) =>
        key switch
        {
            { Parent: null } => SuggestionKind.File,
            { IsLeaf: true } => SuggestionKind.Leaf,
            _ => SuggestionKind.Branch,
        };

    private static string? DetailOf(Key key, bool isShort)
    {
        if (key.Parent is null)
            return key.Manifest.FileName;
        if (!isShort)
            return key.Type;
        return key.Type is { } type ? $"{key.Path}: {type}" : key.Path;
    }
}
