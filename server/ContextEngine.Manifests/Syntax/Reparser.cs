using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>
/// The incremental parser. It reparses only the entries that an edit touched, in the deepest mapping that contains the edit.
/// The result equals a full parse, because <see cref="ErrorRecovery"/> also parses each entry from its own lines only.
/// Offsets refer to the old text unless stated otherwise.
/// </summary>
internal sealed class Reparser
{
    private readonly UnlinkedDocument _old;
    private readonly ParseState _state;
    private readonly TextSpan _edit;
    private readonly int _growth;
    private TextSpan _reread;
    private bool _needsFullParse;

    private Reparser(UnlinkedDocument old, SanitizedText sanitized)
    {
        _old = old;
        _state = new ParseState(sanitized.Content, sanitized.Start);
        _growth = sanitized.Content.Length - old.Text.Length;
        var start = Math.Max(sanitized.Start, Lexical.LineStart(old.Text, old.Text.AsSpan().CommonPrefixLength(sanitized.Content)));
        _edit = new(start, old.Text.Length - CommonSuffixLength(old.Text.AsSpan(start), sanitized.Content.AsSpan(start)));
    }

    /// <summary>Updates a document to the new text. Returns null if a full parse is needed.</summary>
    public static UnlinkedDocument? Update(UnlinkedDocument old, SanitizedText sanitized)
    {
        if (!old.IsReusable || old.Text.StartsWith('\uFEFF') != (sanitized.Start > 0))
            return null;
        return old.Text == sanitized.Content ? old : new Reparser(old, sanitized).Update();
    }

    private UnlinkedDocument? Update()
    {
        var root = Update(_old.Root, new(_state.Start, _old.Text.Length), depth: 0);
        if (root is null || _needsFullParse || root.Size > Limits.MaxNodes)
            return null;

        var errors = _state.Errors;
        errors.AddRange(_old.Errors.Where(error => error.Span.Start < _reread.Start));
        if (_reread.End < _old.Text.Length)
            errors.AddRange(_old.Errors.Where(error => error.Span.Start >= _reread.End).Select(error => error.Shift(_growth)));
        return _state.HasReachedLimit || _state.IndentFixes.Count > 0 ? null : new(_state.Text, root, errors, UpdateComments(), true);
    }

    /// <param name="mapping">A mapping that contains the edit.</param>
    /// <param name="range">Its lines, with the blank lines and comments around them.</param>
    /// <param name="depth">The number of mappings around it.</param>
    private YamlMapping? Update(YamlMapping mapping, TextSpan range, int depth)
    {
        var first = mapping.Span.Start;
        if (mapping.IsFlow || mapping.IsMisaligned || Lexical.SkipTrivia(_old.Text, range.Start) != first || !StartsKeys(_old.Text, first))
            return null;

        var entries = mapping.Entries;
        var above = CountLinesBefore(entries, _edit.Start);
        var below = CountLinesBefore(entries, _edit.End);
        var indent = first - Math.Max(range.Start, Lexical.LineStart(_old.Text, first));
        while (below < entries.Length && !CanStopBefore(entries[below], indent))
            below++;
        var end = below < entries.Length ? LineOf(entries[below]) : range.End;
        if (above == 0)
            return Reread(mapping, range, new(range.Start, end), 0, below, indent, depth);

        var last = entries[above - 1];
        var head = LineOf(last);
        if (!IsHead(last, indent))
            return null;
        if (
            above == below
            && last.Value is YamlMapping child
            && Lexical.IsKeyWithoutInlineValue(_old.Text, head + indent)
            && Update(child, new(Lexical.LineEnd(_old.Text, head) + 1, end), depth + 1) is { } updated
        )
            return Splice(mapping, range, above - 1, [new(last.Key, updated, updated.Span.End)], below);

        // An entry above the edit need not be read again if nothing after its end can change it.
        var isUnaffected =
            last.End < _edit.Start
            && !EndsInBlockScalar(last.Value)
            && !_old.Errors.Exists(error => error.Span.Start >= head && error.Span.Start < LineAfter(entries, above, range));
        return (isUnaffected ? Reread(mapping, range, new(_edit.Start, end), above, below, indent, depth) : null)
            ?? Reread(mapping, range, new(head, end), above - 1, below, indent, depth);
    }

