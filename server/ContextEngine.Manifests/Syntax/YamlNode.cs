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
}

internal sealed class YamlSequence(TextSpan span, YamlNode[] items, bool isFlow) : YamlNode(span)
{
    public YamlNode[] Items { get; } = items;

    public bool IsFlow { get; } = isFlow;
}

/// <summary>A mapping whose names are unique, with the entries of <c><![CDATA[<<]]></c> already merged in.</summary>
internal sealed class YamlMapping(TextSpan span, YamlEntry[] entries, bool isFlow) : YamlNode(span)
{
    public YamlEntry[] Entries { get; } = entries;

    public bool IsFlow { get; } = isFlow;
}

/// <summary>A name and its value. A value that is left out is a null scalar with an empty span after the colon.</summary>
/// <param name="Key">The name.</param>
/// <param name="Value">The value, which for an alias is written elsewhere.</param>
/// <param name="End">Where the entry's own text ends: after its value, or after the alias that stands for it.</param>
internal readonly record struct YamlEntry(YamlScalar Key, YamlNode Value, int End)
{
    public string Name => Key.Value;

    public TextSpan Span => new(Key.Span.Start, End);
}
