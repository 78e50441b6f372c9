using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>What the YAML 1.2 core schema, or a tag, makes of a scalar.</summary>
internal enum ScalarKind : byte { Text, Null, Boolean, Integer, Float }

internal enum ScalarStyle : byte { Plain, SingleQuoted, DoubleQuoted, Literal, Folded }

/// <summary>A scalar. Its span includes its quotes or block indicator.</summary>
internal sealed class YamlScalar(TextSpan span, string value, ScalarKind kind, ScalarStyle style) : YamlNode(span)
{
    /// <summary>The text after unescaping and folding. Other kinds keep their spelling, such as <c>0x1F</c>.</summary>
    public string Value { get; } = value;

    public ScalarKind Kind { get; } = kind;

    public ScalarStyle Style { get; } = style;

    /// <summary>Where the part of <see cref="Value"/> from <paramref name="start"/> to <paramref name="end"/> is written.</summary>
    public TextSpan SourceSpan(int start, int end) =>
        new TextSpan(start, end).Shift(Span.Start + (Style == ScalarStyle.Plain ? 0 : 1));
}
