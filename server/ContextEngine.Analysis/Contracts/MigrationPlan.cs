using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>
/// Works out what happens to the data that the old set stored. It compares storage locations, not key names: a stored value is safe
/// if some key of the new set reads the same field under the same store key, and would load the same value.
/// </summary>
internal sealed class MigrationPlan(NormalizedSet before, NormalizedSet after, KeyMatch match)
{
    private readonly ILookup<(string StoreKey, string Field), Key> _readers = after
        .Set.Keys.Where(IsPersisted)
        .ToLookup(key => (after.StoreKeyOf(key)!.Compared, KeyParts.FieldOf(key)));

    public List<MigrationStep> Steps()
    {
        var storeKeys = _readers.Select(location => location.Key.StoreKey).ToHashSet();
        var outcomes = before
            .Set.Keys.Where(key => key.IsLeaf && IsPersisted(key))
            .Select(key => (key.Path, Record: before.StoreKeyOf(key)!.Shown!, Step: StepFor(key, storeKeys)));
        return
        [
            .. outcomes
                .Where(each => each.Step is not null)
                .GroupBy(each => (each.Record, Step: each.Step!.Value), each => each.Path)
                .Select(keys => new MigrationStep(
                    keys.Key.Step.Outcome,
                    keys.Key.Step.Risk,
                    keys.Key.Record,
                    [.. keys.Order(StringComparer.Ordinal)],
                    keys.Key.Step.Message,
                    keys.Key.Step.Action
                ))
                .OrderByDescending(step => step.Risk)
                .ThenBy(step => step.Keys[0], StringComparer.Ordinal),
        ];
    }

    // InMemory records end with the request, so they need no migration.
    private static bool IsPersisted(Key key) => KeyParts.RecordOf(key) is { Client: not ClientKind.InMemory };

    private static int? TtlSecondsOf(Key key) => key.Record!.Ttl is { } ttl ? Scalars.Seconds(ttl.Text) ?? 0 : null;

    private static string? DescribeExpiry(Key old) =>
        TtlSecondsOf(old) switch
        {
            null => null,
            0 => "They expire when their TTL ends.",
            1 => "They expire within a second.",
            var seconds => $"They expire within {seconds} seconds.",
        };

    private Step? StepFor(Key old, HashSet<string> storeKeys)
    {
        var storeKey = before.StoreKeyOf(old)!.Compared;
        var newKey = match.NewOf(old);
        var readers = _readers[(storeKey, KeyParts.FieldOf(old))];
        return (newKey is not null && readers.Contains(newKey) ? newKey : readers.FirstOrDefault()) is { } reader
            ? StepForValueInUse(old, reader)
            : StepForOrphanedValue(old, newKey, isStoreKeyInUse: storeKeys.Contains(storeKey));
    }

    private Step StepForOrphanedValue(Key old, Key? newKey, bool isStoreKeyInUse)
    {
        var location = DescribeNewLocation(old, newKey);
        var what = isStoreKeyInUse ? "these fields" : "these records";
        if (old.CoveringLoad is null || newKey is { CoveringLoad: null, IsLeaf: true })
        {
            return new(
                DataOutcome.Lost,
                Risk.High,
                $"No key reads {what} any more, and no load can restore their values.",
                location is null
                    ? "Back up the values that are still needed before the release."
                    : $"Copy the values to {location} before the release."
            );
        }
        var refill = newKey is null ? "" : " The load restores the values, except those written by `set`.";
        var action = (isStoreKeyInUse, DescribeExpiry(old)) switch
        {
            (true, _) => "Delete the records after the release. Otherwise a `get` of their branch still returns the old fields.",
            (false, null) => "Delete them after the release: they never expire.",
            (false, var expiry) => $"No action is needed. {expiry}",
        };
        return new(DataOutcome.Stranded, Risk.Low, $"No key reads {what} any more.{refill}", action);
    }

    private string? DescribeNewLocation(Key old, Key? newKey)
    {
        if (newKey is null || !IsPersisted(newKey))
            return null;
        var was = before.StoreKeyOf(old)!;
        var now = after.StoreKeyOf(newKey)!;
        if (now.Compared == was.Compared)
            return $"the field {MessageText.Code(KeyParts.FieldOf(newKey))}";
        return now.Shown == was.Shown ? "the new store key" : MessageText.Code(now.Shown!);
    }

    private Step? StepForValueInUse(Key old, Key key)
    {
        var hasOtherType = KeyContract.TypeOf(key) is { } type && (KeyContract.TypeOf(old) is { } was ? was != type : !key.IsLeaf);
        if (key is { CoveringLoad: null, IsLeaf: true } && hasOtherType)
            return new(
                DataOutcome.Stale,
                Risk.High,
                "The stored values have the old type, and no load can replace them.",
                "Convert them as part of the release."
            );
        if (hasOtherType || HasOtherSource(old, key))
        {
            return new(
                DataOutcome.Stale,
                Risk.Medium,
                $"The stored values {(hasOtherType ? "have the old type" : "came from the old source")}, and take precedence over the load.",
                $"Delete the records as part of the release, or change the store key. {DescribeExpiry(old) ?? "They never expire."}"
            );
        }
        if (key is not { CoveringLoad: null, IsLeaf: true })
            return null;
        var oldTtl = TtlSecondsOf(old);
        var newTtl = TtlSecondsOf(key);
        return newTtl is null || (old.CoveringLoad is null && newTtl >= oldTtl)
            ? null
            : new(
                DataOutcome.Expiring,
                Risk.High,
                $"The values {(old.CoveringLoad is null ? "now expire sooner" : "still expire")}, and no load can restore them.",
                "Make sure that the application sets them again, or remove the TTL."
            );
    }

    private bool HasOtherSource(Key old, Key key)
    {
        if (old.CoveringLoad is not { } oldLoad || key.CoveringLoad is not { } newLoad)
            return false;
        var was = before.SettingsOf(oldLoad);
        var now = after.SettingsOf(newLoad);
        return KeyParts.ClientOf(oldLoad) != KeyParts.ClientOf(newLoad)
            || KeyParts.SourceOf(old) != KeyParts.SourceOf(key)
            || was.Keys.Union(now.Keys).Any(name => was.GetValueOrDefault(name)?.Compared != now.GetValueOrDefault(name)?.Compared);
    }

    private readonly record struct Step(DataOutcome Outcome, Risk Risk, string Message, string Action);
}
