using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Manifests.Compile;

/// <summary>Compiles one YAML entry and everything under it into keys, in one pass. It reads nothing outside that entry.</summary>
internal sealed class SectionCompiler
{
    private readonly Manifest _manifest;
    private readonly Counts _before;
    private readonly ExpansionCounter _expansion;
    private readonly ExpressionCompiler _expressions;
    private readonly BlockCompiler _blockCompiler;
    private readonly List<Key> _keys = [];
    private readonly List<Block> _blocks = [];

    public SectionCompiler(Manifest manifest, IReadOnlyDictionary<string, ClientKind>? stores, Counts before, ExpansionCounter expansion)
    {
        _manifest = manifest;
        _before = before;
        _expansion = expansion;
        _expressions = new(before.Placeholders, manifest.Dialect.HasShortPaths, expansion);
        _blockCompiler = new(manifest.Dialect, stores, new(_expressions, Errors, expansion), Errors, expansion);
    }

    public List<SyntaxError> Errors { get; } = [];

    public List<UnknownBlock> UnknownBlocks { get; } = [];

    public static bool IsBlockName(string name) => name is ['_', ..];

    /// <summary>Whether a key has children. Its blocks are compiled before they are.</summary>
    public static bool DeclaresChildren(Key key) =>
        key.Entry.Value is YamlMapping mapping && Array.Exists(mapping.Entries, entry => !IsBlockName(entry.Name));

    /// <param name="root">The file's root key, or null if <paramref name="entry"/> is the root.</param>
    /// <param name="entry">The entry to compile.</param>
    public SectionContent Compile(Key? root, YamlEntry entry)
    {
        AddKey(root, entry, root is null ? 0 : root.Name.Length + 1);
        return new([.. _keys], [.. _blocks], _expressions.Finish());
    }

    private Key AddKey(Key? parent, YamlEntry entry, int parentPathLength)
    {
        var pathLength = parentPathLength + entry.Name.Length + 1;
        var key = new Key(_manifest, parent, _before.Keys + _keys.Count, entry)
        {
            Load = parent?.Load,
            Store = parent?.Store,
            State = parent?.State,
        };
        _keys.Add(key);
        // `{}` has no keys or blocks, so it is a value, as `[]` is.
        if (entry.Value is YamlMapping mapping && (parent is null || mapping is not { IsFlow: true, Entries: [] }))
            AddContent(key, mapping, pathLength);
        else if (!entry.Value.IsNull)
            key.Default = _expressions.Compile(entry.Value, key, null, keepsType: true);
        key.End = _before.Keys + _keys.Count;
        _expansion.Add(pathLength + PropertyCount(key.Load) + PropertyCount(key.Store) + PropertyCount(key.State), key.NameSpan);
        key.Record = RecordOf(key);
        key.CoveringLoad = CoveringLoadOf(key);
        if (key.State is not null)
            key.Rules = ValueRulesCompiler.Compile(key);
        return key;
    }

    private void AddContent(Key key, YamlMapping mapping, int pathLength)
    {
        var firstBlock = _blocks.Count;
        var children = 0;
        foreach (var entry in mapping.Entries)
        {
            if (!IsBlockName(entry.Name))
                children++;
            else if (_manifest.Dialect.BlockNamed(entry.Name) is { } kind)
                AddBlock(key, _blockCompiler.Compile(kind, entry, key));
            else
                UnknownBlocks.Add(new(key, entry));
        }
        if (_blocks.Count > firstBlock)
            key.OwnBlocks = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_blocks)[firstBlock..].ToArray();
        if (children == 0)
        {
            key.Default = key.OwnBlock(BlockKind.State)?.Find(PropertyKind.Default)?.Value;
            return;
        }
        key.Children = new Key[children];
        children = 0;
        foreach (var entry in mapping.Entries)
        {
            if (!IsBlockName(entry.Name))
                key.Children[children++] = AddKey(key, entry, pathLength);
        }
    }

    private void AddBlock(Key key, Block block)
    {
        block.Index = _before.Blocks + _blocks.Count;
        _blocks.Add(block);
        var effective = block.EndsInheritance ? null : block;
        if (block.Kind == BlockKind.Load)
            key.Load = effective;
        else if (block.Kind == BlockKind.Store)
            key.Store = effective;
        else
            key.State = effective;
    }

    private static int PropertyCount(Block? block) => block?.Properties.Length ?? 0;

    private static Record? RecordOf(Key key)
    {
        if (key.Store is not { IsComplete: true, IsUnsupported: false } store)
            return null;
        return store.Record ?? (key.IsLeaf ? new(key, store, null, store[PropertyKind.Ttl]) : null);
    }

    private Block? CoveringLoadOf(Key key)
    {
        if (key.Load is not { Client: not ClientKind.None } load || (!key.IsLeaf && _manifest.Dialect.BranchesAreCollections))
            return null;
        return (load.IsComplete || !key.IgnoresIncompleteBlocks) && load.Covers(key) ? load : null;
    }
}
