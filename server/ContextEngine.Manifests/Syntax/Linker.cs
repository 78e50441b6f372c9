using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>
/// Builds the final tree from the parsed one: resolves YAML aliases and <c>&lt;&lt;</c> merges, and drops duplicate keys. It visits
/// only the nodes that need this, and resolves an alias in constant time by sharing the anchor's node.
/// </summary>
internal sealed class Linker(List<SyntaxError> errors, bool hasErrors)
{
    // Null while the anchor's own node is being linked.
    private readonly Dictionary<string, YamlNode?> _anchors = [];
    private readonly Dictionary<string, YamlScalar> _names = [];
    private readonly List<YamlEntry> _kept = [];
    private int _nodes;
    private bool _isOverLimit;

    public List<TextSpan> MergeKeys { get; } = [];

    public YamlMapping Link(YamlMapping root)
    {
        _nodes = root.Size;
        return (YamlMapping)Link(root, 0);
    }

    private YamlNode Link(YamlNode node, int depth)
    {
        if (!node.NeedsLinking)
            return node;
        if (node.Anchor is { } opened)
            _anchors[opened] = null;
        var linked = node switch
        {
            YamlMapping mapping => LinkMapping(mapping, depth + 1),
            YamlSequence list => new YamlSequence(list.Span, Array.ConvertAll(list.Items, item => Link(item, depth + 1)), list.IsFlow),
            YamlScalar { Link: ScalarLink.Alias } alias => Resolve(alias, depth),
            _ => node,
        };
        if (node.Anchor is { } closed)
            _anchors[closed] ??= linked;
        return linked;
    }

    private YamlNode Resolve(YamlScalar alias, int depth)
    {
        if (!_anchors.TryGetValue(alias.Value, out var target))
        {
            // In a file with syntax errors, the anchor may be on a line that recovery skipped.
            if (!hasErrors)
                Report(DocumentErrors.UndefinedAlias(alias));
        }
        else if (target is null)
            Report(DocumentErrors.RecursiveAlias(alias));
        else if (depth + target.Height > Limits.MaxNestingLevels)
            ReportLimit(DocumentErrors.TooDeep(alias.Span));
        else if (_nodes + target.Size - 1 > Limits.MaxNodes)
            ReportLimit(DocumentErrors.TooManyNodes(alias.Span));
        else
        {
            _nodes += target.Size - 1;
            return target;
        }
        return new YamlScalar(alias.Span, "", ScalarKind.Null, ScalarStyle.Plain);
    }

    private YamlMapping LinkMapping(YamlMapping mapping, int depth)
    {
        var entries = new YamlEntry[mapping.Entries.Length];
        var count = 0;
        var mayHaveDuplicates = mapping.HasDuplicates;
        foreach (var written in mapping.Entries)
        {
            var key = LinkKey(written.Key, depth);
            var value = Link(written.Value, depth);
            mayHaveDuplicates |= written.Key.Link != ScalarLink.None;
            if (key is not null)
                entries[count++] = new(key, value, written.End);
            if (key?.Link != ScalarLink.Merge)
                continue;
            MergeKeys.Add(key.Span);
            if (!IsMergeable(value, written.Value))
                Report(DocumentErrors.InvalidMerge(written.Value.Span.Length > 0 ? written.Value.Span : key.Span));
        }
        if (mayHaveDuplicates)
            entries = KeepUnique(entries.AsSpan(0, count), mapping.IsMisaligned);
        return new(mapping.Span, entries, mapping.IsFlow, hasUniqueNames: true);
    }

    private YamlScalar? LinkKey(YamlScalar written, int depth)
    {
        var key = Link(written, depth);
        if (written.Link != ScalarLink.Alias)
            return written;
        if (key is not YamlScalar)
            Report(DocumentErrors.ComplexKey(written.Span));
        return key is YamlScalar { IsNull: false } name ? new(written.Span, name.Value, name.Kind, ScalarStyle.Plain) : null;
    }

    private static bool IsMergeable(YamlNode value, YamlNode written) =>
        value switch
        {
            YamlMapping => true,
            YamlSequence list => Array.TrueForAll(list.Items, item => item is YamlMapping || item.IsNull),
            // An unresolved alias has already been reported.
            _ => written is YamlScalar { Link: ScalarLink.Alias } && value.Span == written.Span,
        };

    /// <summary>Removes duplicates and applies merges. The first duplicate wins, own entries win over merged ones, and earlier merges over later ones.</summary>
    private YamlEntry[] KeepUnique(ReadOnlySpan<YamlEntry> entries, bool isMisaligned)
    {
        foreach (var entry in entries)
        {
            // Keys that are siblings only because of error recovery are not reported as duplicates.
            if (!_names.TryAdd(entry.Name, entry.Key) && !isMisaligned)
                Report(DocumentErrors.DuplicateName(entry.Key, _names[entry.Name]));
        }
        foreach (var entry in entries)
        {
            if (_names[entry.Name] != entry.Key)
                continue;
            if (entry.Key.Link != ScalarLink.Merge)
                _kept.Add(entry);
            else if (entry.Value is not YamlSequence sources)
                Merge(entry.Value);
            else
                Array.ForEach(sources.Items, Merge);
        }

        YamlEntry[] kept = [.. _kept];
        _kept.Clear();
        _names.Clear();
        _names.TrimExcess(64);
        return kept;
    }

    private void Merge(YamlNode source)
    {
        foreach (var inherited in (source as YamlMapping)?.Entries ?? [])
        {
            if (_names.TryAdd(inherited.Name, inherited.Key))
                _kept.Add(inherited);
        }
    }

    private void ReportLimit(SyntaxError error)
    {
        if (!_isOverLimit)
            Report(error);
        _isOverLimit = true;
    }

    private void Report(SyntaxError error)
    {
        if (errors.Count < ParseState.MaxErrors)
            errors.Add(error);
    }
}
