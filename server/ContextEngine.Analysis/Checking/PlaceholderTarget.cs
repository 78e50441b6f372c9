using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Checking;

/// <summary>
/// The key that a placeholder of the checked file names. Every member but <see cref="Key"/> is covered by <see cref="TargetFacts"/>,
/// so a rule that uses only those is not run again for unrelated edits to the target's file.
/// </summary>
internal readonly struct PlaceholderTarget(SetCheck set, DependencyTracker tracker, int file, Node node)
{
    /// <summary>The key itself. Reading it records a dependency on the key's whole file.</summary>
    public Key Key => tracker.Track(Untracked);

    public bool IsDeprecated => Untracked is { State: not null, Deprecated: not null };

    /// <inheritdoc cref="KeyValues.CollectionTypeOf"/>
    public ValueTypes? CollectionType => KeyValues.CollectionTypeOf(Untracked, set.Graph.Set);

    /// <inheritdoc cref="KeyValues.CompatibleTypesOf"/>
    public ValueTypes CompatibleTypes => KeyValues.CompatibleTypesOf(Untracked);

    /// <inheritdoc cref="StoreKeyPattern.HasAdjacentPlaceholders(Manifests.Model.Key, ManifestSet)"/>
    public bool HasAdjacentPlaceholders => StoreKeyPattern.HasAdjacentPlaceholders(Untracked, set.Graph.Set);

    private Key Untracked => set.Graph.KeyAt(node)!;

    /// <summary>Whether one of the placeholders, which must be in the checked file, names this key.</summary>
    public bool IsNamedBy(Placeholder[] placeholders) => AnyNames(placeholders, Untracked);

    /// <summary>Whether the placeholders, which must be in the checked file, name every request input that this key depends on.</summary>
    public bool AreInputsNamedBy(Placeholder[] placeholders)
    {
        var inputs = set.Summaries.InputsOf(node);
        if (inputs == NodeSummaries.ManyInputs)
            return false;
        foreach (var input in inputs)
        {
            if (!AnyNames(placeholders, input))
                return false;
        }
        return true;
    }

    private bool AnyNames(Placeholder[] placeholders, Key key)
    {
        foreach (var placeholder in placeholders)
        {
            if (set.Graph.KeyAt(set.Graph.Follow(file, placeholder)) == key)
                return true;
        }
        return false;
    }
}
