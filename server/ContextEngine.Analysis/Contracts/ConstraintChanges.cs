using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>Compares the conversion and the constraints of a key. A change is breaking if a value that was valid may no longer be.</summary>
internal static class ConstraintChanges
{
    public static bool AreBreaking(Key old, Key key) => Of(old, key).Any(change => change.IsBreaking);

    public static IEnumerable<Change> Of(Key old, Key key)
    {
        var (was, now) = (old.Rules, key.Rules);
        if (was is null && now is null)
            return [];
        Change?[] changes =
        [
            Conversion(key, was?.ConvertTo, now?.ConvertTo),
            Compare(key, "required", was?.IsRequired == true ? "true" : null, now?.IsRequired == true ? "true" : null, isLooser: false),
            Enum(old, key),
            Bound(key, "min", was?.Min, now?.Min, (from, to) => to.IsLessThan(from)),
            Bound(key, "max", was?.Max, now?.Max, (from, to) => from.IsLessThan(to)),
            // Whether one pattern accepts all that another does is not worked out.
            Compare(key, "pattern", was?.Pattern?.Text, now?.Pattern?.Text, isLooser: false),
        ];
        return changes.OfType<Change>();
    }

    private static Change? Conversion(Key key, string? from, string? to) =>
        (from, to) switch
        {
            (null, not null) => new(key.Path, ChangeKind.Type, VersionBump.Major, $"Its value is now converted to `{to}`."),
            (not null, null) => new(key.Path, ChangeKind.Type, VersionBump.Major, $"Its value is no longer converted to `{from}`."),
            _ => null,
        };

    private static Change? Bound(Key key, string name, string? from, string? to, Func<ExactNumber, ExactNumber, bool> isLooser)
    {
        var (was, now) = (ExactNumber.Parse(from), ExactNumber.Parse(to));
        return was == now ? null : Compare(key, name, from, to, was is not null && now is not null && isLooser(was, now));
    }

    private static Change? Enum(Key old, Key key)
    {
        if ((old.Rules?.Enum, key.Rules?.Enum) is not ({ } was, { } now))
            return Compare(key, "enum", old.Rules?.EnumText, key.Rules?.EnumText, isLooser: false);
        var (removed, added) = (Without(was, now), Without(now, was));
        if (removed.Count + added.Count == 0)
            return null;
        var values = old.IsSecret || key.IsSecret ? "some values" : MessageText.List(removed.Count > 0 ? removed : added);
        return removed.Count > 0
            ? new(key.Path, ChangeKind.Constraint, VersionBump.Major, $"`enum` no longer allows {values}.")
            : new(key.Path, ChangeKind.Constraint, VersionBump.Minor, $"`enum` now also allows {values}.");

        static List<string> Without(ScalarValue[] all, ScalarValue[] others) =>
            [
                .. all.Where(value => !Array.Exists(others, other => other.Matches(value.Text)))
                    .Select(value => Secrets.MaskUrls(value.Text)),
            ];
    }

    private static Change? Compare(Key key, string name, string? from, string? to, bool isLooser)
    {
        if (from == to)
            return null;
        var message = (from, to) switch
        {
            (null, _) => $"The constraint {MessageText.Code($"{name}: {to}")} is new.",
            (_, null) => $"The constraint {MessageText.Code($"{name}: {from}")} is removed.",
            _ => $"`{name}` changes from {MessageText.Code(from)} to {MessageText.Code(to)}.",
        };
        return new(key.Path, ChangeKind.Constraint, to is null || isLooser ? VersionBump.Minor : VersionBump.Major, message)
        {
            Before = from,
            After = to,
        };
    }
}
