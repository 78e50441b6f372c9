using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>
/// Parses a range that YamlDotNet rejects. It splits the range into entries by indentation, parses each on its own, and recurses into
/// those that fail until it finds the broken line. The result for an entry therefore depends only on that entry's lines.
/// </summary>
internal sealed class ErrorRecovery(ParseState state, YamlReader reader, IndentedLines lines)
{
    private readonly string _text = state.Text;
    private readonly LineRecovery _lineRecovery = new(state, reader);

    public YamlNode ReadRoot()
    {
        state.FindComments(state.Start, lines.StartOf(0));
        if (lines.Count == 0)
            return YamlMapping.Empty;
        var hasKeys = lines.AreKeys(0, lines.Count) || !(lines.IsItem(0) || lines.Starts(0, '[') || lines.Starts(0, '{'));
        return hasKeys
            ? ReadMapping(0, lines.Count, 0, lines.BlockIndent(0, lines.Count, parentIndent: -1))
            : ReadBody(0, lines.Count, 0, parentIndent: -1);
    }

    /// <summary>Reads the lines from <paramref name="from"/> up to <paramref name="to"/> as the entries of one mapping.</summary>
    public YamlMapping ReadMapping(int from, int to, int depth, int indent)
    {
        var entries = new List<YamlEntry>();
        var isMisaligned = false;
        for (int head = from, last = indent, next; head < to && !state.HasReachedLimit; last = lines[head].Indent, head = next)
        {
            next = lines.EntryEnd(head, to, indent);
            isMisaligned |= lines[head].Indent != indent;
            if (lines[head].HasInvalidIndent)
                Reindent(head, indent);
            else if (lines[head].Indent != indent && lines[head].Indent != last && !lines.IsItem(head))
                state.Report(LineErrors.Misaligned(lines[head], indent, canMove: next == head + 1));

            if (lines[head].Content == lines[head].End || lines.Starts(head, '#'))
                state.FindComments(lines[head].Content, lines.StartOf(next));
            else
                isMisaligned |= ReadEntry(head, next, depth, entries);
        }
        var start = lines[from].Content;
        return new(new(start, entries.Count > 0 ? entries[^1].End : start), [.. entries], false) { IsMisaligned = isMisaligned };
    }

    /// <summary>Reads one entry. Returns whether over-indented lines under it were added as its siblings.</summary>
    private bool ReadEntry(int head, int to, int depth, List<YamlEntry> entries)
    {
        var hasBody = head + 1 < to;
        if (hasBody && lines.HasOnlyProperties(head))
            state.Report(LineErrors.UnindentedProperties(TextOf(head, head + 1)));
        var hasNoInlineValue = hasBody && lines.IsKeyWithoutInlineValue(head);
        if (!(hasNoInlineValue && lines.IsKey(head + 1) && IsKnownToFail(head, to)) && Read<YamlMapping>(head, to, depth) is { } whole)
        {
            entries.AddRange(whole.Entries);
            return false;
        }

        var readError = reader.LastError;
        if (hasBody && IsCompleteAlone(head) && Read<YamlMapping>(head, head + 1, depth) is { Entries: [var entry] })
        {
            if (!hasNoInlineValue)
                return ReadOverIndented(entry, head, to, depth, entries);
            entries.Add(WithValue(entry, ReadBody(head + 1, to, depth + 1, lines[head].Indent, readError)));
            return false;
        }

        // The lines under a key with no colon or an invalid name are still that key's value.
        var ownEnd = hasBody && (hasNoInlineValue || !lines.IsKey(head)) && !lines.IsItem(head) && lines.IsKey(head + 1) ? head + 1 : to;
        var kept = ReindentBody(head + 1, ownEnd)
            ? _lineRecovery.KeepKey(lines[head])
            : _lineRecovery.ReadEntry(TextOf(head, ownEnd), depth, readError);
        state.FindComments(lines[ownEnd - 1].End, lines.StartOf(ownEnd));
        if (kept is { } named)
            entries.Add(ownEnd < to ? WithValue(named, ReadBody(ownEnd, to, depth + 1, lines[head].Indent)) : named);
        return false;
    }

