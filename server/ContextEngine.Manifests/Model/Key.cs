using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Model;

/// <summary>A declared key, with the store, load and default that <c>get</c> uses for it. Only the compiler sets its properties.</summary>
internal sealed class Key(Manifest manifest, Key? parent, int index, YamlEntry entry)
{
    private const int MaxLinearSearch = 16;

    // Null for the root of a file with several sections until Children is read, because that compiles every section.
    private Key[]? _children = [];
    private Dictionary<string, Key>? _childrenByName;
    private bool? _isSecret;
    private bool? _hasValueRules;

    public Manifest Manifest { get; } = manifest;

    /// <summary>Null for the file's root.</summary>
    public Key? Parent { get; } = parent;

    /// <summary>The key's index in <see cref="Manifest.Keys"/>.</summary>
    public int Index { get; } = index;

    /// <summary>The index after the key's last descendant.</summary>
    public int End { get; set; }

    /// <summary>The key's YAML entry. The root has a synthetic one, whose name has an empty span at the start of the file.</summary>
    public YamlEntry Entry { get; } = entry;

    /// <summary>The key's name. For the root it is the file's name, or empty in a dialect whose paths do not start with that.</summary>
    public string Name => Entry.Name;

    public TextSpan NameSpan => Entry.Key.Span;

    public string Path => field ??= Parent is null or { Parent: null, Name: "" } ? Name : $"{Parent.Path}.{Name}";

    /// <summary>Whether the key can be looked up by its path. It cannot if its name, or an ancestor's, contains a dot.</summary>
    public bool IsReachable => !Name.Contains('.') && Parent?.IsReachable != false;

    public Key[] Children
    {
        get => _children ??= Array.ConvertAll(Manifest.Sections[1..], section => section.Keys[0]);
        set => _children = value;
    }

    public int ChildCount => _children?.Length ?? Manifest.Sections.Length - 1;

    public bool IsLeaf => _children is [];

    /// <summary>All keys under this one, in source order.</summary>
    public ArraySegment<Key> Descendants =>
        Parent is not null && Manifest.SectionOfKey(Index) is var section
            ? new(section.Keys, Index + 1 - section.Before.Keys, End - Index - 1)
            : new(Manifest.Keys, 1, End - 1);

    public IEnumerable<Key> SelfAndDescendants => Descendants.Prepend(this);

    /// <summary>The comment lines directly above the key, without directives for tools and with secrets masked.</summary>
    public string? Description => KeyComments.Description(this);

    /// <summary>The blocks declared on this key, including null ones.</summary>
    public Block[] OwnBlocks { get; set; } = [];

    /// <summary>The load in effect, its own or inherited. It may be incomplete, and need not cover the key.</summary>
    public Block? Load { get; set; }

    /// <summary>The store in effect. It may be incomplete.</summary>
    public Block? Store { get; set; }

    public Block? State { get; set; }

    /// <summary>The default value. Only a leaf can have one.</summary>
    public Expression? Default { get; set; }

    /// <summary>The record that the key owns or is a field of. Null if the store is missing, incomplete or unsupported.</summary>
    public Record? Record { get; set; }

    /// <summary>The load that <c>get</c> runs on a store miss. It can be incomplete only for a leaf without a default, whose <c>get</c> then fails.</summary>
    public Block? CoveringLoad { get; set; }

    /// <summary>Whether the value comes from a <c>State</c> load. <c>get</c> then skips the store.</summary>
    public bool IsAlias => CoveringLoad?.Client == ClientKind.State;

    /// <summary>Whether the key's default is built from other keys and is its only source, so that it is not a fallback.</summary>
    public bool IsComputed => Default is { Placeholders: [_, ..] } && CoveringLoad is null && OwnBlock(BlockKind.Store) is null;

    /// <summary>Whether the key is a branch whose value is its stored fields, overlaid with the <c>get</c> of each child.</summary>
    public bool IsCollection => !IsLeaf && CoveringLoad is null;

    /// <summary>Whether the key ignores incomplete blocks. Branches and leaves with a default do.</summary>
    public bool IgnoresIncompleteBlocks => !IsLeaf || Default is not null;

    /// <summary>The type in effect, if it is a known one. It may be inherited.</summary>
    public string? Type => StateText(PropertyKind.Type);

    /// <summary>The type declared on this key itself. Inherited types are not checked.</summary>
    public string? DeclaredType => State?.Find(PropertyKind.Type)?.DeclaredOn == this ? Type : null;

    /// <summary>The key's conversion and constraints, or null if it has none.</summary>
    public ValueRules? Rules { get; set; }

    /// <summary>Whether the key or one of its descendants has <see cref="Rules"/>.</summary>
    public bool HasValueRules => _hasValueRules ??= Rules is not null || Array.Exists(Children, child => child.HasValueRules);

    /// <summary>Whether the key's value is the list that a load with <c>many</c> gives.</summary>
    public bool IsMany => CoveringLoad is { IsMany: true } load && load.Owner == this;

    /// <summary>The value of <c>_state.secret</c>. <see cref="IsSecret"/> also considers the key's name.</summary>
    public bool? DeclaredSecret => StateText(PropertyKind.Secret) is { } text ? text[0] is 't' or 'T' : null;

    public bool IsSecret => _isSecret ??= Secrets.IsSecret(this);

    public string? Deprecated =>
        State?.Find(PropertyKind.Deprecated)?.Entry.Value is YamlScalar { Kind: ScalarKind.Boolean, Value: ['f' or 'F', ..] }
            ? null
            : StateText(PropertyKind.Deprecated);

    public DateOnly? Sunset => StateText(PropertyKind.Sunset) is { } text ? Scalars.Date(text) : null;

    public static Key RootOfSections(Manifest manifest, YamlEntry entry) => new(manifest, null, 0, entry) { _children = null };

    public Block? OwnBlock(BlockKind kind)
    {
        foreach (var block in OwnBlocks)
        {
            if (block.Kind == kind)
                return block;
        }
        return null;
    }

    public Block? EffectiveBlock(BlockKind kind) =>
        kind switch
        {
            BlockKind.Load => Load,
            BlockKind.Store => Store,
            _ => State,
        };

    public Key? Child(ReadOnlySpan<char> name)
    {
        if (_children is null)
            return Manifest.SectionNamed(name)?.Keys[0];
        if (Children.Length > MaxLinearSearch)
            return (_childrenByName ??= IndexChildren()).GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var found)
                ? found
                : null;
        foreach (var child in Children)
        {
            if (name.SequenceEqual(child.Name))
                return child;
        }
        return null;
    }

    /// <summary>Whether <paramref name="other"/> is this key or one of its descendants.</summary>
    public bool Contains(Key other) => other.Manifest == Manifest && Index <= other.Index && other.Index < End;

    public override string ToString() => Path;

    private string? StateText(PropertyKind kind) => State?.Find(kind) is { Errors: [] } property ? property.Text : null;

    private Dictionary<string, Key> IndexChildren()
    {
        var byName = new Dictionary<string, Key>(Children.Length);
        foreach (var child in Children)
            byName.TryAdd(child.Name, child);
        return byName;
    }
}
