using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Model;

/// <summary>A block as one key writes it, merged with what it inherits. The keys that inherit it share this very object.</summary>
internal sealed class Block(BlockKind kind, YamlEntry entry, Key declaredOn)
{
    public BlockKind Kind { get; } = kind;

    /// <summary>Its place in <see cref="Manifest.Blocks"/>.</summary>
    public int Index { get; set; }

    public YamlEntry Entry { get; } = entry;

    public string Name => Entry.Name;

    public TextSpan NameSpan => Entry.Key.Span;

    public Key DeclaredOn { get; } = declaredOn;

    /// <summary>Whether it is written as null. Such a block is never a key's effective one.</summary>
    public bool EndsInheritance => Entry.Value.IsNull;

    /// <summary>Whether it is neither null nor a mapping, which is one of the file's problems.</summary>
    public bool IsMalformed => !EndsInheritance && Entry.Value is not YamlMapping;

    /// <summary>The inherited block that it extends, or null where it starts afresh.</summary>
    public Block? Base { get; set; }

    /// <summary>The properties that are written here, removals too.</summary>
    public Property[] Own { get; set; } = [];

    /// <summary>The properties in effect, inherited ones first.</summary>
    public Property[] Properties { get; set; } = [];

    public ClientKind Client { get; set; }

    /// <summary>The client as it is spelled in the manifest.</summary>
    public string? ClientName => Find(PropertyKind.Client)?.Text;

    /// <summary>What the client needs and may have here. Null where there is no client, or it is unknown or not allowed.</summary>
    public ClientUse? Use { get; set; }

    /// <summary>What it lacks to be complete. Without a client, that is the client.</summary>
    public PropertyKind[] Missing { get; set; } = [];

    public bool IsComplete => Missing.Length == 0;

    /// <summary>Whether it is a store whose client cannot be one.</summary>
    public bool IsUnsupported { get; set; }

    /// <summary>For a load, the first flaw among the properties that the client reads. It fails every key that uses the block.</summary>
    public Flaw? Flaw { get; set; }

    /// <summary>For a load, the placeholders that are resolved before it runs. A store's are in its <see cref="Record"/>.</summary>
    public Placeholder[] Placeholders { get; set; } = [];

    /// <summary>For a store with an address, its record.</summary>
    public Record? Record { get; set; }

    public LoadMap? Map => this[PropertyKind.Map]?.Map;

    /// <summary>For a load, the key whose value its result is.</summary>
    public Key Owner => Map?.Owner ?? DeclaredOn;

    /// <summary>The property in effect, if the client reads it.</summary>
    public Property? this[PropertyKind kind] => Reads(kind) ? Find(kind) : null;

    /// <summary>Whether the client reads such a property. Of a client that is not known, that is assumed.</summary>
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

    /// <summary>Whether a load's result has a place for a key that inherits it.</summary>
    public bool Covers(Key key) => Map is not { } map || map.NodeOf(key) is not null;
}
