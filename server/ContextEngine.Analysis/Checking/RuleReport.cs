namespace ContextEngine.Analysis.Checking;

/// <summary>The part of a diagnostic that a rule supplies. <see cref="FileCheck"/> adds the code, the severity and the location.</summary>
internal sealed record RuleReport(string Message, string Help)
{
    public RelatedLocation[] Related { get; init; } = [];

    public QuickFix[] Fixes { get; init; } = [];

    public DiagnosticTags Tags { get; init; }

    /// <summary>Overrides the rule's default severity. A severity in the configuration overrides both.</summary>
    public Severity? Severity { get; init; }
}