    /// <summary>Reads <paramref name="part"/> in place of the entries from <paramref name="from"/> up to <paramref name="to"/>.</summary>
    private YamlMapping? Reread(YamlMapping mapping, TextSpan range, TextSpan part, int from, int to, int indent, int depth)
    {
        var lines = new IndentedLines(_state.Text, new(part.Start, part.End + _growth));
        if (
            lines.HasInvalidIndent
            || IndentedLines.Find(0, lines.Count, line => lines[line].Indent < indent && !lines.IsContinuation(line)) >= 0
        )
            return null;
        if (lines.Count > 0 && (lines[0].Indent != indent || lines.IsItem(0) || lines.IsContinuation(0)))
            return null;
        if (from == 0)
        {
            var hasKey =
                to < mapping.Entries.Length
                || IndentedLines.Find(0, lines.Count, line => lines[line].Indent == indent && lines.IsKey(line)) >= 0;
            if (!hasKey || (lines.Count > 0 && !StartsKeys(_state.Text, lines[0].Content)))
                return null;
        }

        _reread = part;
        _state.FindComments(part.Start, lines.StartOf(0));
        var read =
            lines.Count == 0
                ? YamlMapping.Empty
                : new ErrorRecovery(_state, new YamlReader(_state), lines).ReadMapping(0, lines.Count, depth, indent);

        // With an odd indentation, recovery looks at the whole mapping to decide which lines are misaligned, so a full parse is needed.
        _needsFullParse |= indent % 2 == 1 && _state.Errors.Count + _old.Errors.Count > 0;
        return Splice(mapping, range, from, read.Entries, to, read.IsMisaligned);
    }

    private YamlMapping Splice(YamlMapping mapping, TextSpan range, int from, YamlEntry[] middle, int to, bool isMisaligned = false)
    {
        var old = mapping.Entries;
        if (from == old.Length && middle.Length == 0 && !isMisaligned)
            return mapping;
        var entries = new YamlEntry[from + middle.Length + old.Length - to];
        Array.Copy(old, entries, from);
        middle.CopyTo(entries, from);
        for (var i = to; i < old.Length; i++)
            entries[entries.Length - old.Length + i] = old[i].Shift(_growth);

        var start = Lexical.SkipTrivia(_state.Text, range.Start);
        var span = new TextSpan(start, entries.Length > 0 ? entries[^1].End : start);
        var isUnique = !mapping.HasDuplicates && middle.Length <= 8 && AreUnique(entries, from, from + middle.Length);
        return new(span, entries, false, isUnique) { Anchor = mapping.Anchor, IsMisaligned = isMisaligned };
    }

    private static bool AreUnique(YamlEntry[] entries, int from, int to)
    {
        for (var added = from; added < to; added++)
        {
            for (var i = 0; i < entries.Length; i++)
            {
                if (i != added && entries[i].Name == entries[added].Name)
                    return false;
            }
        }
        return true;
    }

    private List<TextSpan> UpdateComments()
    {
        var comments = new List<TextSpan>(_old.Comments.Count + _state.Comments.Count);
        var next = 0;
        for (; next < _old.Comments.Count && _old.Comments[next].Start < _reread.Start; next++)
            comments.Add(_old.Comments[next]);
        comments.AddRange(_state.Comments);
        for (; next < _old.Comments.Count; next++)
        {
            if (_old.Comments[next].Start >= _reread.End)
                comments.Add(_old.Comments[next].Shift(_growth));
        }
        return comments;
    }

    private int LineOf(YamlEntry entry) => Math.Max(_state.Start, Lexical.LineStart(_old.Text, entry.Key.Span.Start));

    private int LineAfter(YamlEntry[] entries, int index, TextSpan range) =>
        index < entries.Length ? LineOf(entries[index]) : range.End + 1;

    private int CountLinesBefore(YamlEntry[] entries, int offset)
    {
        int low = 0,
            high = entries.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (LineOf(entries[middle]) < offset)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }

    private bool IsHead(YamlEntry entry, int indent) =>
        Lexical.SkipSpaces(_old.Text, LineOf(entry)) == LineOf(entry) + indent && !Lexical.IsIndicator(_old.Text, LineOf(entry) + indent);

    /// <summary>Whether reparsing can stop before this entry: it starts a line with a key in both texts, so it cannot continue the entry above.</summary>
    private bool CanStopBefore(YamlEntry entry, int indent) =>
        IsHead(entry, indent)
        && Lexical.KeyColon(_old.Text, LineOf(entry) + indent) >= 0
        && LineOf(entry) + _growth is var moved
        && (moved == _state.Start || Lexical.IsBreak(_state.Text[moved - 1]));

    private static bool StartsKeys(string text, int at) =>
        at < text.Length && (Lexical.KeyColon(text, at) >= 0 || char.IsLetterOrDigit(text[at]) || text[at] == '_');

    /// <summary>Whether the node ends in a block scalar. Such a scalar can absorb the blank and comment lines after it.</summary>
    private static bool EndsInBlockScalar(YamlNode node) =>
        node switch
        {
            YamlMapping { Entries: [.., var last] } => EndsInBlockScalar(last.Value),
            YamlSequence { Items: [.., var last] } => EndsInBlockScalar(last),
            _ => node is YamlScalar { Style: ScalarStyle.Literal or ScalarStyle.Folded },
        };

    private static int CommonSuffixLength(ReadOnlySpan<char> left, ReadOnlySpan<char> right)
    {
        var length = 0;
        var maxLength = Math.Min(left.Length, right.Length);
        for (var step = 4096; step > 0; step /= 16)
        {
            while (length + step <= maxLength && left[^(length + step)..^length].SequenceEqual(right[^(length + step)..^length]))
                length += step;
        }
        return length;
    }
}
