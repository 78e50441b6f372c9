using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>
/// Works out what happens to the data that the old set stored. A stored value is safe if its key still reads it from the same field under
/// the same store key, and would load the same value. No step removes a value that a load cannot restore.
/// </summary>
internal sealed class MigrationPlan
{
    private readonly NormalizedSet _before;
    private readonly NormalizedSet _after;
    private readonly KeyMatch _match;
    private readonly ValueDrift _drift;
    private readonly StoredLayout _oldLayout;
    private readonly StoredLayout _newLayout;
    private readonly ValueMoves _moves;

    public MigrationPlan(NormalizedSet before, NormalizedSet after, KeyMatch match, ValueDrift drift)
    {
        (_before, _after, _match, _drift) = (before, after, match, drift);
        _oldLayout = new(before);
        _newLayout = new(after);
        _moves = new(_oldLayout, _newLayout, match, drift);
    }

    public List<PlanEntry> Entries() =>
        [
            .. _oldLayout
                .Values.SelectMany(values => values)
                .SelectMany(value => FatesOf(value).OfType<Fate>(), (value, fate) => (value, fate))
                .GroupBy(each => (each.value.StoreKey.Shown, each.fate.Outcome, each.fate.Risk, each.fate.Message, each.fate.Note))
                .Select(same => new PlanEntry(
                    same.Key.Outcome,
                    same.Key.Risk,
                    same.Key.Shown,
                    [.. same.Select(each => each.value.Part.Path).Order(StringComparer.Ordinal)],
                    same.Key.Message,
                    [.. same.SelectMany(each => each.fate.Steps).DistinctBy(step => step with { Keep = [] })],
                    same.Key.Note
                ))
                .OrderByDescending(entry => entry.Risk)
                .ThenBy(entry => entry.Keys[0], StringComparer.Ordinal),
        ];

    private static int? TtlSecondsOf(Key key) => key.Record!.Ttl is { } ttl ? Scalars.Seconds(ttl.Text) ?? 0 : null;

    private static string DescribeExpiry(StoredValue old) =>
        TtlSecondsOf(old.Key) switch
        {
            null => "They never expire.",
            0 => "They expire when their TTL ends.",
            1 => "They expire within a second.",
            var seconds => $"They expire within {seconds} seconds.",
        };

    private static MigrationStep Manual(StoredValue old, string advice) =>
        new(StepKind.Manual, old.StoreKey) { Field = old.Field, Advice = advice };

    private static Fate LostByDrift(StoredValue old, Drift drift) =>
        new(
            DataOutcome.Lost,
            drift.IsCertain ? Risk.High : Risk.Medium,
            $"Requests {(drift.IsCertain ? "now" : "may now")} read other records, because {drift.Reason}. No load can restore the values.",
            [Manual(old, "Check whether the values in the store key change. If they do, copy each record to its new store key yourself.")]
        );

    private Fate?[] FatesOf(StoredValue old)
    {
        var now = _moves.NewPlaceOf(old);
        var readers = _newLayout.ReadersOf(old.StoreKey, old.Field).ToList();
        if (now is not null && readers.Exists(reader => reader.StoreKey == old.StoreKey && reader.Part.Path == now.Part.Path))
            return InPlace(old, now);
        // A key that is new at this place is taken as the successor of one that is gone from it.
        if (now is null && readers.Find(reader => IsSuccessor(reader, old)) is { } successor)
            return InPlace(old, successor);
        if (readers.Count == 0 && IsNowSourceOfLoad(old))
            return
            [
                new(DataOutcome.Stranded, Risk.Low, "The key is no longer stored there, but its load reads these records. Keep them.", []),
            ];
        if (!_moves.IsIrreplaceable(old))
            return [readers.Count == 0 ? Stranded(old, now) : ReadByOthers(old, readers)];
        return now is null
            ? [Lost(old, null, readers)]
            : [Lost(old, now, readers), OfType(old, now) ?? OfConstraints(old, now), OfExpiry(old, now)];
    }

    private bool IsNowSourceOfLoad(StoredValue old) =>
        old.Part.Origin is not null && _match.NewOf(old.Key)?.CoveringLoad is { } load && _after.PatternOf(load) == old.StoreKey;

    private bool IsSuccessor(StoredValue reader, StoredValue old)
    {
        // A load without a map passes on any field, but that does not make it the key of a value that was set.
        if (reader.StoreKey != old.StoreKey || (reader is { Part.Rest.Length: > 0, Origin: not null } && old.Origin is null))
            return false;
        return _match.OldOf(reader.Key) is not { } was
            || (_oldLayout.Of(was, reader.Part.Rest) is { } place && place.StoreKey == old.StoreKey && place.Field == old.Field);
    }

