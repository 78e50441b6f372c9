using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>The semantic differences between two versions of a manifest set.</summary>
/// <param name="Changes">The changes: breaking ones first, then by kind and by key.</param>
/// <param name="Migration">The migration steps, highest risk first.</param>
internal sealed record SetDiff(List<Change> Changes, List<MigrationStep> Migration)
{
    public VersionBump RecommendedBump => Changes.Select(change => change.Bump).DefaultIfEmpty().Max();

    public Risk Risk => Migration.Select(step => step.Risk).DefaultIfEmpty().Max();

    /// <param name="before">The old set.</param>
    /// <param name="after">The new set.</param>
    /// <param name="profileInputs">The paths under <c>inputs</c> in any profile of either version.</param>
    public static SetDiff Of(ManifestSet before, ManifestSet after, IReadOnlySet<string> profileInputs)
    {
        var match = new KeyMatch(before, after);
        var old = new NormalizedSet(before, profileInputs, match.NewPathOf);
        var current = new NormalizedSet(after, profileInputs, key => key.Path);
        var comparison = new KeyComparison(old, current);
        var changes = before
            .Keys.Where(key => match.NewOf(key) is null)
            .Select(key => new Change(key.Path, ChangeKind.Removed, VersionBump.Major, "Removed."))
            .Concat(after.Keys.SelectMany(key => comparison.Of(match.OldOf(key), key)));
        return new(
            [
                .. changes
                    .OrderBy(change => !change.IsBreaking)
                    .ThenBy(change => change.Kind)
                    .ThenBy(change => change.Key, StringComparer.Ordinal),
            ],
            new MigrationPlan(old, current, match).Steps()
        );
    }
}
