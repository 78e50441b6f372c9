using System.Runtime.InteropServices;
using ContextEngine.Manifests.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using EventStyle = YamlDotNet.Core.ScalarStyle;

namespace ContextEngine.Manifests.Syntax;

/// <summary>
/// Builds nodes from YamlDotNet's events for a range of the text. On an error it returns null and rolls back the parse state.
/// It does not resolve aliases, merges or duplicates, so the result depends only on the text in the range.
/// </summary>
internal sealed class YamlReader(ParseState state)
{
    private const int InFlow = int.MinValue;

    private readonly string _text = state.Text;
    private readonly List<YamlEntry> _entries = [];
    private readonly List<YamlNode> _items = [];
    private Parser _parser = null!;
    private AnchorHidingScanner? _anchors;
    private TextSpan _range;
    private int _commentsFrom;

    /// <summary>Why the last read failed. The position is only a hint, since the parser often detects an error well after its cause.</summary>
    public SyntaxError LastError { get; private set; } = null!;

    /// <param name="range">What to read. A block collection starts with its indentation.</param>
    /// <param name="depth">The number of collections around it.</param>
    /// <param name="patched">A fixed copy of the range's text to read instead. Offsets must match, so it may grow only at its end.</param>
    public YamlNode? Read(TextSpan range, int depth, string? patched = null) => Read(range, depth, patched, _ => true);

    /// <summary>Reads a range that must be a block mapping, or a block list.</summary>
    public T? ReadBlock<T>(TextSpan range, int depth, string? patched)
        where T : YamlCollection => (T?)Read(range, depth, patched, node => node is T { IsFlow: false });

    private YamlNode? Read(TextSpan range, int depth, string? patched, Func<YamlNode, bool> isExpected)
    {
        var errorCount = state.Errors.Count;
        var comments = state.Comments.Count;
        var nodes = state.Nodes;
        _range = range;
        _commentsFrom = range.Start;
        patched = BlankLines.Emptied(patched ?? _text.AsSpan(range.Start, range.Length)) ?? patched;
        var scanner = new Scanner(patched is null ? new RangeReader(_text, range) : new StringReader(patched));
        _anchors = _text.AsSpan(range.Start, range.Length).Contains('&') ? new(scanner, _text, range.Start) : null;
        _parser = new Parser((IScanner?)_anchors ?? scanner);
        try
        {
            if (ReadDocument(depth) is var node && isExpected(node))
                return node;
            LastError = DocumentErrors.InvalidYaml(range.Start, null);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // On bad input YamlDotNet also throws InvalidOperationException, ArgumentException and others, without a position.
            LastError = error switch
            {
                ReadException rejected => rejected.Error,
                YamlException yaml
                    when yaml.Message.Contains("expected ','", StringComparison.Ordinal) && StartsLineWithColon(Offset(yaml.Start)) =>
                    LineErrors.ColonBelowKey(Offset(yaml.Start)),
                YamlException yaml => DocumentErrors.InvalidYaml(Offset(yaml.Start), yaml.Message),
                _ => DocumentErrors.InvalidYaml(_commentsFrom, null),
            };
        }
        state.Errors.RemoveRange(errorCount, state.Errors.Count - errorCount);
        state.Comments.RemoveRange(comments, state.Comments.Count - comments);
        if (state.Nodes <= Limits.MaxNodes)
            state.Nodes = nodes;
        _entries.Clear();
        _items.Clear();
        return null;
    }

    private YamlNode ReadDocument(int depth)
    {
        Next();
        YamlNode root = YamlScalar.Missing(_range.Start);
        if (Next() is DocumentStart)
        {
            root = ReadNode(Next(), depth, indent: -1);
            if (Next() is not DocumentEnd || Next() is not StreamEnd)
                throw ErrorAt(Offset(_parser.Current!.Start));
        }
        state.FindComments(_commentsFrom, _range.End);
        return root;
    }

    private bool StartsLineWithColon(int at) =>
        _text.AsSpan(at) is [':', ..] && Lexical.SkipSpaces(_text, Lexical.LineStart(_text, at)) == at;

    private ParsingEvent Next() => _parser.MoveNext() ? _parser.Current! : throw ErrorAt(_range.End);

    private int Offset(in Mark mark) => (int)Math.Min(_range.Start + mark.Index, _range.End);

    private YamlNode ReadNode(ParsingEvent first, int depth, int indent)
    {
        var start = Offset(first.Start);
        if (++state.Nodes > Limits.MaxNodes)
            throw new ReadException(DocumentErrors.TooManyNodes(new(start, start)));
        if (first is AnchorAlias alias)
        {
            var span = new TextSpan(start, Offset(first.End));
            return new YamlScalar(span, alias.Value.Value, ScalarKind.Text, ScalarStyle.Plain) { Link = ScalarLink.Alias };
        }
        if (first is not NodeEvent node)
            throw ErrorAt(start);

        var anchor = node.Anchor.IsEmpty ? _anchors?.AnchorBefore(node.Start) : node.Anchor.Value;
        if (!node.Anchor.IsEmpty || !node.Tag.IsEmpty)
            start = SkipProperties(node, start);
        if (node is Scalar scalar)
            return CheckContinuation(ReadScalar(scalar, start, anchor, indent), indent);

        if (depth >= Limits.MaxNestingLevels)
            throw new ReadException(DocumentErrors.TooDeep(new(start, Math.Min(start + 1, _range.End))));
        YamlCollection collection = node is MappingStart mapping
            ? ReadMapping(start, anchor, mapping.Style == MappingStyle.Flow, indent == InFlow, depth + 1)
            : ReadSequence(start, anchor, ((SequenceStart)node).Style == SequenceStyle.Flow, depth + 1);
        return collection.IsFlow ? CheckContinuation(collection, indent) : collection;
    }

