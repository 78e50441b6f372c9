using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

/// <summary>Reports one kind of syntax error from the parser or the compiler. The engine rejects a file that has any.</summary>
internal abstract class SyntaxRule(SyntaxErrorKind kind) : Rule
{
    public sealed override Severity Level => Severity.Error;

    public sealed override ParseRequirement RequiresParsed => ParseRequirement.Nothing;

    public sealed override void Check(FileCheck check)
    {
        if (!check.Manifest.HasSyntaxErrors)
            return;
        foreach (var error in check.Manifest.SyntaxErrors)
        {
            if (error.Kind != kind || !check.CanReport(error.Span))
                continue;
            check.Report(
                error.Span,
                new(error.Message, error.Help)
                {
                    Related = error.Related is { } first ? [check.Related(check.Manifest, first, "The first one is here.")] : [],
                    Fixes = error.Fix is var (title, edit) ? [new QuickFix.Replace(title, edit.Span, edit.NewText)] : [],
                }
            );
        }
    }
}