    private Fate?[] InPlace(StoredValue old, StoredValue now)
    {
        var storeKeyDrift = _drift.Of(old.StoreKey.Setting.Keys);
        if (old.Origin is not null && now.Origin is not null)
            return [Stale(old, now) ?? (storeKeyDrift is null ? null : LoadedWithDrift(old))];
        return
        [
            storeKeyDrift is null ? null : LostByDrift(old, storeKeyDrift),
            OfType(old, now) ?? OfExpiry(old, now) ?? OfRemovedLoad(old, now),
            OfType(old, now) is null ? OfConstraints(old, now) : null,
        ];
    }

    private Fate Lost(StoredValue old, StoredValue? now, List<StoredValue> readers)
    {
        var message = readers.Exists(reader => reader.Part.Rest.Length == 0)
            ? $"These values are now read as those of {MessageText.Code(readers[0].Key.Record!.Owner)} or of another request, and no load can restore them."
            : $"No key reads {Subject(old)} any more, and no load can restore their values.";
        if (now is not null)
            return new(DataOutcome.Lost, Risk.High, message, [.. _moves.StepsFor(old, now)]);
        var hint = _match.NewOf(old.Key) is null
            ? " If a key was renamed, put the same comment above it in both versions, so that it is recognized."
            : "";
        return new(
            DataOutcome.Lost,
            Risk.High,
            message,
            [Manual(old, $"Back up the values that are still needed before the release.{hint}")]
        );
    }

    private Fate Stranded(StoredValue old, StoredValue? now)
    {
        var refill = now?.Origin is null ? "" : " The load restores the values, except those written by `set`.";
        var fate = new Fate(DataOutcome.Stranded, Risk.Low, $"No key reads {Subject(old)} any more.{refill}", []);
        if (_moves.CopyOf(old.StoreKey) is { } copy)
        {
            var isRead = now?.Origin is not null && now.StoreKey == copy && now.Field == old.Field;
            return isRead
                ? Stale(old, now!) ?? fate with { Steps = [new(StepKind.CopyRecord, old.StoreKey) { To = copy }] }
                : fate with
                {
                    Steps = [Drop(StepKind.DropField, old)],
                };
        }
        if (_newLayout.Values.Contains(old.StoreKey.Shape))
            return fate with
            {
                Steps = [Drop(StepKind.DropField, old)],
                Note = "Otherwise a `get` of the branch still returns the old fields.",
            };
        if (TtlSecondsOf(old.Key) is null)
        {
            var isMixed = _oldLayout.Values[old.StoreKey.Shape].Any(_moves.IsIrreplaceable);
            fate = fate with { Steps = [isMixed ? Drop(StepKind.DropField, old) : new(StepKind.DeleteRecord, old.StoreKey)] };
        }
        return fate with { Note = DescribeExpiry(old) };
    }

    private Fate ReadByOthers(StoredValue old, List<StoredValue> readers) =>
        readers.TrueForAll(reader => reader.StoreKey == old.StoreKey && reader.Origin is not null && Stale(old, reader) is null)
            ? new(DataOutcome.Stranded, Risk.Low, "Only other keys read these values now, and they load the same ones.", [])
            : DropStale(
                old,
                $"The stored values are now read as those of {MessageText.Code(readers[0].Key.Record!.Owner)} or of another request."
            );

    // A record stays correct if the load takes the changed value from the same placeholder as the store key.
    private Fate? LoadedWithDrift(StoredValue old)
    {
        var inLoad = _before.SettingsOf(old.Origin!.Load).Values.SelectMany(setting => setting.Keys);
        return _drift.Of(old.StoreKey.Setting.Keys.Except(inLoad)) switch
        {
            null => null,
            { IsOfDefault: true } drift => new(
                DataOutcome.Stranded,
                Risk.Low,
                $"Requests now read other records, because {drift.Reason}. The load restores the values, except those written by `set`.",
                [],
                DescribeExpiry(old)
            ),
            var drift => DropStale(old, $"Requests may now read the records of others, because {drift.Reason}."),
        };
    }

    /// <summary>For a value that both sets load: whether the stored one differs from what the new load returns.</summary>
    private Fate? Stale(StoredValue old, StoredValue now)
    {
        if (NewTypeOf(old, now) is not null)
            return DropStale(old, "The stored values have the old type, and take precedence over the load.");
        if (ConstraintChanges.AreBreaking(old.Key, now.Key))
            return DropStale(
                old,
                "The stored values were written under the old constraints or conversion, and take precedence over the load."
            );
        var (oldLoad, newLoad) = (old.Origin!.Load, now.Origin!.Load);
        var was = _before.SettingsOf(oldLoad);
        var settings = _after.SettingsOf(newLoad);
        if (
            KeyParts.ClientOf(oldLoad) != KeyParts.ClientOf(newLoad)
            || old.Origin.Source != now.Origin.Source
            || was.Keys.Union(settings.Keys)
                .Any(name => was.GetValueOrDefault(name)?.Compared != settings.GetValueOrDefault(name)?.Compared)
        )
            return DropStale(old, "The stored values came from the old source, and take precedence over the load.");
        return
            was.Values.Select(setting => _drift.OfSetting(setting, old.StoreKey.Setting.Keys)).FirstOrDefault(found => found is not null)
                is { } drift
            ? DropStale(old, $"The load may now return other values, because {drift.Reason}. The stored values take precedence.")
            : null;
    }

