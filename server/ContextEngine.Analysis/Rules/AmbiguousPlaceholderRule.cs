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

    public override string Wrong =>
        """
            region: eu
            office:
              _load: { client: File, key: "offices/${region}.json" }
              region:
            """;

    public override string Right =>
        """
            region: eu
            office:
              _load: { client: File, key: "offices/${app.region}.json" }
              region:
            """;

    public override RuleNeeds Needs => RuleNeeds.OwnEntry;

    public override void Check(FileCheck check)
    {
        foreach (var placeholder in check.Placeholders)
        {
            if (placeholder.Meaning != ShortMeaning.Both || !check.Admits(placeholder))
                continue;
            var sibling = placeholder.ShortTarget!;
            var child = placeholder.WrittenOn.Child(placeholder.Written)!;
            check.Report(
                placeholder,
                new(
                    $"{Wording.Code(placeholder)} matches both the sibling {Wording.Code(sibling)} and the child {Wording.Code(child)}. The sibling is used.",
                    "Write the full path of the key that you mean."
                )
                {
                    Related = [check.Related(sibling, "This key is used."), check.Related(child, "This key is not used.")],
                    Remedies =
                    [
                        .. Suggestions.WholePath(check, placeholder),
                        .. Suggestions.Replacing(Suggestions.PathSpan(placeholder), child.Path),
                    ],
                }
            );
        }
    }
}
