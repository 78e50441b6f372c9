using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>A scalar's type, according to its tag or the YAML 1.2 core schema.</summary>
internal enum ScalarKind : byte
{
    Text,
    Null,
    Boolean,
    Integer,
    Float,
}

internal enum ScalarStyle : byte
{
    Plain,
    SingleQuoted,
    DoubleQuoted,
    Literal,
    Folded,
}

/// <summary>Marks the scalars that the <see cref="Linker"/> replaces. A linked tree contains none of them.</summary>
internal enum ScalarLink : byte
{
    None,
    Alias,
    Merge,
}

/// <summary>A scalar. Its span includes its quotes or block indicator.</summary>
internal sealed class YamlScalar(TextSpan span, string value, ScalarKind kind, ScalarStyle style) : YamlNode(span)
{
    /// <summary>The text after unescaping and folding. Numbers and booleans stay as written, such as <c>0x1F</c>.</summary>
    public string Value { get; } = value;

    public ScalarKind Kind { get; } = kind;

    public ScalarStyle Style { get; } = style;

    public ScalarLink Link { get; init; }

    /// <summary>Maps offsets in the value to the source. Null if the value equals its source text.</summary>
    public ScalarMap? Map { get; init; }

    public override bool NeedsLinking => Link != ScalarLink.None || Anchor is not null;

    /// <summary>Creates the null scalar that represents a missing value.</summary>
    public static YamlScalar Missing(int at) => Plain(at, "");

    public static YamlScalar Plain(int at, string text) => new(new(at, at + text.Length), text, CoreSchema.KindOf(text), ScalarStyle.Plain);

    /// <summary>The source span of the part of <see cref="Value"/> from <paramref name="start"/> to <paramref name="end"/>.</summary>
    public TextSpan SourceSpan(int start, int end)
    {
        var span = Map?.Find(start, end) ?? new TextSpan(start, end).Shift(Style == ScalarStyle.Plain ? 0 : 1);
        return new TextSpan(Math.Min(span.Start, Span.Length), Math.Min(span.End, Span.Length)).Shift(Span.Start);
    }

    public override bool IsSameContentAs(YamlNode other) =>
        other is YamlScalar { NeedsLinking: false } scalar
        && !NeedsLinking
        && (Value, Kind, Style) == (scalar.Value, scalar.Kind, scalar.Style);

    public override YamlScalar Shift(int by) =>
        by == 0
            ? this
            : new(Span.Shift(by), Value, Kind, Style)
            {
                Anchor = Anchor,
                Link = Link,
                Map = Map,
            };
}
