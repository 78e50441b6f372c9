using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>
/// Works out what happens to the data that the old set stored. It compares storage locations, not key names: a stored value is safe
/// if some key of the new set reads the same field under the same store key, and would load the same value.
/// </summary>
internal sealed class MigrationPlan(SetMeaning before, SetMeaning after, KeyMatch match)
{
    private readonly ILookup<(string StoreKey, string Field), Key> _readers = after
        .Set.Keys.Where(IsKept)
        .ToLookup(key => (after.AddressOf(key)!.Compared, KeyParts.FieldOf(key)));

    public List<MigrationStep> Steps()
    {
        var addresses = _readers.Select(place => place.Key.StoreKey).ToHashSet();
        var fates = before
            .Set.Keys.Where(key => key.IsLeaf && IsKept(key))
            .Select(key => (key.Path, Record: before.AddressOf(key)!.Shown!, Step: StepFor(key, addresses)));
        return
        [
            .. fates
                .Where(each => each.Step is not null)
                .GroupBy(each => (each.Record, Step: each.Step!.Value), each => each.Path)
                .Select(keys => new MigrationStep(
                    keys.Key.Step.Fate,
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
    private static bool IsKept(Key key) => KeyParts.RecordOf(key) is { Client: not ClientKind.InMemory };

    private static int? SecondsOf(Key key) => key.Record!.Ttl is { } ttl ? Scalars.Seconds(ttl.Text) ?? 0 : null;

    private static string? Expiry(Key old) =>
        SecondsOf(old) switch
        {
            null => null,
            0 => "They expire when their TTL ends.",
            1 => "They expire within a second.",
            var seconds => $"They expire within {seconds} seconds.",
        };

    private Step? StepFor(Key old, HashSet<string> addresses)
    {
        var address = before.AddressOf(old)!.Compared;
        var heir = match.NewOf(old);
        var readers = _readers[(address, KeyParts.FieldOf(old))];
        return (heir is not null && readers.Contains(heir) ? heir : readers.FirstOrDefault()) is { } reader
            ? StillRead(old, reader)
            : Unread(old, heir, isAddressInUse: addresses.Contains(address));
    }

    private Step Unread(Key old, Key? heir, bool isAddressInUse)
    {
        var place = DescribeNewLocation(old, heir);
        var what = isAddressInUse ? "these fields" : "these records";
        if (old.CoveringLoad is null || heir is { CoveringLoad: null, IsLeaf: true })
        {
            return new(
                Fate.Lost,
                Risk.High,
                $"No key reads {what} any more, and no load can restore their values.",
                place is null ? "Back up the values that are still needed before the release." : $"Copy the values to {place} before the release."
            );
        }
        var refill = heir is null ? "" : " The load restores the values, except those written by `set`.";
        var action = (isAddressInUse, Expiry(old)) switch
        {
        (true, _) => "Delete the records after the release. Otherwise a `get` of their branch still returns the old fields.",
        (false, null) => "Delete them after the release: they never expire.",
        (false, var expiry) => $"No action is needed. {expiry}",
        };
        return new(Fate.Stranded, Risk.Low, $"No key reads {what} any more.{refill}", action);
        }

        private string? DescribeNewLocation(Key old, Key? heir)
        {
        if (heir is null || !IsKept(heir))
        return null;
        var was = before.AddressOf(old)!;
        var now = after.AddressOf(heir)!;
        if (now.Compared == was.Compared)
        return $"the field {Wording.Code(KeyParts.FieldOf(heir))}";
        return now.Shown == was.Shown ? "the new store key" : Wording.Code(now.Shown!);
        }

    private Step? StillRead(Key old, Key key)
    {
        var hasOtherType = KeyContract.TypeOf(key) is { } type && (KeyContract.TypeOf(old) is { } was ? was != type : !key.IsLeaf);
        if (key is { CoveringLoad: null, IsLeaf: true } && hasOtherType)
            return new(
                Fate.Stale,
                Risk.High,
                "The stored values have the old type, and no load can replace them.",
                "Convert them as part of the release."
            );
        if (hasOtherType || HasOtherSource(old, key))
        {
            return new(
                Fate.Stale,
                Risk.Medium,
                $"The stored values {(hasOtherType ? "have the old type" : "came from the old source")}, and take precedence over the load.",
                $"Delete the records as part of the release, or change the store key. {Expiry(old) ?? "They never expire."}"
            );
        }
        if (key is not { CoveringLoad: null, IsLeaf: true })
            return null;
        var lived = SecondsOf(old);
        var lives = SecondsOf(key);
        return lives is null || (old.CoveringLoad is null && lives >= lived)
            ? null
            : new(
                Fate.Expiring,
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

    private readonly record struct Step(Fate Fate, Risk Risk, string Message, string Action);
}