    private Fate DropStale(StoredValue old, string message) =>
        new(DataOutcome.Stale, Risk.Medium, message, [Drop(StepKind.DropStale, old)], DescribeExpiry(old));

    // The engine loads a whole map target or nothing, so dropping only a part of one would leave a gap that is never filled.
    private MigrationStep Drop(StepKind kind, StoredValue old)
    {
        var owner = old.Key.Record!.Owner.Path;
        var field = FieldPath.Contains(owner, old.Origin!.Target) ? FieldPath.Relative(owner, old.Origin.Target) : "";
        // With `many` or `pick`, any stored value is a hit, even the empty object that dropping its fields would leave.
        if (
            _match.NewOf(old.Key) is { IsLeaf: true, CoveringLoad: { IsMany: true } or { Pick: not null } }
            && FieldPath.Contains(KeyParts.FieldOf(old.Key), field)
        )
            field = KeyParts.FieldOf(old.Key);
        var newShape = (_moves.CopyOf(old.StoreKey) ?? old.StoreKey).Shape;
        var keep = _oldLayout
            .Values[old.StoreKey.Shape]
            .Where(other => other.Origin?.Load != old.Origin.Load || _moves.IsIrreplaceable(other))
            .Concat(_newLayout.Values[newShape].Where(other => other.Origin is null))
            .Concat(_moves.Arrivals[newShape].Select(move => move.Now))
            .Select(other => other.Field)
            .Where(other => FieldPath.Overlap(other, field))
            .Distinct()
            .ToList();
        return keep.Exists(other => FieldPath.Contains(other, old.Field))
            ? Manual(old, "Choose another store key or field. These loaded values cannot be told from values that no load can restore.")
            : new(kind, old.StoreKey) { Field = field, Keep = keep };
    }

    private static string? NewTypeOf(StoredValue old, StoredValue now)
    {
        if (old.Part.Rest.Length > 0 || now.Part.Rest.Length > 0 || KeyContract.TypeOf(now.Key) is not { } type)
            return null;
        return (KeyContract.TypeOf(old.Key), type) switch
        {
            (null, _) => now.Key.IsLeaf ? null : type,
            ("integer", "float") or ("datetime", "string") => null,
            var (was, _) => was == type ? null : type,
        };
    }

    private static Fate? OfType(StoredValue old, StoredValue now)
    {
        if (NewTypeOf(old, now) is not { } type)
            return null;
        var step =
            type is "list" or "map" or "datetime" || KeyContract.TypeOf(old.Key) is "list" or "map"
                ? Manual(old, $"Convert the values to {MessageText.Code(type)} yourself, as part of the release.")
                : new(StepKind.ConvertType, old.StoreKey) { Field = old.Field, Type = type };
        return new(DataOutcome.Stale, Risk.High, "The stored values have the old type, and no load can replace them.", [step]);
    }

    private static Fate? OfConstraints(StoredValue old, StoredValue now) =>
        ConstraintChanges.AreBreaking(old.Key, now.Key) && now.Key.Rules is not null
            ? new(
                DataOutcome.Stale,
                Risk.Medium,
                "A stored value that breaks the new rules makes `get` fail with `InvalidValue`, and no load can replace it.",
                [
                    Manual(old, "Correct the values that break the new rules before the release. A dry run of `migrate` finds them.") with
                    {
                        CheckedAs = now.Part.Rest.Length == 0 ? now.Key : null,
                    },
                ]
            )
            : null;

    private static Fate? OfExpiry(StoredValue old, StoredValue now) =>
        now.Origin is not null
        || !now.Key.IsLeaf
        || TtlSecondsOf(now.Key) is not { } ttl
        || (old.Origin is null && ttl >= TtlSecondsOf(old.Key))
            ? null
            : new(
                DataOutcome.Expiring,
                Risk.High,
                $"The values {(old.Origin is null ? "now expire sooner" : "still expire")}, and no load can restore them.",
                [],
                "Make sure that the application sets them again, or remove the TTL."
            );

    private static Fate? OfRemovedLoad(StoredValue old, StoredValue now) =>
        old.Origin is null || now.Origin is not null
            ? null
            : new(
                DataOutcome.Stale,
                Risk.Medium,
                "The stored values came from a load that no longer provides them. They are still read, but new records lack them.",
                [],
                "Make sure that the application sets them, or restore the load."
            );

    private string Subject(StoredValue old) => _newLayout.Values.Contains(old.StoreKey.Shape) ? "these fields" : "these records";

    private sealed record Fate(DataOutcome Outcome, Risk Risk, string Message, MigrationStep[] Steps, string? Note = null);
}
