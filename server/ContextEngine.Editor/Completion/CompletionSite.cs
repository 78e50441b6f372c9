using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Completion;

/// <summary>The key, block and property around the cursor. Earlier lines are read from the syntax tree, and the current line from the text.</summary>
internal sealed class CompletionSite
{
    private CompletionSite(ManifestSet set, Manifest manifest, int offset, List<string> path)
    {
        Set = set;
        Manifest = manifest;
        Offset = offset;
        Key = manifest.Root;
        var depth = 0;
        for (; depth < path.Count && path[depth] is not ['_', ..]; depth++)
        {
            Parent = Key;
            Key = Key?.Child(path[depth]);
        }
        if (depth == path.Count)
            return;
        BlockName = path[depth];
        InBlock = path[(depth + 1)..];
    }

    public ManifestSet Set { get; }

    public Manifest Manifest { get; }

    public int Offset { get; }

    /// <summary>The key around the cursor, or null if its line could not be parsed.</summary>
    public Key? Key { get; }

    public Key? Parent { get; }

    /// <summary>The name of the block around the cursor. It may be an unknown name.</summary>
    public string? BlockName { get; }

    /// <summary>The names between the block and the cursor: a property, and perhaps its fields.</summary>
    public List<string> InBlock { get; } = [];

    public BlockKind? BlockKind => BlockName is null ? null : Manifest.Dialect.BlockNamed(BlockName);

    public PropertyDefinition? Property =>
        BlockKind is { } kind && InBlock is [var name, ..] ? Manifest.Dialect.PropertyNamed(kind, name) : null;

    /// <summary>The block around the cursor, as the key itself declares it.</summary>
    public Block? Own => BlockKind is { } kind ? Key?.OwnBlock(kind) : null;

    /// <summary>The block around the cursor, including inherited properties. While it is empty, this is the parent's block.</summary>
    public Block? Effective
    {
        get
        {
            if (Own is { Entry.Value: YamlMapping } own)
                return own;
            return BlockKind is { } kind ? Parent?.EffectiveBlock(kind) : null;
        }
    }

    /// <summary>Whether an entry's name is expected at the cursor, rather than its value.</summary>
    public bool AtName { get; private init; }

    public bool InFlow { get; private init; }

    /// <summary>Whether the cursor is in a list or on a continuation line of a string. Only placeholders are completed there.</summary>
    public bool InData { get; private init; }

    /// <summary>Where the scalar at the cursor starts on this line, including its opening quote.</summary>
    public int ScalarStart { get; private init; }

    public ScalarStyle Style { get; private init; }

    /// <summary>The part of the scalar before the cursor.</summary>
    public ReadOnlySpan<char> Typed => Manifest.Text[new(WordStart, Offset)];

    /// <summary>The whole word at the cursor, including the part after it.</summary>
    public TextSpan Word
    {
        get
        {
            var text = Manifest.Text.Content;
            var end = Offset;
            while (end < text.Length && (char.IsLetterOrDigit(text[end]) || text[end] is '_' or '-'))
                end++;
            return new(WordStart, end);
        }
    }

    private int WordStart => ScalarStart + (!InData && Style != ScalarStyle.Plain ? 1 : 0);

    /// <summary>The context at an offset, or null where nothing can be completed, as in a comment.</summary>
    public static CompletionSite? At(ManifestSet set, Manifest manifest, int offset)
    {
        var text = manifest.Text.Content.AsSpan(0, offset);
        var lineStart = Math.Max(Lexical.LineStart(text, offset), text is ['\uFEFF', ..] ? 1 : 0);
        var content = Lexical.SkipSpaces(text, lineStart);
        // A list need not be indented below its key.
        var above = EntriesAbove(manifest.Syntax, lineStart, content - lineStart + (text[content..] is ['-', ' ', ..] ? 1 : 0));
        var path = above.ConvertAll(entry => entry.Name);
        var outer = above is [.., var last] ? last.Value : manifest.Syntax.Root;

        if (outer is YamlScalar { IsNull: false } scalar && scalar.Span.Start < lineStart && !IsHalfTypedName(manifest.Text, above[^1]))
            return new(set, manifest, offset, path)
            {
                InData = true,
                ScalarStart = content,
                Style = scalar.Style,
            };

        var scan = new LineScanner(path, outer is YamlCollection { IsFlow: true } && outer.Span.Start < lineStart);
        if (scan.Read(text, content) is not { } start)
            return null;
        return new(set, manifest, offset, path)
        {
            AtName = scan.AtName,
            InFlow = scan.InFlow,
            InData = scan.InList || outer is YamlSequence,
            ScalarStart = start,
            Style = text[start..] switch
            {
                ['"', ..] => ScalarStyle.DoubleQuoted,
                ['\'', ..] => ScalarStyle.SingleQuoted,
                _ => ScalarStyle.Plain,
            },
        };
    }

    /// <summary>Whether the entry's value is probably a name without its colon yet, which YAML parses as a string.</summary>
    private static bool IsHalfTypedName(SourceText text, YamlEntry entry) =>
        entry.Value is YamlScalar { Style: ScalarStyle.Plain } && text.LineOf(entry.Value.Span.Start) > text.LineOf(entry.Key.Span.Start);

    /// <summary>The entries that enclose a line with this indentation, outermost first.</summary>
    private static List<YamlEntry> EntriesAbove(SyntaxTree tree, int lineStart, int indent)
    {
        var path = new List<YamlEntry>();
        var mapping = tree.Root;
        while (mapping is not null && WrittenEntries.LastAtOrBefore(tree, mapping, lineStart - 1) is { } entry)
        {
            if (mapping.IsFlow ? entry.End < lineStart : Layout.ColumnOf(tree.Text, entry.Key.Span.Start) >= indent)
                break;
            path.Add(entry);
            mapping = WrittenEntries.MappingOf(entry);
        }
        return path;
    }
}
