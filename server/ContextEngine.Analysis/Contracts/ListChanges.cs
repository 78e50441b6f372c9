using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>Finds what <c>many</c> and <c>pick</c> change in the form of a key's value.</summary>
internal static class ListChanges
{
    public static IEnumerable<Change> Of(Key old, Key key)
    {
        if (old.CoveringLoad is not { } was || key.CoveringLoad is not { } now)
            yield break;
        var (from, to) = (FormOf(old), FormOf(key));
        if (from is not null && to is not null && from != to && (was.IsMany || now.IsMany || (was.Pick ?? now.Pick) is not null))
            yield return new(key.Path, ChangeKind.Type, VersionBump.Major, $"Its value changes from {from} to {to}.");
        else if (
            TargetsOf(was).Where(target => !TargetsOf(now).Any(other => FieldPath.Contains(other, target))).ToList() is [_, ..] lost
            && now.RowMap is not null
        )
            yield return new(key.Path, ChangeKind.Type, VersionBump.Major, $"Its elements no longer contain {MessageText.List(lost)}.");
    }

    // Null if the source decides the form.
    private static string? FormOf(Key key) =>
        key.CoveringLoad switch
        {
            { RowMap: null } => null,
            { IsMany: true, Pick: null } => "a list of objects",
            { IsMany: true } => "a list of values",
            _ when !key.IsLeaf || key.CoveringLoad!.Map?.NodeOf(key) is { Entry: null } => "an object",
            _ => "one value",
        };

    private static IEnumerable<string> TargetsOf(Block load) =>
        load is { IsMany: true, Pick: null, RowMap: { } map } ? map.Entries.Select(entry => entry.Target) : [];
}
