using ContextEngine.Analysis.Rules;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Checking;

/// <summary>A rule's view of a configuration file, and where it reports. It runs after every edit, so rules must be quick.</summary>
/// <param name="options">The configuration's options and sources.</param>
/// <param name="sets">The sets that use the configuration. Null if some of them may not be loaded.</param>
internal sealed class ConfigurationCheck(AnalysisOptions options, IReadOnlyList<ManifestSet>? sets)
{
    private readonly List<Diagnostic> _diagnostics = [];
    private Rule _rule = null!;

    public SetSources Sources => field ??= options.Sources with { OnError = Report };

    public IReadOnlyList<ManifestSet>? Sets => sets;

    /// <summary>Returns the diagnostics of the configuration, and of the source files that the rules read.</summary>
    public List<Diagnostic> Run()
    {
        foreach (var rule in RuleTable.All)
        {
            _rule = rule;
            if (options.Levels.GetValueOrDefault(rule.Code, rule.Level) != Severity.Off)
                rule.Check(this);
        }
        return _diagnostics;
    }

    public void Report(SourceLocation location, RuleReport report)
    {
        var level = options.Levels.GetValueOrDefault(_rule.Code, report.Severity ?? _rule.Level);
        _diagnostics.Add(new(_rule.Code, level, location, report.Message, report.Help) { Fixes = report.Fixes });
    }

    private void Report(SourceError error)
    {
        if (InvalidSourceRule.DiagnosticOf(error, options) is { } diagnostic)
            _diagnostics.Add(diagnostic);
    }
}
