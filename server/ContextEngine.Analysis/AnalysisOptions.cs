using ContextEngine.Analysis.Sources;

namespace ContextEngine.Analysis;

/// <summary>Everything that diagnostics depend on, apart from the manifests.</summary>
internal sealed record AnalysisOptions
{
    public static AnalysisOptions Default { get; } = new();

    /// <summary>The severities that the configuration sets, by diagnostic code.</summary>
    public IReadOnlyDictionary<string, Severity> Levels { get; init; } = new Dictionary<string, Severity>();

    /// <summary>The paths in the <c>inputs</c> of any profile.</summary>
    public IReadOnlySet<string> Inputs { get; init; } = new HashSet<string>();

    /// <summary>The date that <c>sunset</c> dates are compared with.</summary>
    public DateOnly Today { get; init; }

    public SetSources Sources { get; init; } = SetSources.None;

    public bool Equals(AnalysisOptions? other) =>
        other is not null
        && Today == other.Today
        && Sources == other.Sources
        && (Inputs == other.Inputs || Inputs.SetEquals(other.Inputs))
        && (Levels == other.Levels || (Levels.Count == other.Levels.Count && Levels.All(other.Levels.Contains)));

    public override int GetHashCode() => HashCode.Combine(Today, Inputs.Count, Levels.Count);
}
