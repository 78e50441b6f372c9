using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Checking;

/// <summary>The keys whose values are part of a record's store key: those that its placeholders name, and those that they forward to.</summary>
internal sealed class StoreKeyCoverage
{
    // A get never follows a longer chain, even with a collection between every two keys.
    private const int MaxSteps = 3 * Limits.MaxChainLength;

    private readonly FileCheck _check;
    private readonly HashSet<Key> _keys = [];

    public StoreKeyCoverage(FileCheck check, Record record)
    {
        _check = check;
        foreach (var placeholder in PlaceholdersOf(record))
            Add(check.Resolve(placeholder), Limits.MaxChainLength);
    }

    /// <summary>
    /// A fast check for the usual case, which depends on no other file: for each key that the load uses, the store key contains either
    /// that key or all of its request inputs.
    /// </summary>
    public static bool CoversLoadDirectly(FileCheck check, Record record, Block load)
    {
        if (load.Client == Manifests.Language.ClientKind.InMemory)
            return false;
        var inStoreKey = PlaceholdersOf(record);
        foreach (var placeholder in load.Placeholders)
        {
            if (check.TargetOf(placeholder) is { } target && !target.IsNamedBy(inStoreKey) && !target.AreInputsNamedBy(inStoreKey))
                return false;
        }
        return true;
    }

    /// <summary>Searches for a chain from the key's load to a request input that passes through no key of the store key.</summary>
    public Chain FindUncoveredInput(Key key) =>
        Chain.Find(
            _check.Graph.DependenciesOf(key).Where(step => step.Kind == DependencyKind.Load && MayReachUncoveredInput(step)),
            next => _check.Graph.DependenciesOf(next).Where(MayReachUncoveredInput),
            _check.Graph.IsRequestInput,
            MaxSteps
        );

    private static Placeholder[] PlaceholdersOf(Record record) => record.StoreKey?.Value?.Placeholders ?? [];

    private void Add(Key? key, int stepsLeft)
    {
        if (key is null || !_keys.Add(key) || stepsLeft == 0)
            return;
        foreach (var placeholder in KeyValues.ForwardedExpressionOf(key)?.Placeholders ?? [])
        {
            if (_check.Resolve(placeholder) is { } target)
                Add(KeyValues.CounterpartOf(key, target) ?? target, stepsLeft - 1);
        }
    }

    private bool MayReachUncoveredInput(Dependency step) =>
        !Covers(step.To) && (_check.Graph.InputsOf(step.To) is not { } inputs || !Array.TrueForAll(inputs, Covers));

    private bool Covers(Key key) => _keys.Contains(key) || (key.Parent is { } parent && Covers(parent));
}
