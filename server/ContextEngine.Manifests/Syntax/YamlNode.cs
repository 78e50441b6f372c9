using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>
/// A node of an immutable tree. An alias is the very node that its anchor names, so a node may stand in several
/// places, and its span is always where it is written. A span leaves out the node's anchor and tag.
/// </summary>
internal abstract class YamlNode(TextSpan span)
{
    public TextSpan Span { get; } = span;

    public bool IsNull => this is YamlScalar { Kind: ScalarKind.Null };

    public string? Anchor { get; init; }

    /// <summary>The number of nodes in this one, itself included.</summary>
    public virtual int Size => 1;

    /// <summary>The levels of mappings and lists in this node.</summary>
    public virtual int Height => 0;

    /// <summary>Whether the <see cref="Linker"/> has work here: an anchor, an alias, a merge or a duplicate key.</summary>
    public abstract bool NeedsLinking { get; }

    /// <summary>The same node, further on in the text. It takes constant time: children move when they are first read.</summary>
    public abstract YamlNode Shift(int by);

    /// <summary>Whether a node of a later tree is sure to be this one, wherever it now stands. What an alias or anchor is in never is.</summary>
    public abstract bool IsMovedTo(YamlNode other);
}

/// <summary>A name and its value. A value that is left out is a null scalar with an empty span after the colon.</summary>
/// <param name="Key">The name.</param>
/// <param name="Value">The value, which for an alias is written elsewhere.</param>
/// <param name="End">Where the entry's own text ends: after its value, or after the alias that stands for it.</param>
internal readonly record struct YamlEntry(YamlScalar Key, YamlNode Value, int End)
{
    public string Name => Key.Value;

    public TextSpan Span => new(Key.Span.Start, End);

    public YamlEntry Shift(int by) => by == 0 ? this : new(Key.Shift(by), Value.Shift(by), End + by);
}
