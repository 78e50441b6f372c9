using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Checking;

/// <summary>Detects when an invalid block explains why a key lacks something, so that only the block is reported.</summary>
internal sealed class InvalidBlocks(Manifest manifest, ParseErrorRegions parseErrors)
{
    private readonly Dictionary<Key, HashSet<BlockKind?>> _suggestedKinds = SuggestKindsByKey(manifest);
    private readonly Dictionary<Block, bool> _isInvalid = [];
    private readonly Dictionary<Block, bool> _isUnindented = [];
    private readonly Dictionary<LoadMap, HashSet<Key?>> _mappedBackwards = [];

    /// <summary>The kind of block that an unknown block name probably means: a near miss, or the other dialect's name.</summary>
    public static BlockKind? SuggestKind(UnknownBlock block, Dialect dialect)
    {
        string[] names = [dialect.LoadBlock, dialect.StoreBlock, Dialect.StateBlock];
        return dialect.Other.BlockNamed(block.Entry.Name)
            ?? (NearestName.Among(names, block.Entry.Name) is { } name ? dialect.BlockNamed(name) : null);
    }

    /// <summary>Whether the key might have a source, or be covered by its load, once its blocks are fixed.</summary>
    public bool MayHideSourceOf(Key key) =>
        IsInvalid(key.Load)
        || IsInvalid(key.Store)
        || key.OwnBlock(BlockKind.State) is { IsMalformed: true }
        || HasUnknownBlockAbove(key, suggestedKind: null)
        || HasUnindentedBlockAbove(key)
        || HasMissingUnderscoreAbove(key)
        || IsMappedBackwards(key)
        || parseErrors.MayBeIncomplete(key);

    /// <summary>Whether the block might inherit its missing properties once the blocks above it are fixed.</summary>
    public bool MayHideBaseOf(Block block)
    {
        var first = block;
        while (first is { IsMalformed: false, Base: { } inherited })
            first = inherited;
        return first.IsMalformed
            || HasUnknownBlockAbove(first.DeclaredOn.Parent, block.Kind)
            || parseErrors.MayBeIncomplete(block.DeclaredOn);
    }

    private bool IsMappedBackwards(Key key)
    {
        if (key.Load?.Map is not { } map)
            return false;
        if (!_mappedBackwards.TryGetValue(map, out var keys))
            _mappedBackwards[map] = keys = [.. map.Entries.Select(entry => NearMisses.KeyOfReversedEntry(map, entry))];
        return keys.Contains(key);
    }

    private bool HasUnindentedBlockAbove(Key? key) =>
        key is not null && (Array.Exists(key.OwnBlocks, IsUnindented) || HasUnindentedBlockAbove(key.Parent));

    private bool IsUnindented(Block block) =>
        _isUnindented.TryGetValue(block, out var known) ? known : _isUnindented[block] = NearMisses.Unindented(block).Length > 0;

    private bool HasMissingUnderscoreAbove(Key? key) =>
        key is not null
        && (
            HasBlockWithoutUnderscore(key, manifest.Dialect.LoadBlock)
            || HasBlockWithoutUnderscore(key, manifest.Dialect.StoreBlock)
            || HasMissingUnderscoreAbove(key.Parent)
        );

    private static bool HasBlockWithoutUnderscore(Key key, string block) =>
        key.Child(block.AsSpan(1)) is { } child && NearMisses.WithoutUnderscore(child) is not null;

    private bool HasUnknownBlockAbove(Key? key, BlockKind? suggestedKind)
    {
        for (; _suggestedKinds.Count > 0 && key is not null; key = key.Parent)
        {
            if (_suggestedKinds.TryGetValue(key, out var kinds) && (suggestedKind is null || kinds.Contains(suggestedKind)))
                return true;
        }
        return false;
    }

    // At the root, an unknown name such as `_defaults` usually just contains anchors, and must not suppress diagnostics in the whole file.
    private static Dictionary<Key, HashSet<BlockKind?>> SuggestKindsByKey(Manifest manifest) =>
        manifest
            .UnknownBlocks.Select(block => (block.DeclaredOn, Kind: SuggestKind(block, manifest.Dialect)))
            .Where(block => block.Kind is not null || block.DeclaredOn.Parent is not null)
            .GroupBy(block => block.DeclaredOn, block => block.Kind)
            .ToDictionary(kinds => kinds.Key, kinds => kinds.ToHashSet());

    private bool IsInvalid(Block? block)
    {
        if (block is null)
            return false;
        if (_isInvalid.TryGetValue(block, out var known))
            return known;
        return _isInvalid[block] =
            !block.IsComplete
            || block.IsUnsupported
            || (block.Client == ClientKind.Unknown && !manifest.Dialect.AllowsCustomNames)
            || Array.Exists(block.Properties, property => block.Reads(property.Kind) && IsInvalid(property));
    }

    private static bool IsInvalid(Property property) =>
        property.Errors.Length > 0
        || (property.Kind is PropertyKind.Map or PropertyKind.Headers && property.Entry.Value is not YamlMapping);
}
