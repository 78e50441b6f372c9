using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Model;

/// <summary>An error in a property's value. The editor and the engine report it with the same text.</summary>
internal sealed record PropertyError(TextSpan Span, string Message, string Help)
{
    /// <summary>Whether the manifest is valid, and only the built-in client cannot use the value. The editor then shows it as info.</summary>
    public bool IsLimitation { get; init; }
}

/// <summary>A property declared in a block. Blocks that inherit it share this instance.</summary>
internal sealed class Property(PropertyDefinition? term, YamlEntry entry, Block block)
{
    /// <summary>The property's entry in the vocabulary. Null if the name is unknown in this kind of block.</summary>
    public PropertyDefinition? Term { get; } = term;

    public PropertyKind Kind => Term?.Kind ?? PropertyKind.Other;

    public YamlEntry Entry { get; } = entry;

    public string Name => Entry.Name;

    /// <summary>The block that declares the property.</summary>
    public Block Block { get; } = block;

    public Key DeclaredOn => Block.DeclaredOn;

    /// <summary>Whether the value is null or an empty <c>map</c>, which removes the inherited property.</summary>
    public bool IsRemoval => Entry.Value.IsNull || (Kind == PropertyKind.Map && Entry.Value is YamlMapping { Entries: [] });

    public bool IsTrue => Entry.Value is YamlScalar { Kind: ScalarKind.Boolean, Value: ['t' or 'T', ..] };

    /// <summary>The scalar value with its placeholders unresolved. Null if the value is null or not a scalar.</summary>
    public string? Text => Entry.Value is YamlScalar { IsNull: false } scalar ? scalar.Value : null;

    /// <summary>The compiled value. Null for a removal, and for properties that do not allow placeholders.</summary>
    public Expression? Value { get; set; }

    public LoadMap? Map { get; set; }

    public PropertyError[] Errors { get; set; } = [];
}
