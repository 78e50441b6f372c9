using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>
/// What becomes of the data that the old set stored. It follows places and not names: a stored value is safe where some key of the
/// new set reads the same field at the same address, and would have loaded the same.
/// </summary>
internal sealed class MigrationPlan(SetMeaning before, SetMeaning after, KeyMatch match)
{
    private readonly ILookup<(string Address, string Field), Key> _readers = after
        .Set.Keys.Where(IsKept)
        .ToLookup(key => (after.AddressOf(key)!.Compared, KeyParts.FieldOf(key)));

    public List<MigrationStep> Steps()
    {
        var addresses = _readers.Select(place => place.Key.Address).ToHashSet();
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

    // What the request's own memory holds is gone with the request.
    private static bool IsKept(Key key) => KeyParts.RecordOf(key) is { Client: not ClientKind.InMemory };

    private static int? SecondsOf(Key key) => key.Record!.Ttl is { } ttl ? Scalars.Seconds(ttl.Text) ?? 0 : null;

    private static string? Expiry(Key old) =>
        SecondsOf(old) switch
        {
            null => null,
            0 => "They expire by their TTL.",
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
        var place =
            heir is null || !IsKept(heir) ? null
            : after.AddressOf(heir)!.Compared == before.AddressOf(old)!.Compared ? $"the field {Wording.Code(KeyParts.FieldOf(heir))}"
            : after.AddressOf(heir)!.Shown == before.AddressOf(old)!.Shown ? "what the address now spells"
            : Wording.Code(after.AddressOf(heir)!.Shown!);
        var what = isAddressInUse ? "these fields" : "these records";
        if (old.CoveringLoad is null || heir is { CoveringLoad: null, IsLeaf: true })
        {
            return new(
                Fate.Lost,
                Risk.High,
                $"No key reads {what} any more, and no load can give their values again.",
                place is null ? "Save what is still needed before the release." : $"Copy the values to {place} before the release."
            );
        }
        var refill = heir is null ? "" : " The load gives the values anew, but not those that `set` wrote.";
        return new(
            Fate.Stranded,
            Risk.Low,
            $"No key reads {what} any more.{refill}",
            Expiry(old) is { } expiry && !isAddressInUse ? $"Nothing. {expiry}"
                : isAddressInUse ? "Delete the records after the release, or their branch goes on showing the fields."
                : "Delete them after the release: they never expire."
        );
    }

    private Step? StillRead(Key old, Key key)
    {
        var hasOtherType = KeyContract.TypeOf(key) is { } type && (KeyContract.TypeOf(old) is { } was ? was != type : !key.IsLeaf);
        if (key is { CoveringLoad: null, IsLeaf: true } && hasOtherType)
            return new(
                Fate.Stale,
                Risk.High,
                "The stored values have the old type, and no load can replace them.",
                "Convert them with the release."
            );
        if (hasOtherType || HasOtherSource(old, key))
        {
            return new(
                Fate.Stale,
                Risk.Medium,
                $"The stored values {(hasOtherType ? "have the old type" : "came from the old source")}, and win over the load.",
                $"Delete the records with the release, or change the address. {Expiry(old) ?? "They never expire."}"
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
                $"The values {(old.CoveringLoad is null ? "now expire sooner" : "still expire")}, and no load can give them again.",
                "Make sure that the application sets them anew, or remove the TTL."
            );
    }

    private bool HasOtherSource(Key old, Key key)
    {
        if (old.CoveringLoad is not { } was || key.CoveringLoad is not { } @is)
            return false;
        var a = before.SettingsOf(was);
        var b = after.SettingsOf(@is);
        return KeyParts.ClientOf(was) != KeyParts.ClientOf(@is)
            || KeyParts.SourceOf(old) != KeyParts.SourceOf(key)
            || a.Keys.Union(b.Keys).Any(name => a.GetValueOrDefault(name)?.Compared != b.GetValueOrDefault(name)?.Compared);
    }

    private readonly record struct Step(Fate Fate, Risk Risk, string Message, string Action);
}