    private int SkipProperties(NodeEvent node, int start)
    {
        var at = start;
        for (var count = (node.Anchor.IsEmpty ? 0 : 1) + (node.Tag.IsEmpty ? 0 : 1); count > 0; count--)
        {
            while (at < _range.End && !Lexical.IsBlank(_text, at))
                at++;
            at = Lexical.SkipTrivia(_text.AsSpan(0, _range.End), at);
        }
        if (node is Scalar && at >= Offset(node.End))
            at = Lexical.TrimEnd(_text, start, Offset(node.End));
        if (node.Tag.IsEmpty)
            return at;

        var tag = node.Tag.Value;
        var matches = node is Scalar scalar
            ? CoreSchema.KindOf(scalar.Value, tag) is not null
            : tag == "!" || tag == CoreSchema.TagPrefix + (node is MappingStart ? "map" : "seq");
        if (!matches)
            state.Report(ValueErrors.InvalidTag(new(start, Lexical.PlainEnd(_text.AsSpan(0, at), start)), tag));
        return at;
    }

    private YamlScalar ReadScalar(Scalar scalar, int start, string? anchor, int indent)
    {
        var style = scalar.Style switch
        {
            EventStyle.SingleQuoted => ScalarStyle.SingleQuoted,
            EventStyle.DoubleQuoted => ScalarStyle.DoubleQuoted,
            EventStyle.Literal => ScalarStyle.Literal,
            EventStyle.Folded => ScalarStyle.Folded,
            _ => ScalarStyle.Plain,
        };
        var isBlock = style is ScalarStyle.Literal or ScalarStyle.Folded;
        var value = state.Intern(SanitizedText.Restore(isBlock ? BlockScalar.Read(state, start, indent) : scalar.Value));
        var span = new TextSpan(start, Lexical.TrimEnd(_text, start, Offset(scalar.End)));
        if (span.Length > 0)
        {
            state.FindComments(_commentsFrom, isBlock ? Lexical.LineEnd(_text, start) : start);
            _commentsFrom = span.End;
        }
        var kind = KindOf(scalar, value, style);
        return new(span, value, kind, style) { Anchor = anchor, Map = ScalarMap.Of(_text.AsSpan(start, span.Length), value, style) };
    }

    private static ScalarKind KindOf(Scalar scalar, string value, ScalarStyle style)
    {
        if (!scalar.Tag.IsEmpty)
            return CoreSchema.KindOf(value, scalar.Tag.Value) ?? ScalarKind.Text;
        return style == ScalarStyle.Plain ? CoreSchema.KindOf(value) : ScalarKind.Text;
    }

    private YamlMapping ReadMapping(int start, string? anchor, bool isFlow, bool isItemOfFlow, int depth)
    {
        var next = Next();

        // The mapping in `[a: 1]` has no braces, and YamlDotNet gives it no position.
        var hasBraces = isFlow && !(isItemOfFlow && start == _range.Start);
        if (isFlow && !hasBraces)
            start = Offset(next.Start);

        var first = _entries.Count;
        var end = start;
        for (var indent = isFlow ? InFlow : ColumnOf(start); next is not MappingEnd; next = Next())
        {
            var key = ReadNode(next, depth, indent);
            if (!isFlow)
                CheckKey(key, previousEnd: end > start && next.Start.Column != indent + 1 ? end : -1);
            var value = ReadNode(Next(), depth, indent);
            // YamlDotNet puts the missing value of a `? key` at the start of the next entry.
            if (!isFlow && value is { Span.Length: 0, Anchor: null } && Lexical.SkipTrivia(_text, key.Span.End) >= value.Span.Start)
                value = YamlScalar.Missing(key.Span.End);
            if (key is not YamlScalar name)
            {
                state.Report(DocumentErrors.ComplexKey(key.Span));
                continue;
            }
            if (name is { Value: "<<", Style: ScalarStyle.Plain, Link: ScalarLink.None })
                name = new(name.Span, name.Value, name.Kind, name.Style) { Link = ScalarLink.Merge };
            if (!isFlow && IsEntryWithoutSpace(name, value))
                throw ErrorAt(value.Span.Start);
            if (isFlow && name.Style == ScalarStyle.Plain && value is { Span.Length: 0, Anchor: null })
                (name, value) = SplitFlowEntry(name, value);
            end = Math.Max(key.Span.End, value.Span.End);
            _entries.Add(new(name, value, end));
        }
        return new(new(start, hasBraces ? FlowEnd(next) : end), Pop(_entries, first), isFlow) { Anchor = anchor };
    }

