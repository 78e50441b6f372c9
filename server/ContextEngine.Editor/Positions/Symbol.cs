using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Positions;

/// <summary>A name in a manifest that editor features can act on.</summary>
internal abstract record Symbol(TextSpan Span);

internal enum MentionKind
{
    Declaration,
    Placeholder,
    MapTarget,
}

/// <summary>An occurrence of a key's name: its declaration, or one segment of a placeholder or map target.</summary>
/// <param name="Kind">The kind of occurrence.</param>
/// <param name="Key">The key that it refers to.</param>
/// <param name="In">The file that contains the name.</param>
/// <param name="Scalar">The scalar that contains the name.</param>
/// <param name="Start">Where the name starts in the scalar's value.</param>
internal sealed record Mention(MentionKind Kind, Key Key, Manifest In, YamlScalar Scalar, int Start)
    : Symbol(Kind == MentionKind.Declaration ? Scalar.Span : Scalar.SourceSpan(Start, Start + Key.Name.Length))
{
    public Placeholder? Placeholder { get; init; }

    /// <summary>The span of the name without quotes. For a declaration, <see cref="Symbol.Span"/> includes them.</summary>
    public TextSpan NameSpan => Kind == MentionKind.Declaration ? Scalar.SourceSpan(0, Scalar.Value.Length) : Span;
}

internal sealed record BlockName(Block Block) : Symbol(Block.NameSpan);

internal sealed record PropertyName(Property Property) : Symbol(Property.Entry.Key.Span);

/// <summary>The value of a block's client property.</summary>
internal sealed record ClientName(Block Block, TextSpan Span) : Symbol(Span);

/// <summary>The value of <c>_state.type</c>.</summary>
internal sealed record TypeName(ValueTypeDefinition Type, TextSpan Span) : Symbol(Span);
