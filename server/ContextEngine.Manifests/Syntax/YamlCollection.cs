using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>Totals for a collection's subtree, computed once so that they can be read without visiting the children.</summary>
internal readonly record struct Measure(int Size, short Height, bool NeedsLinking, bool HasDuplicates = false)
{
    public static Measure Empty => new(1, 1, false);

    public Measure With(YamlNode child) =>
        new(Math.Min(Size + child.Size, Limits.Nodes + 1), (short)Math.Max(Height, child.Height + 1), NeedsLinking || child.NeedsLinking);
}

internal abstract class YamlCollection(TextSpan span, object content, Measure measure, bool isFlow) : YamlNode(span)
{
    // The array of children. After a shift it is a pending shift instead, which is applied when the children are first read.
    private object _content = content;

    public bool IsFlow { get; } = isFlow;

    public sealed override int Size => Measure.Size;

    public sealed override int Height => Measure.Height;

    public sealed override bool NeedsLinking => Measure.NeedsLinking || Anchor is not null;

    protected Measure Measure { get; } = measure;

    /// <summary>A token that a node shares with its shifted copies. The nodes that <see cref="Linker"/> creates always get a new one.</summary>
    protected object Identity
    {
        get => field ??= new();
        init;
    }

    protected object Children => _content is Moved moved ? Settle(moved) : _content;

    public sealed override bool IsMovedTo(YamlNode other) => other is YamlCollection collection && collection.Identity == Identity;

    protected object MovedContent(int by) =>
        _content switch
        {
            Moved moved => new Moved(moved.Children, moved.By + by),
            var children => new Moved(children, by),
        };

    protected abstract object ShiftChildren(object children, int by);

    private object Settle(Moved moved)
    {
        Interlocked.CompareExchange(ref _content, ShiftChildren(moved.Children, moved.By), moved);
        return _content;
    }

    private sealed record Moved(object Children, int By);
}

internal sealed class YamlSequence : YamlCollection
{
    public YamlSequence(TextSpan span, YamlNode[] items, bool isFlow)
        : base(span, items, MeasureOf(items), isFlow) { }

    private YamlSequence(YamlSequence from, int by)
        : base(from.Span.Shift(by), from.MovedContent(by), from.Measure, from.IsFlow) => Identity = from.Identity;

    public YamlNode[] Items => (YamlNode[])Children;

    public override YamlSequence Shift(int by) => by == 0 ? this : new(this, by) { Anchor = Anchor };

    protected override object ShiftChildren(object children, int by) => Array.ConvertAll((YamlNode[])children, item => item.Shift(by));

    private static Measure MeasureOf(YamlNode[] items)
    {
        var measure = Measure.Empty;
        foreach (var item in items)
            measure = measure.With(item);
        return measure;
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
        : base(span, entries, MeasureOf(entries, hasUniqueNames), isFlow) { }

    private YamlMapping(YamlMapping from, int by)
        : base(from.Span.Shift(by), from.MovedContent(by), from.Measure, from.IsFlow) => Identity = from.Identity;

    public static YamlMapping Empty { get; } = new(default, [], false);

    public YamlEntry[] Entries => (YamlEntry[])Children;

    /// <summary>Whether two entries have the same name. This can be true only before linking.</summary>
    public bool HasDuplicates => Measure.HasDuplicates;

    /// <summary>Whether error recovery collected the entries from lines with different indentation.</summary>
    public bool IsRagged { get; init; }

    public override YamlMapping Shift(int by) => by == 0 ? this : new(this, by) { Anchor = Anchor, IsRagged = IsRagged };

    protected override object ShiftChildren(object children, int by) => Array.ConvertAll((YamlEntry[])children, entry => entry.Shift(by));

    private static Measure MeasureOf(YamlEntry[] entries, bool hasUniqueNames)
    {
        var measure = Measure.Empty;
        foreach (var entry in entries)
            measure = measure.With(entry.Key).With(entry.Value);
        return hasUniqueNames || !RepeatsAName(entries) ? measure : measure with { NeedsLinking = true, HasDuplicates = true };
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
