using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Rules;

internal sealed class BranchInTemplateRule : Rule
{
    public override string Code => "branch-in-template";

    public override Severity Level => Severity.Error;

    public override string Summary => "A placeholder would put an object or a list into text.";

    public override string Explanation =>
        """
            Only strings, numbers and booleans can be spelled out, so a key that needs the text fails with `UnresolvedPlaceholder`. Every
            property but `connection` and the `key` of a `State` load is text, also where a placeholder is all of it. Name one of the
            object's leaves.
            """;

    public override string Wrong =>
        """
            user:
              name: Ada
            greeting: "Hello ${user}"
            """;

    public override string Right =>
        """
            user:
              name: Ada
            greeting: "Hello ${app.user.name}"
            """;

    public override void Check(FileCheck check)
    {
        foreach (var placeholder in check.Placeholders)
        {
            if (!placeholder.IsInTemplate || check.TargetOf(placeholder) is not { CollectionType: { } type } named)
                continue;
            if (!IsResolved(placeholder.Property) || !check.Admits(placeholder))
                continue;
            var target = named.Key;
            // A line that did not parse may have been read as a child.
            if (target.Manifest != check.Manifest && target.Manifest.IsBroken)
                continue;

            var leaves = target.Descendants.Where(key => key.IsLeaf && key.IsReachable).Select(key => key.Path).Take(3).ToList();
            var what = type == ValueTypes.List ? "a list" : "an object";
            check.Report(
                placeholder,
                new(
                    $"{Wording.Code(target)} is {what}, which cannot be put into text: this fails with `UnresolvedPlaceholder`.",
                    leaves.Count > 0 ? $"Name one of its leaves, such as {Wording.List(leaves, "or")}."
                        : type == ValueTypes.List ? "Give that key one text as its value, or name another."
                        : target.CoveringLoad?.Map?.NodeOf(target) is { Children: [var field, ..] }
                            ? $"A `map` always builds an object. Declare {Wording.Code(field.Name)} under that key, and name {Wording.Code($"{target.Path}.{field.Name}")}."
                        : "Declare its fields as keys under it, and name one."
                )
                {
                    Related = [check.Related(target, $"This key holds {what}.")],
                    Remedies = [.. leaves.SelectMany(leaf => Suggestions.Replacing(Suggestions.PathSpan(placeholder), leaf))],
                }
            );
        }
    }

    private static bool IsResolved(Property? property) =>
        property is null
        || (property.Block.Kind == BlockKind.State ? property.Kind == PropertyKind.Default : property.Block.Reads(property.Kind));
}
