namespace ContextEngine.Analysis.Checking;

/// <summary>What a rule says of one place. The check adds the code and the level.</summary>
internal sealed record Finding(string Message, string Help)
{
    public RelatedPlace[] Related { get; init; } = [];

    public Remedy[] Remedies { get; init; } = [];

    public DiagnosticTags Tags { get; init; }

    /// <summary>In place of the rule's default level. The configuration still has the last word.</summary>
    public Severity? Severity { get; init; }
}
