using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

/// <summary>Reports one kind of syntax error from the parser or the compiler. The engine rejects a file that has any.</summary>
internal abstract class SyntaxRule(SyntaxProblemKind kind) : Rule
{
    public sealed override Severity Level => Severity.Error;

    public sealed override RuleNeeds Needs => RuleNeeds.Nothing;

    public sealed override void Check(FileCheck check)
    {
        if (!check.Manifest.IsBroken)
            return;
        foreach (var problem in check.Manifest.Problems)
        {
            if (problem.Kind != kind || !check.Admits(problem.Span))
                continue;
            check.Report(
                problem.Span,
                new(problem.Message, problem.Help)
                {
                    Related = problem.Related is { } first ? [check.Related(check.Manifest, first, "The first one is here.")] : [],
                    Remedies = problem.Repair is var (title, edit) ? [new Remedy.Replace(title, edit.Span, edit.NewText)] : [],
                }
            );
        }
    }
}
