using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Model;

/// <summary>
/// A <c>_load</c>, <c>_store</c> or <c>_state</c> block, merged with the block that it inherits. Keys that inherit it share this
/// instance. Only the compiler sets its properties.
/// </summary>
internal sealed class Block(BlockKind kind, YamlEntry entry, Key declaredOn)
{
    public BlockKind Kind { get; } = kind;

    /// <summary>The block's index in <see cref="Manifest.Blocks"/>.</summary>
    public int Index { get; set; }

    public YamlEntry Entry { get; } = entry;

    public string Name => Entry.Name;

    public TextSpan NameSpan => Entry.Key.Span;

    public Key DeclaredOn { get; } = declaredOn;

    /// <summary>Whether the block is null, as in <c>_load: null</c>. The key and its descendants then have no block of this kind.</summary>
    public bool EndsInheritance => Entry.Value.IsNull;

    /// <summary>Whether the block is neither null nor a mapping, which is a syntax error.</summary>
    public bool IsMalformed => !EndsInheritance && Entry.Value is not YamlMapping;

    /// <summary>The inherited block that this one extends. Null if there is none, or if this block names a different client.</summary>
    public Block? Base { get; set; }

    /// <summary>The properties declared in this block, including those that remove an inherited one.</summary>
    public Property[] OwnProperties { get; set; } = [];

    /// <summary>The properties in effect, inherited ones first.</summary>
    public Property[] Properties { get; set; } = [];

    public ClientKind Client { get; set; }

    /// <summary>The client's name as written in the manifest.</summary>
    public string? ClientName => Find(PropertyKind.Client)?.Text;

    /// <summary>The client's required and optional properties in this block. Null if the client is missing, unknown or not allowed here.</summary>
    public ClientPropertySet? Use { get; set; }

    /// <summary>The required properties that are missing. For a block without a client, this is only the client property.</summary>
    public PropertyKind[] Missing { get; set; } = [];

    public bool IsComplete => Missing.Length == 0;

    /// <summary>Whether this is a store block whose client cannot be used as a store.</summary>
    public bool IsUnsupported { get; set; }

    /// <summary>For a load, the first error in the properties that the client reads. Every key that uses the block fails with it.</summary>
    public PropertyError? Error { get; set; }

    /// <summary>For a load, the placeholders that are resolved before it runs. A store's are in its <see cref="Record"/>.</summary>
    public Placeholder[] Placeholders { get; set; } = [];

    /// <summary>For a store block that has a store key, the record that it refers to.</summary>
    public Record? Record { get; set; }

    /// <summary>The map whose targets are keys. Null with <c>many</c> or <c>pick</c>, whose result is the owner's value as a whole.</summary>
    public LoadMap? Map => IsMany ? null : this[PropertyKind.Map]?.Map;

    /// <summary>What is read from a row, a response or the variables: the <c>map</c>, or the <c>pick</c> as a map of one entry.</summary>
    public LoadMap? RowMap => (this[PropertyKind.Map] ?? this[PropertyKind.Pick])?.Map;

    public MapEntry? Pick => this[PropertyKind.Pick]?.Map?.Root.Entry;

    /// <summary>Whether the load gives a list, with an element for each row.</summary>
    public bool IsMany { get; set; }

    /// <summary>For a load, the key that receives the result.</summary>
    public Key Owner => Map?.Owner ?? DeclaredOn;

    /// <summary>The property in effect, if the client reads it.</summary>
    public Property? this[PropertyKind kind] => Reads(kind) ? Find(kind) : null;

    /// <summary>Whether the client reads properties of this kind. An unknown client is assumed to read all of them.</summary>
    public bool Reads(PropertyKind kind) => Use?.Reads(kind) ?? !IsUnsupported;

    /// <summary>The property in effect, whether or not the client reads it.</summary>
    public Property? Find(PropertyKind kind)
    {
        foreach (var property in Properties)
        {
            if (property.Kind == kind)
                return property;
        }
        return null;
    }

    /// <summary>Whether this load provides a value for a key that inherits it: it has no map, or the map covers the key.</summary>
    public bool Covers(Key key) => Map is not { } map || map.NodeOf(key) is not null;
}
