using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>The semantic differences between two versions of a manifest set.</summary>
/// <param name="Changes">The changes: breaking ones first, then by kind and by key.</param>
/// <param name="Migration">What happens to stored data, highest risk first.</param>
/// <param name="Before">The old set.</param>
/// <param name="After">The new set.</param>
internal sealed record SetDiff(List<Change> Changes, List<PlanEntry> Migration, NormalizedSet Before, NormalizedSet After)
{
    /// <summary>What a reader must know about the two sides, such as that the old one was not found.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The lines of application code that use a key which was removed or renamed.</summary>
    public IReadOnlyList<CodeLine> BrokenUses { get; init; } = [];

    public VersionBump RecommendedBump => Changes.Select(change => change.Bump).DefaultIfEmpty().Max();

    public Risk Risk => Migration.Select(entry => entry.Risk).DefaultIfEmpty().Max();

    /// <param name="before">The old set.</param>
    /// <param name="after">The new set.</param>
    /// <param name="profileInputs">The paths under <c>inputs</c> in any profile of either version.</param>
    /// <param name="movedConnections">The named connections that lead to another database in some profile.</param>
    public static SetDiff Of(
        ManifestSet before,
        ManifestSet after,
        IReadOnlySet<string> profileInputs,
        IReadOnlySet<string>? movedConnections = null
    )
    {
        var match = new KeyMatch(before, after);
        var old = new NormalizedSet(before, profileInputs, match.NewPathOf);
        var current = new NormalizedSet(after, profileInputs);
        var drift = new ValueDrift(old, current, match, movedConnections ?? new HashSet<string>());
        var comparison = new KeyComparison(old, current);
        var indirect = new IndirectChanges(old, current, match, drift);
        var changes = before
            .Keys.Where(key => match.NewOf(key) is null)
            .Select(key => new Change(key.Path, ChangeKind.Removed, VersionBump.Major, "Removed."))
            .Concat(after.Keys.SelectMany(key => comparison.Of(match.OldOf(key), key)))
            .Concat(after.Keys.SelectMany(key => match.OldOf(key) is { } was ? indirect.Of(was, key) : []));
        return new(
            [
                .. changes
                    .OrderBy(change => !change.IsBreaking)
                    .ThenBy(change => change.Kind)
                    .ThenBy(change => change.Key, StringComparer.Ordinal),
            ],
            new MigrationPlan(old, current, match, drift).Entries(),
            old,
            current
        );
    }
}