    /// <summary>Whether the entry is known to contain an error. This avoids parsing a large entry again at each level of the recursion.</summary>
    private bool IsKnownToFail(int head, int to) =>
        (reader.LastError is { Span.Start: var at } && lines[head].Start <= at && at < lines.StartOf(to))
        || (lines.HasInvalidIndent && IndentedLines.Find(head, to, line => lines[line].HasInvalidIndent) >= 0);

    private bool IsCompleteAlone(int head)
    {
        var line = _text.AsSpan(0, lines[head].End);
        var colon = Lexical.KeyColon(line, lines[head].Content);
        return colon >= 0 && line[Lexical.SkipProperties(line, Lexical.SkipSpaces(line, colon + 1))..] is not ['|' or '>', ..];
    }

    private bool ReadOverIndented(YamlEntry entry, int head, int to, int depth, List<YamlEntry> entries)
    {
        var body = head + 1;
        var badLine = Math.Max(body, IndentedLines.Find(body, to, line => lines.IsKey(line) || lines[line].HasInvalidIndent));
        var isBlock = lines.Starts(badLine, '_') && lines[badLine].Indent > lines[head].Indent + 1;
        if (lines[badLine].HasInvalidIndent)
            Reindent(badLine, lines[head].Indent);
        else if (lines.Starts(badLine, ':') && lines.IsContinuation(badLine))
            state.Report(LineErrors.EmptyKey(TextOf(badLine, badLine + 1)));
        else if (lines.IsContinuation(badLine))
            state.Report(LineErrors.KeyExpected(TextOf(badLine, badLine + 1)));
        else
            state.Report(LineErrors.UnderValue(lines[badLine], entry.Name, isBlock, lines[head].Indent, canMove: to == body + 1));

        var under = lines.IsKey(body) && depth + 1 < Limits.MaxNestingLevels ? ReadMapping(body, to, depth + 1, lines[body].Indent) : null;
        entries.Add(isBlock && under is not null ? WithValue(entry, under) : entry);
        if (!isBlock && under is not null)
            entries.AddRange(under.Entries);
        return !isBlock;
    }

    private YamlNode ReadBody(int from, int to, int depth, int parentIndent, SyntaxError? readError = null)
    {
        var start = lines[from].Content;
        var isList = lines.IsItem(from);
        if (isList || lines.AreKeys(from, to))
        {
            if (depth < Limits.MaxNestingLevels)
                return isList ? ReadList(from, to, depth) : ReadMapping(from, to, depth, lines.BlockIndent(from, to, parentIndent));
            state.Report(DocumentErrors.TooDeep(new(start, Math.Min(start + 1, lines[from].End))));
            return YamlScalar.Missing(start);
        }
        var value = ReindentBody(from, to)
            ? YamlScalar.Missing(start)
            : _lineRecovery.ReadValue(TextOf(from, to), depth, readError ?? reader.LastError);
        state.FindComments(lines[to - 1].End, lines.StartOf(to));
        return value;
    }

    private YamlSequence ReadList(int from, int to, int depth)
    {
        var items = new List<YamlNode>();
        var indent = lines[from].Indent;
        for (int head = from, next; head < to && !state.HasReachedLimit; head = next)
        {
            var own = lines[head].Indent;
            var isItem = lines.IsItem(head);
            next = IndentedLines.Find(head + 1, to, line =>
                isItem ? lines[line].Indent <= Math.Max(own, indent) && !lines.IsContinuation(line) : lines.IsItem(line)
            );
            if (next < 0)
                next = to;
            if (lines[head].HasInvalidIndent)
                Reindent(head, indent);
            else if (!isItem)
                state.Report(LineErrors.KeyAmongItems(TextOf(head, head + 1)));
            else if (own != indent)
                state.Report(LineErrors.Misaligned(lines[head], indent, canMove: next == head + 1));

            if (!isItem)
                continue;
            if (Read<YamlSequence>(head, next, depth) is { } list)
                items.AddRange(list.Items);
            else
                items.Add(ReadItem(head, next, depth + 1));
        }
        var start = lines[from].Content;
        return new(new(start, items.Count > 0 ? items[^1].Span.End : start), [.. items], false);
    }

