using ContextEngine.Analysis.Contracts;

namespace ContextEngine.Workspaces.StoredData;

/// <summary>The steps for the records of one old store key.</summary>
/// <param name="From">The old store key.</param>
/// <param name="Steps">Its steps.</param>
/// <param name="Matcher">Finds its records.</param>
/// <param name="CleansUp">Whether to remove what only the old release reads.</param>
internal sealed record StoreKeyPlan(NormalizedStoreKey From, List<MigrationStep> Steps, StoreKeyMatcher Matcher, bool CleansUp)
{
    public MigrationStep? Copy { get; } = Steps.Find(step => step.Kind == StepKind.CopyRecord);

    public ILookup<StepKind, MigrationStep> ByKind { get; } = Steps.ToLookup(step => step.Kind);
}