    private YamlSequence ReadSequence(int start, string? anchor, bool isFlow, int depth)
    {
        if (!isFlow && start > _range.Start && _text[start - 1] == '\t')
            state.Report(LineErrors.TabBeforeItem(new(start - 1, start)));
        var first = _items.Count;
        var end = start;
        var next = Next();
        for (var indent = isFlow ? InFlow : ColumnOf(start); next is not SequenceEnd; next = Next())
        {
            var item = ReadNode(next, depth, indent);
            _items.Add(item);
            end = item.Span.End;
        }
        return new(new(start, isFlow ? FlowEnd(next) : end), Pop(_items, first), isFlow) { Anchor = anchor };
    }

    private int FlowEnd(ParsingEvent closer) => Math.Min(Offset(closer.Start) + 1, _range.End);

    private int ColumnOf(int at) => at - Math.Max(Lexical.LineStart(_text, at), _range.Start);

    private static T[] Pop<T>(List<T> stack, int first)
    {
        var top = CollectionsMarshal.AsSpan(stack)[first..].ToArray();
        stack.RemoveRange(first, top.Length);
        return top;
    }

    /// <summary>
    /// Splits a flow mapping key that contains a colon. YamlDotNet reads <c>{name:}</c> as the key <c>name:</c>, contrary to the standard.
    /// It correctly reads <c>{client:KVS}</c> as one key too, which is reported as a missing space.
    /// </summary>
    private (YamlScalar Key, YamlNode Value) SplitFlowEntry(YamlScalar key, YamlNode value)
    {
        var text = key.Value;
        var span = key.Span;
        if (key.Map is not null || key.NeedsLinking || _text.AsSpan(Lexical.SkipSpaces(_text, span.End)) is [':', ..])
            return (key, value);
        var colon = text is [_, .., ':'] ? text.Length - 1 : Lexical.ColonAfterName(text, 0);
        if (colon < 0)
            return (key, YamlScalar.Missing(span.End));

        var name = text[..colon].TrimEnd();
        var rest = text[(colon + 1)..];
        var mark = new TextSpan(colon, colon + 1).Shift(span.Start);
        if (rest.Length > 0)
            state.Report(LineErrors.WrongSeparator(mark, name, text[colon..(colon + 1)], rest));
        return (YamlScalar.Plain(span.Start, name), YamlScalar.Plain(mark.End, rest));
    }

    /// <summary>
    /// Rejects bad keys that YamlDotNet accepts: one that starts with a full-width space or follows a tab, an empty one, and an alias
    /// in a position where no key is allowed.
    /// </summary>
    private void CheckKey(YamlNode key, int previousEnd)
    {
        var (start, end) = key.Span;
        if (
            start == end
            || Lexical.IsNonAsciiSpace(_text[start])
            || (start > _range.Start && _text[start - 1] == '\t')
            || (previousEnd >= 0 && Lexical.LineEnd(_text, previousEnd) > start)
            || (key is YamlScalar { Link: ScalarLink.Alias } && !Lexical.IsBlank(_text, end))
        )
            throw ErrorAt(start);
    }

    /// <summary>Detects a lone <c>client:KVS</c> under a block. It is a valid YAML string, but the author clearly meant a mapping.</summary>
    private bool IsEntryWithoutSpace(YamlScalar key, YamlNode value) =>
        value is YamlScalar { Style: ScalarStyle.Plain, Kind: ScalarKind.Text }
        && key.Value is ['_', ..] or "map" or "headers"
        && Lexical.LineEnd(_text, key.Span.End) < value.Span.Start
        && Lexical.ColonAfterName(_text, value.Span.Start) >= 0;

    /// <summary>
    /// Requires the continuation lines of a quoted or bracketed value to be indented, as YAML 1.2 does and YamlDotNet does not.
    /// Otherwise two stray quotes would silently turn all keys between them into one string.
    /// </summary>
    private YamlNode CheckContinuation(YamlNode node, int indent)
    {
        if (indent < 0 || node is YamlScalar { Style: ScalarStyle.Literal or ScalarStyle.Folded })
            return node;
        var text = _text.AsSpan(0, node.Span.End);
        for (var line = Lexical.LineEnd(text, node.Span.Start) + 1; line < text.Length; line = Lexical.LineEnd(text, line) + 1)
        {
            var content = Lexical.SkipSpaces(text, line);
            var spaces = text[line..].IndexOfAnyExcept(' ');
            var isTabInBrackets = node is YamlCollection && line + spaces < content;
            if (spaces <= indent && !isTabInBrackets && text[content..] is not ([] or ['\r' or '\n' or '#' or ']' or '}', ..]))
                throw ErrorAt(content);
        }
        return node;
    }

    private static ReadException ErrorAt(int at) => new(DocumentErrors.InvalidYaml(at, null));

    private sealed class ReadException(SyntaxError error) : Exception(error.Message)
    {
        public SyntaxError Error { get; } = error;
    }
}
