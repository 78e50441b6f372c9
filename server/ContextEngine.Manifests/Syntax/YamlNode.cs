using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>
/// A node of the immutable syntax tree. A YAML alias resolves to the same instance as its anchor, so a node can appear in several
/// places. Its span is always that of its definition, without the anchor and tag.
/// </summary>
internal abstract class YamlNode(TextSpan span)
{
    public TextSpan Span { get; } = span;

    public bool IsNull => this is YamlScalar { Kind: ScalarKind.Null };

    public string? Anchor { get; init; }

    /// <summary>The number of nodes in this subtree, including this one.</summary>
    public virtual int Size => 1;

    /// <summary>The nesting depth of mappings and lists in this subtree.</summary>
    public virtual int Height => 0;

    /// <summary>Whether the subtree contains an anchor, alias, merge or duplicate key for the <see cref="Linker"/> to process.</summary>
    public abstract bool NeedsLinking { get; }

    /// <summary>Returns a copy with its spans shifted. This takes constant time, because children are shifted when they are first read.</summary>
    public abstract YamlNode Shift(int by);

    /// <summary>Whether a node of a later tree is certain to be this node, unchanged except for its position. Always false for a subtree with anchors or aliases.</summary>
    public abstract bool IsSameContentAs(YamlNode other);
}

/// <summary>A name and its value. A missing value is a null scalar with an empty span after the colon.</summary>
/// <param name="Key">The name.</param>
/// <param name="Value">The value, which for an alias is written elsewhere.</param>
/// <param name="End">The end of the entry's own text: after its value, or after the <c>*alias</c>.</param>
internal readonly record struct YamlEntry(YamlScalar Key, YamlNode Value, int End)
{
    public string Name => Key.Value;

    public TextSpan Span => new(Key.Span.Start, End);

    public YamlEntry Shift(int by) => by == 0 ? this : new(Key.Shift(by), Value.Shift(by), End + by);
}
