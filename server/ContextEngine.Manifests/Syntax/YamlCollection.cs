using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>Totals for a collection's subtree, computed once so that they can be read without visiting the children.</summary>
internal readonly record struct SubtreeInfo(int Size, short Height, bool NeedsLinking, bool HasDuplicates = false)
{
    public static SubtreeInfo Empty => new(1, 1, false);

    public SubtreeInfo With(YamlNode child) =>
        new(
            Math.Min(Size + child.Size, Limits.MaxNodes + 1),
            (short)Math.Max(Height, child.Height + 1),
            NeedsLinking || child.NeedsLinking
        );
}

internal abstract class YamlCollection(TextSpan span, object content, SubtreeInfo subtree, bool isFlow) : YamlNode(span)
{
    // The array of children. After a shift it is a pending shift instead, which is applied when the children are first read.
    private object _content = content;

    public bool IsFlow { get; } = isFlow;

    public sealed override int Size => Subtree.Size;

    public sealed override int Height => Subtree.Height;

    public sealed override bool NeedsLinking => Subtree.NeedsLinking || Anchor is not null;

    protected SubtreeInfo Subtree { get; } = subtree;

    /// <summary>A token that a node shares with its shifted copies. The nodes that <see cref="Linker"/> creates always get a new one.</summary>
    protected object Identity
    {
        get => field ??= new();
        init;
    }

    protected object Children => _content is PendingShift pending ? ApplyShift(pending) : _content;

    public sealed override bool IsSameContentAs(YamlNode other) => other is YamlCollection collection && collection.Identity == Identity;

    protected object ShiftedContent(int by) =>
        _content switch
        {
            PendingShift pending => new PendingShift(pending.Children, pending.By + by),
            var children => new PendingShift(children, by),
        };

    protected abstract object ShiftChildren(object children, int by);

    private object ApplyShift(PendingShift pending)
    {
        Interlocked.CompareExchange(ref _content, ShiftChildren(pending.Children, pending.By), pending);
        return _content;
    }

    private sealed record PendingShift(object Children, int By);
}

internal sealed class YamlSequence : YamlCollection
{
    public YamlSequence(TextSpan span, YamlNode[] items, bool isFlow)
        : base(span, items, SubtreeOf(items), isFlow) { }

    private YamlSequence(YamlSequence from, int by)
        : base(from.Span.Shift(by), from.ShiftedContent(by), from.Subtree, from.IsFlow) => Identity = from.Identity;

    public YamlNode[] Items => (YamlNode[])Children;

    public override YamlSequence Shift(int by) => by == 0 ? this : new(this, by) { Anchor = Anchor };

    protected override object ShiftChildren(object children, int by) => Array.ConvertAll((YamlNode[])children, item => item.Shift(by));

    private static SubtreeInfo SubtreeOf(YamlNode[] items)
    {
        var subtree = SubtreeInfo.Empty;
        foreach (var item in items)
            subtree = subtree.With(item);
        return subtree;
    }
}

/// <summary>A mapping whose names are unique, with the entries of <c><![CDATA[<<]]></c> already merged in.</summary>
internal sealed class YamlMapping : YamlCollection
{
    /// <param name="span">From the first key to the end of the last value, or from brace to brace.</param>
    /// <param name="entries">The entries.</param>
    /// <param name="isFlow">Whether it is written in braces.</param>
    /// <param name="hasUniqueNames">Skips the search for duplicates, if the caller knows that there are none.</param>
    public YamlMapping(TextSpan span, YamlEntry[] entries, bool isFlow, bool hasUniqueNames = false)
        : base(span, entries, SubtreeOf(entries, hasUniqueNames), isFlow) { }

    private YamlMapping(YamlMapping from, int by)
        : base(from.Span.Shift(by), from.ShiftedContent(by), from.Subtree, from.IsFlow) => Identity = from.Identity;

    public static YamlMapping Empty { get; } = new(default, [], false);

    public YamlEntry[] Entries => (YamlEntry[])Children;

    /// <summary>Whether two entries have the same name. This can be true only before linking.</summary>
    public bool HasDuplicates => Subtree.HasDuplicates;

    /// <summary>Whether error recovery collected the entries from lines with different indentation.</summary>
    public bool IsMisaligned { get; init; }

    public override YamlMapping Shift(int by) => by == 0 ? this : new(this, by) { Anchor = Anchor, IsMisaligned = IsMisaligned };

    protected override object ShiftChildren(object children, int by) => Array.ConvertAll((YamlEntry[])children, entry => entry.Shift(by));

    private static SubtreeInfo SubtreeOf(YamlEntry[] entries, bool hasUniqueNames)
    {
        var subtree = SubtreeInfo.Empty;
        foreach (var entry in entries)
            subtree = subtree.With(entry.Key).With(entry.Value);
        return hasUniqueNames || !RepeatsAName(entries) ? subtree : subtree with { NeedsLinking = true, HasDuplicates = true };
    }

    private static bool RepeatsAName(YamlEntry[] entries)
    {
        if (entries.Length > 16)
        {
            var names = new HashSet<string>(entries.Length);
            foreach (var entry in entries)
                names.Add(entry.Name);
            return names.Count < entries.Length;
        }
        for (var i = 1; i < entries.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                if (entries[i].Name == entries[j].Name)
                    return true;
            }
        }
        return false;
    }
}
