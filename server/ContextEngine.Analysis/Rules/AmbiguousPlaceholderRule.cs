using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Rules;

internal sealed class AmbiguousPlaceholderRule : Rule
{
    public override string Code => "ambiguous-placeholder";

    public override Severity Level => Severity.Warning;

    public override string Summary => "A short path matches both a sibling and a child.";

    public override string Explanation =>
        """
            The engine uses the sibling, which a reader may not expect. Write the full path of the key that you mean.
            """;

    public override string WrongExample =>
        """
            region: eu
            office:
              _load: { client: File, key: "offices/${region}.json" }
              region:
            """;

    public override string RightExample =>
        """
            region: eu
            office:
              _load: { client: File, key: "offices/${app.region}.json" }
              region:
            """;

    public override ParseRequirement RequiresParsed => ParseRequirement.OwnEntry;

    public override void Check(FileCheck check)
    {
        foreach (var placeholder in check.Placeholders)
        {
            if (placeholder.Meaning != ShortMeaning.Both || !check.CanReport(placeholder))
                continue;
            var sibling = placeholder.ShortTarget!;
            var child = placeholder.DeclaredOn.Child(placeholder.WrittenPath)!;
            check.Report(
                placeholder,
                new(
                    $"{MessageText.Code(placeholder)} matches both the sibling {MessageText.Code(sibling)} and the child {MessageText.Code(child)}. The sibling is used.",
                    "Write the full path of the key that you mean."
                )
                {
                    Related = [check.Related(sibling, "This key is used."), check.Related(child, "This key is not used.")],
                    Fixes =
                    [
                        .. Suggestions.AbsolutePathFix(check, placeholder),
                        .. Suggestions.ReplaceFix(Suggestions.PathSpan(placeholder), child.Path),
                    ],
                }
            );
        }
    }
}
