using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Checking;

/// <summary>The keys by which a record's address tells requests apart: those that it names, and those that these stand for.</summary>
internal sealed class AddressCover
{
    // No get follows a longer chain, even with a collection between every two keys.
    private const int MostSteps = 3 * Limits.ChainLength;

    private readonly FileCheck _check;
    private readonly HashSet<Key> _keys = [];

    public AddressCover(FileCheck check, Record record)
    {
        _check = check;
        foreach (var placeholder in PlaceholdersOf(record))
            Add(check.Resolve(placeholder), Limits.ChainLength);
    }

    /// <summary>
    /// The usual case, which needs no look into other files: each placeholder of the load names a key that the address names, or one
    /// whose inputs it all names.
    /// </summary>
    public static bool IsPlainlyWhole(FileCheck check, Record record, Block load)
    {
        if (load.Client == Manifests.Language.ClientKind.InMemory)
            return false;
        foreach (var placeholder in load.Placeholders)
        {
            if (check.Resolve(placeholder) is not { } target || Names(check, record, target))
                continue;
            var inputs = check.Summaries.InputsOf(check.NodeOf(target));
            if (inputs == Summaries.ManyInputs)
                return false;
            foreach (var input in inputs)
            {
                if (!Names(check, record, input))
                    return false;
            }
        }
        return true;
    }

    /// <summary>Looks for a way from a key's load to a request input that passes through none of these keys.</summary>
    public Chain Leak(Key key) =>
        Chain.Find(
            _check.DependenciesOf(key).Where(step => step.Kind == DependencyKind.Load && MayLeak(step)),
            next => _check.DependenciesOf(next).Where(MayLeak),
            _check.Summaries.Inputs.Contains,
            MostSteps
        );

    private static Placeholder[] PlaceholdersOf(Record record) => record.Address?.Value?.Placeholders ?? [];

    private static bool Names(FileCheck check, Record record, Key key)
    {
        foreach (var placeholder in PlaceholdersOf(record))
        {
            if (check.Resolve(placeholder) == key)
                return true;
        }
        return false;
    }

    private void Add(Key? key, int stepsLeft)
    {
        if (key is null || !_keys.Add(key) || stepsLeft == 0)
            return;
        _check.Read(key.Manifest);
        foreach (var placeholder in KeyValues.StandsFor(key)?.Placeholders ?? [])
        {
            if (_check.Set.Resolve(placeholder) is not { } target)
                continue;
            _check.Read(target.Manifest);
            Add(KeyValues.CounterpartOf(key, target) ?? target, stepsLeft - 1);
        }
    }

    private bool MayLeak(Dependency step) =>
        !Covers(step.To)
        && _check.Summaries.InputsOf(_check.NodeOf(step.To)) is var inputs
        && (inputs == Summaries.ManyInputs || !Array.TrueForAll(inputs, Covers));

    private bool Covers(Key key) => _keys.Contains(key) || (key.Parent is { } parent && Covers(parent));
}
