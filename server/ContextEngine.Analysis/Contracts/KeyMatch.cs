using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>
/// Pairs the keys of two sets: first by path, then by detecting renames. A rename needs exactly one removed key and one added key
/// with the same signature. A wrong guess would hide a changed store key in the placeholders that reference the key.
/// </summary>
internal sealed class KeyMatch
{
    private readonly Dictionary<Key, Key> _newByOld = [];
    private readonly Dictionary<Key, Key> _oldByNew = [];
    private readonly Dictionary<Block, int> _blockNumbers = [];
    private readonly Dictionary<string, int> _numbers = [];

    public KeyMatch(ManifestSet before, ManifestSet after)
    {
        var byPath = after.Keys.DistinctBy(key => key.Path).ToDictionary(key => key.Path);
        foreach (var key in before.Keys)
        {
            if (byPath.Remove(key.Path, out var same))
            {
                _newByOld[key] = same;
                _oldByNew[same] = key;
            }
        }
        // Tried in order. A null signature means that this comparison does not apply to the key.
        Func<Key, object?>[] signatures =
        [
            key =>
                key.IsLeaf
                    ? null
                    : (BlocksOf(key), string.Join('\n', key.Children.Select(child => child.Name).Order(StringComparer.Ordinal))),
            key => key.IsLeaf || (key.CoveringLoad ?? key.Record?.Block) is null ? null : BlocksOf(key),
            key => key.IsLeaf ? (ValueSignatureOf(key), key.Name) : null,
            key => key.IsLeaf && key.Description is { } description ? (BlocksOf(key), DefaultOf(key), description) : null,
            key => key.IsLeaf && (key.CoveringLoad is not null || key.Record is { StoreKey: not null }) ? ValueSignatureOf(key) : null,
            key =>
                key is { IsLeaf: true, Default: not null }
                    ? (ValueSignatureOf(key), key.Description, NewOf(key.Parent!) ?? key.Parent)
                    : null,
            // A stored value can also move to another record.
            key => IsStored(key) && key.Description is { } description ? (description, DefaultOf(key)) : null,
            key => IsStored(key) && key.CoveringLoad is null ? (key.Name, key.Description, KeyContract.TypeOf(key), DefaultOf(key)) : null,
        ];
        foreach (var signature in signatures)
            PairBySignature(before.Keys.Where(key => NewOf(key) is null), after.Keys.Where(key => OldOf(key) is null), signature);
    }

    public Key? NewOf(Key old) => _newByOld.GetValueOrDefault(old);

    public Key? OldOf(Key current) => _oldByNew.GetValueOrDefault(current);

    public string NewPathOf(Key old) => (NewOf(old) ?? old).Path;

    private static bool IsStored(Key key) => key is { IsLeaf: true, IsAlias: false, Record.Client: not ClientKind.InMemory };

    private static string WithoutPaths(Expression? value) => DiffText.ToCompare(value, _ => "\0");

    private static string DefaultOf(Key key) => WithoutPaths(key.Default);

    private void PairBySignature(IEnumerable<Key> removed, IEnumerable<Key> added, Func<Key, object?> signature)
    {
        var candidates = added.ToLookup(signature);
        foreach (var group in candidates.Count == 0 ? [] : removed.GroupBy(signature).ToList())
        {
            if (group.Key is not null && group.Count() == 1 && candidates[group.Key].Count() == 1)
                Pair(group.First(), candidates[group.Key].First());
        }
    }

    private void Pair(Key old, Key current)
    {
        if (NewOf(old) is not null || OldOf(current) is not null || !current.IsReachable)
            return;
        _newByOld[old] = current;
        _oldByNew[current] = old;
        foreach (var child in old.Children)
        {
            if (current.Child(child.Name) is { } same)
                Pair(child, same);
        }
    }

    // A loaded value is identified by its source, and a value that is only stored by its field.
    private (object, string, string) ValueSignatureOf(Key key) =>
        (BlocksOf(key), key.CoveringLoad is null ? KeyParts.FieldOf(key) : KeyParts.SourceOf(key), DefaultOf(key));

    private (int Load, int Store) BlocksOf(Key key) => (NumberOf(key.CoveringLoad), NumberOf(KeyParts.RecordOf(key)?.Block));

    // Blocks that differ only in placeholder paths get the same number, because those keys may have been renamed too.
    private int NumberOf(Block? block)
    {
        if (block is null)
            return -1;
        if (_blockNumbers.TryGetValue(block, out var number))
            return number;
        var settings = KeyParts.SettingsOf(block).Select(property => $"{property.Name}={WithoutPaths(property.Value)}");
        var text = $"{KeyParts.ClientOf(block)}\n{WithoutPaths(block.Record?.StoreKey?.Value)}\n{string.Join('\n', settings)}";
        _numbers.TryAdd(text, _numbers.Count);
        return _blockNumbers[block] = _numbers[text];
    }
}
