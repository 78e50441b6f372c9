using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Analysis.Contracts;

/// <summary>Works out how the values that no load can restore get to their new place.</summary>
internal sealed class ValueMoves(StoredLayout before, StoredLayout after, KeyMatch match, ValueDrift drift)
{
    private readonly Dictionary<NormalizedStoreKey, NormalizedStoreKey?> _copies = [];

    /// <summary>The old and the new place of each value that no load can restore, by the shape of its new store key.</summary>
    public ILookup<string, (StoredValue Old, StoredValue Now)> Arrivals =>
        field ??= Moves(before.Values.SelectMany(all => all)).ToLookup(move => move.Now.StoreKey.Shape);

    /// <summary>Where the new set stores the same key. Null if the key was removed or has no store.</summary>
    public StoredValue? NewPlaceOf(StoredValue old) => after.Of(match.NewOf(old.Key), old.Part.Rest);

    /// <summary>Whether the stored value is the only copy: it had no load, or its key has none any more.</summary>
    public bool IsIrreplaceable(StoredValue old) =>
        old.Origin is null || (old.Part.Rest.Length == 0 && match.NewOf(old.Key) is { CoveringLoad: null, IsLeaf: true });

    /// <summary>The store key that the records can be copied to as a whole, or null if their values must move one by one or not at all.</summary>
    public NormalizedStoreKey? CopyOf(NormalizedStoreKey from) =>
        _copies.TryGetValue(from, out var known) ? known : _copies[from] = FindCopy(from);

    public IEnumerable<MigrationStep> StepsFor(StoredValue old, StoredValue now)
    {
        if (ManualAdvice(old, now) is { } advice)
            return [new(StepKind.Manual, old.StoreKey) { Field = old.Field, Advice = advice }];
        var rename = new MigrationStep(StepKind.RenameField, old.StoreKey) { Field = old.Field, NewField = now.Field };
        if (CopyOf(old.StoreKey) is { } to)
        {
            var copy = new MigrationStep(StepKind.CopyRecord, old.StoreKey) { To = to };
            return old.Field == now.Field ? [copy] : [copy, rename];
        }
        return old.StoreKey == now.StoreKey
            ? [rename]
            : [rename with { Kind = StepKind.MoveField, To = now.StoreKey, Expires = now.Key.Record!.Ttl is not null }];
    }

    private string? ManualAdvice(StoredValue old, StoredValue now)
    {
        var to = MessageText.Code(now.StoreKey.Shown);
        if (now.StoreKey.Variables.Except(old.StoreKey.Variables).ToList() is [_, ..] missing)
            return $"Copy the values to {to} yourself: it needs {MessageText.List(missing)}, which the old store key does not contain.";
        if (drift.Of(old.StoreKey.Setting.Keys) is { } cause)
            return $"Copy the values to {to} yourself: the old records do not determine the new store keys, because {cause.Reason}.";
        // A migration must be able to tell old data from new, or running it again would move the new data too.
        if (IsUsed(before, now) || IsUsed(after, old))
            return "Choose a store key or a field that only one of the two releases uses. Otherwise old and new values cannot be told apart.";
        return old.StoreKey.Client is ClientKind.Kvs or ClientKind.File && now.StoreKey.Client is ClientKind.Kvs or ClientKind.File
            ? null
            : $"Copy the values to {to} before the release. Only `KVS` and `File` records can be migrated automatically.";
    }

    private static bool IsUsed(StoredLayout layout, StoredValue place) =>
        layout.Values[place.StoreKey.Shape].Any(other => other.StoreKey != place.StoreKey || FieldPath.Overlap(other.Field, place.Field));

    private NormalizedStoreKey? FindCopy(NormalizedStoreKey from)
    {
        var values = before.Values[from.Shape].ToList();
        var moves = Moves(values).ToList();
        if (moves is not [{ Now.StoreKey: var to }, ..] || after.Values.Contains(from.Shape) || before.Values.Contains(to.Shape))
            return null;
        var isWhole =
            Arrivals[to.Shape].All(move => move.Old.StoreKey == from)
            && moves.TrueForAll(move =>
                move.Now.StoreKey == to
                && match.NewOf(move.Old.Key.Record!.Owner) == move.Now.Key.Record!.Owner
                && ManualAdvice(move.Old, move.Now) is null
                && (move.Old.Field == move.Now.Field || !values.Exists(other => FieldPath.Overlap(other.Field, move.Now.Field)))
            );
        // A copy must not put a value where the new set expects another key's.
        return isWhole && values.TrueForAll(value => after.ReadersOf(to, value.Field).All(reader => reader.Key == match.NewOf(value.Key)))
            ? to
            : null;
    }

    private IEnumerable<(StoredValue Old, StoredValue Now)> Moves(IEnumerable<StoredValue> values)
    {
        foreach (var old in values)
        {
            if (IsIrreplaceable(old) && NewPlaceOf(old) is { } now)
                yield return (old, now);
        }
    }
}
