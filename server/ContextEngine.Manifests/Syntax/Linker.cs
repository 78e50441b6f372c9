using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>
/// Makes the finished tree of the written one: resolves aliases, merges, and drops duplicate keys. It visits only the
/// nodes that need it, and an alias costs the same whatever it stands for.
/// </summary>
internal sealed class Linker(List<SyntaxProblem> problems, bool isDamaged)
{
    // Null while the anchor's own node is being linked.
    private readonly Dictionary<string, YamlNode?> _anchors = [];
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
        if (!node.NeedsLinking) return node;
        if (node.Anchor is { } opened) _anchors[opened] = null;
        var linked = node switch
        {
            YamlMapping mapping => LinkMapping(mapping, depth + 1),
            YamlSequence list => new YamlSequence(list.Span, Array.ConvertAll(list.Items, item => Link(item, depth + 1)), list.IsFlow),
            YamlScalar { Link: ScalarLink.Alias } alias => Resolve(alias, depth),
            _ => node,
        };
        if (node.Anchor is { } closed) _anchors[closed] ??= linked;
        return linked;
    }

    private YamlNode Resolve(YamlScalar alias, int depth)
    {
        if (!_anchors.TryGetValue(alias.Value, out var target))
        {
            // The anchor may stand on a line that recovery gave up.
            if (!isDamaged) Report(Mistakes.UndefinedAlias(alias));
        }
        else if (target is null) Report(Mistakes.AliasOfItself(alias));
        else if (depth + target.Height > Limits.NestingLevels) ReportLimit(Mistakes.TooDeep(alias.Span));
        else if (_nodes + target.Size - 1 > Limits.Nodes) ReportLimit(Mistakes.TooManyNodes(alias.Span));
        else
        {
            _nodes += target.Size - 1;
            return target;
        }
        return new YamlScalar(alias.Span, "", ScalarKind.Null, ScalarStyle.Plain);
    }

    private YamlMapping LinkMapping(YamlMapping mapping, int depth)
    {
        var entries = new List<YamlEntry>(mapping.Entries.Length);
        var names = new Dictionary<string, YamlScalar>(mapping.Entries.Length);
        var merges = false;
        foreach (var written in mapping.Entries)
        {
            var key = LinkKey(written.Key, depth);
            var value = Link(written.Value, depth);
            if (key is null) continue;
            if (key.Link == ScalarLink.Merge)
            {
                MergeKeys.Add(key.Span);
                merges = true;
                if (!IsMergeable(value, written.Value)) Report(Mistakes.Merge(written.Value.Span.Length > 0 ? written.Value.Span : key.Span));
            }
            if (names.TryAdd(key.Value, key)) entries.Add(new(key, value, written.End));
            else Report(Mistakes.Duplicate(key, names[key.Value]));
        }
        return new(mapping.Span, merges ? Merge(entries, names) : [.. entries], mapping.IsFlow, hasUniqueNames: true);
    }

    private YamlScalar? LinkKey(YamlScalar written, int depth)
    {
        var key = Link(written, depth);
        if (written.Link != ScalarLink.Alias) return written;
        if (key is not YamlScalar) Report(Mistakes.ComplexKey(written.Span));
        return key is YamlScalar { IsNull: false } name ? new(written.Span, name.Value, name.Kind, ScalarStyle.Plain) : null;
    }

    private static bool IsMergeable(YamlNode value, YamlNode written) => value switch
    {
        YamlMapping => true,
        YamlSequence list => Array.TrueForAll(list.Items, item => item is YamlMapping || item.IsNull),
        // An alias that could not be resolved has its own problem.
        _ => written is YamlScalar { Link: ScalarLink.Alias } && value.Span == written.Span,
    };

    /// <summary>A mapping's own entries win over merged ones, and an earlier source over a later one.</summary>
    private static YamlEntry[] Merge(List<YamlEntry> entries, Dictionary<string, YamlScalar> names)
    {
        var merged = new List<YamlEntry>();
        foreach (var entry in entries)
        {
            if (entry.Key.Link != ScalarLink.Merge)
            {
                merged.Add(entry);
                continue;
            }
            foreach (var source in entry.Value is YamlSequence list ? list.Items : [entry.Value])
            {
                foreach (var inherited in (source as YamlMapping)?.Entries ?? [])
                {
                    if (names.TryAdd(inherited.Name, inherited.Key)) merged.Add(inherited);
                }
            }
        }
        return [.. merged];
    }

    private void ReportLimit(SyntaxProblem problem)
    {
        if (!_isOverLimit) Report(problem);
        _isOverLimit = true;
    }

    private void Report(SyntaxProblem problem)
    {
        if (problems.Count < ParseState.MostProblems) problems.Add(problem);
    }
}
