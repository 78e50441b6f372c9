using ContextEngine.Analysis.Contracts;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.StoredData;

/// <summary>The steps for the records of one old store key.</summary>
/// <param name="From">The old store key.</param>
/// <param name="Owners">The keys of the old set that own its records.</param>
/// <param name="Steps">Its steps.</param>
/// <param name="Matcher">Finds its records.</param>
/// <param name="CleansUp">Whether to remove what only the old release reads.</param>
internal sealed record StoreKeyPlan(
    NormalizedStoreKey From,
    List<Key> Owners,
    List<MigrationStep> Steps,
    StoreKeyMatcher Matcher,
    bool CleansUp
)
{
    public MigrationStep? Copy { get; } = Steps.Find(step => step.Kind == StepKind.CopyRecord);

    public ILookup<StepKind, MigrationStep> ByKind { get; } = Steps.ToLookup(step => step.Kind);

    private bool RemovesWholeRecords { get; } =
        Steps.Exists(step =>
            step.Field.Length == 0
            && (step.Kind == StepKind.DropStale || (CleansUp && step.Kind is StepKind.DropField or StepKind.DeleteRecord))
        );

    /// <summary>
    /// Why a match must not be copied or removed as a whole, or null if it may be. A store is often shared, and <c>user:${id}</c> also
    /// matches another program's <c>user:1:cart</c>.
    /// </summary>
    public string? ReasonToSpare(string[] placeholderValues, Value record)
    {
        if (Copy is null && !RemovesWholeRecords)
            return null;
        if (!Owners.Exists(owner => CouldOwn(owner, record)))
            return "The value has none of the record's fields, so it may belong to another program.";
        if (!RemovesWholeRecords)
            return null;
        if (From.Client == ClientKind.Kvs && Array.Exists(placeholderValues, value => value.Contains(':')))
            return "The store key has more parts than its pattern, so it may belong to another program.";
        return Copy is null && record.Fields.Keys.Any(name => !Owners.Exists(owner => owner.IsLeaf || owner.DeclaresField(name)))
            ? "The record has an undeclared field, which no load can restore."
            : null;
    }

    private static bool CouldOwn(Key owner, Value record) =>
        owner.IsLeaf || record is { Kind: ValueKind.Null or ValueKind.Map, Fields.Count: 0 } || record.Fields.Keys.Any(owner.DeclaresField);
}