    private YamlNode ReadItem(int head, int to, int depth)
    {
        if (depth < Limits.MaxNestingLevels && lines.TryEnterItem(head))
            return ReadMapping(head, to, depth, lines[head].Indent);
        var value = new TextSpan(lines[head].Content + 1, lines[to - 1].End);
        return ReindentBody(head + 1, to) ? YamlScalar.Missing(value.Start) : _lineRecovery.ReadValue(value, depth, reader.LastError);
    }

    private T? Read<T>(int from, int to, int depth)
        where T : YamlCollection
    {
        var start = lines[from].HasInvalidIndent ? lines[from].Content : lines[from].Start;
        var trivia = new TextSpan(lines[to - 1].End, lines.StartOf(to));
        var node = ReadUpTo(trivia.End);

        // YamlDotNet rejects some blank and comment lines that YAML allows, such as those that start with a tab.
        if (node is null && PlainTriviaEnd(trivia) is var plainEnd && plainEnd < trivia.End)
        {
            node = ReadUpTo(plainEnd);
            if (node is not null)
                state.FindComments(plainEnd, trivia.End);
        }
        if (node is not null)
            state.Nodes--;
        return node;

        T? ReadUpTo(int end) =>
            reader.ReadBlock<T>(
                new(start, end),
                depth,
                _text.AsSpan(start..lines[from].Content).Contains('-')
                    ? new string(' ', lines[from].Indent) + _text[lines[from].Content..end]
                    : null
            );
    }

    /// <summary>The start of the first line in the trivia that is blank but not empty, or is indented with a tab.</summary>
    private int PlainTriviaEnd(TextSpan trivia)
    {
        for (var line = trivia.Start + 1; line < trivia.End; line = Lexical.LineEnd(_text, line) + 1)
        {
            var content = Lexical.SkipSpaces(_text, line);
            if (content > line && (Lexical.IsBlank(_text, content) || _text.AsSpan(line..content).Contains('\t')))
                return line;
        }
        return trivia.End;
    }

    private TextSpan TextOf(int from, int to) => new(lines[from].Content, lines[to - 1].End);

    private static YamlEntry WithValue(YamlEntry entry, YamlNode body) =>
        new(
            entry.Key,
            body switch
            {
                _ when entry.Value.Anchor is null => body,
                YamlMapping map => new YamlMapping(map.Span, map.Entries, map.IsFlow)
                {
                    Anchor = entry.Value.Anchor,
                    IsMisaligned = map.IsMisaligned,
                },
                YamlSequence list => new YamlSequence(list.Span, list.Items, list.IsFlow) { Anchor = entry.Value.Anchor },
                _ => body,
            },
            body.Span.End
        );

    private bool ReindentBody(int from, int to)
    {
        var before = state.IndentFixes.Count;
        for (var line = from; line < to; line++)
        {
            if (lines[line].HasInvalidIndent)
                Reindent(line, lines[line].Indent);
        }
        return state.IndentFixes.Count > before;
    }

    private void Reindent(int line, int indent)
    {
        if (state.IndentFixes is [.., var last] && last.Span.Start >= lines[line].Start)
            return;
        var isBlank = lines[line].Content == lines[line].End;
        state.IndentFixes.Add(new(new(lines[line].Start, lines[line].Content), new string(' ', isBlank ? 0 : Math.Min(indent, 256))));
    }
}
