namespace ContextEngine.Analysis;

/// <summary>All that diagnostics depend on besides the manifests.</summary>
internal sealed record AnalysisOptions
{
    public static AnalysisOptions Default { get; } = new();

    /// <summary>The levels that the configuration sets, by code.</summary>
    public IReadOnlyDictionary<string, Severity> Levels { get; init; } = new Dictionary<string, Severity>();

    /// <summary>The paths in the <c>inputs</c> of any profile.</summary>
    public IReadOnlySet<string> Inputs { get; init; } = new HashSet<string>();

    /// <summary>The day that a sunset is compared with.</summary>
    public DateOnly Today { get; init; }

    public bool Equals(AnalysisOptions? other) =>
        other is not null
        && Today == other.Today
        && (Inputs == other.Inputs || Inputs.SetEquals(other.Inputs))
        && (Levels == other.Levels || (Levels.Count == other.Levels.Count && Levels.All(other.Levels.Contains)));

    public override int GetHashCode() => HashCode.Combine(Today, Inputs.Count, Levels.Count);
}
