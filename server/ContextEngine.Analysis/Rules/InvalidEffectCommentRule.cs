using ContextEngine.Analysis.Checking;

namespace ContextEngine.Analysis.Rules;

internal sealed class InvalidEffectCommentRule : Rule
{
    public override string Code => "invalid-effect-comment";

    public override Severity Level => Severity.Warning;

    public override string Summary => "An effect comment has a syntax error, or is not attached to a key.";

    public override string Explanation =>
        """
            Such a comment is not checked, although a reader would trust it. It must be on its own line, directly above a key or at the
            top of the file, and list effects in the notation of [Contracts](contracts.md#effects).
            """;

    public override string WrongExample =>
        """
            # effect: files<region.json>
            region:
              _load: { client: File, key: region.json }
            """;

    public override string RightExample =>
        """
            # effect: file<region.json>
            region:
              _load: { client: File, key: region.json }
            """;

    public override void Check(FileCheck check)
    {
        if (check.EffectLines.Count == 0)
            return;
        var attached = check.EffectComments.SelectMany(comment => comment.Lines, (_, line) => line.Span).ToHashSet();
        foreach (var line in check.EffectLines)
        {
            // A comment that is both misplaced and unparsable is probably ordinary prose, so it is not reported.
            if (attached.Contains(line.Span) && line.Error is { } error)
            {
                check.Report(
                    error.Span,
                    new($"{error.Message} The effect comment is not checked.", error.Help)
                    {
                        Fixes = Suggestions.ReplaceFix(error.Span, error.Suggestion),
                    }
                );
            }
            else if (!attached.Contains(line.Span) && line.Error is null)
            {
                check.Report(
                    line.Span,
                    new(
                        "This effect comment is not attached to a key, so it is not checked.",
                        "Put it on its own line directly above a key, or at the top of the file."
                    )
                );
            }
        }
    }
}
