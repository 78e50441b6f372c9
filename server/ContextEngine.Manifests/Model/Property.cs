using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Model;

/// <summary>What is wrong with a property's value. The editor and the engine both report it in these words.</summary>
internal sealed record Flaw(TextSpan Span, string Message, string Help);

/// <summary>A property as one block writes it. The blocks that inherit it share this very object.</summary>
internal sealed class Property(PropertyTerm? term, YamlEntry entry, Block block)
{
    /// <summary>Null for a name that the language does not have in this block.</summary>
    public PropertyTerm? Term { get; } = term;

    public PropertyKind Kind => Term?.Kind ?? PropertyKind.Other;

    public YamlEntry Entry { get; } = entry;

    public string Name => Entry.Name;

    /// <summary>The block that writes it.</summary>
    public Block Block { get; } = block;

    public Key DeclaredOn => Block.DeclaredOn;

    /// <summary>Whether it is null, or an empty map, and so takes the inherited property away.</summary>
    public bool IsRemoval => Entry.Value.IsNull || (Kind == PropertyKind.Map && Entry.Value is YamlMapping { Entries: [] });

    /// <summary>A scalar's text as it is written, placeholders and all.</summary>
    public string? Text => Entry.Value is YamlScalar { IsNull: false } scalar ? scalar.Value : null;

    /// <summary>Null for a removal, and for the properties in which placeholders do not work.</summary>
    public Expression? Value { get; set; }

    public LoadMap? Map { get; set; }

    public Flaw[] Flaws { get; set; } = [];
}
