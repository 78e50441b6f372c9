using System.Runtime.InteropServices;
using ContextEngine.Analysis.Rules;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Checking;

/// <summary>A report that is cached with its section. Its span is relative to the section's value, so edits above it change nothing.</summary>
internal sealed record LocalReport(Rule Rule, TextSpan Span, RuleReport Report);

/// <summary>The local reports of one file: cached ones for its clean sections, and new ones for its dirty sections.</summary>
internal sealed class LocalReports(Section[] sections)
{
    private readonly HashSet<Rule> _rules = [];
    private List<LocalReport>?[]? _bySection;

    public void Add(Section section, Rule rule, TextSpan span, RuleReport report) =>
        Add(section, new(rule, span.Shift(-section.Entry.Value.Span.Start), report));

    public void Add(Section section, LocalReport report)
    {
        _rules.Add(report.Rule);
        ((_bySection ??= new List<LocalReport>?[sections.Length])[section.Index] ??= []).Add(report);
    }

    public LocalReport[] In(Section section) => _bySection?[section.Index]?.ToArray() ?? [];

    /// <summary>Passes on a rule's reports in the order of the sections, with their spans in the current text.</summary>
    public void Replay(Rule rule, FileCheck check)
    {
        if (_bySection is null || !_rules.Contains(rule))
            return;
        foreach (var section in sections)
        {
            foreach (var local in CollectionsMarshal.AsSpan(_bySection[section.Index]))
            {
                if (local.Rule == rule)
                    check.Report(local.Span.Shift(section.Entry.Value.Span.Start), local.Report);
            }
        }
    }
}
