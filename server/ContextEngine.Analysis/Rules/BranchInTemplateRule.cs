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
            A template can render only strings, numbers and booleans, so evaluating this one fails with `UnresolvedPlaceholder`. Every
            property except `connection` and the `key` of a `State` load is a template, even if it consists of a single placeholder.
            Reference one of the object's leaves instead. In `where`, a list of scalars may stand alone in `IN (…)` or `ANY(…)`.
            """;

    public override string WrongExample =>
        """
            user:
              name: Ada
            greeting: "Hello ${user}"
            """;

    public override string RightExample =>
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
            if (type == ValueTypes.List && placeholder.ListBinding is not null)
            {
                CheckElements(check, placeholder, named.Key);
                continue;
            }
            if (!IsResolved(placeholder.Property) || !check.CanReport(placeholder))
                continue;
            var target = named.Key;
            // In a file with syntax errors, a broken line may have been read as a child.
            if (target.Manifest != check.Manifest && target.Manifest.HasSyntaxErrors)
                continue;

            var leaves = target.Descendants.Where(key => key.IsLeaf && key.IsReachable).Select(key => key.Path).Take(3).ToList();
            var what = type == ValueTypes.List ? "a list" : "an object";
            check.Report(
                placeholder,
                new(
                    $"{MessageText.Code(target)} is {what}, which cannot be put into text, so evaluating this fails with `UnresolvedPlaceholder`.",
                    type == ValueTypes.List && placeholder.Property?.Kind == PropertyKind.Where
                        ? $"To compare with each element, write {MessageText.Code($"IN ({placeholder})")}, without quotes."
                        : HelpFor(target, type, leaves)
                )
                {
                    Related = [check.Related(target, $"This key is {what}.")],
                    Fixes = [.. leaves.SelectMany(leaf => Suggestions.ReplaceFix(Suggestions.PathSpan(placeholder), leaf))],
                }
            );
        }
    }

    private static void CheckElements(FileCheck check, Placeholder placeholder, Key list)
    {
        if (list is { IsMany: true, CoveringLoad: { RowMap: not null, Pick: null } })
            check.Report(
                placeholder,
                new(
                    $"{MessageText.Code(list)} is a list of objects, which cannot be bound as parameters, so evaluating this fails with `UnresolvedPlaceholder`.",
                    "Use a key whose load has `pick` in place of `map`."
                )
            );
    }

    private static string HelpFor(Key target, ValueTypes type, List<string> leaves)
    {
        if (leaves.Count > 0)
            return $"Use one of its leaves, such as {MessageText.List(leaves, "or")}.";
        if (type == ValueTypes.List)
            return "Give that key a single string as its value, or use another key.";
        if (target.CoveringLoad?.Map?.NodeOf(target) is { Children: [var field, ..] })
            return $"A `map` always builds an object. Declare {MessageText.Code(field.Name)} under that key, and use {MessageText.Code($"{target.Path}.{field.Name}")}.";
        return "Declare its fields as keys under it, and use one of them.";
    }

    // The engine resolves placeholders only in defaults and in the properties that a client reads.
    private static bool IsResolved(Property? property) =>
        property is null
        || (property.Block.Kind == BlockKind.State ? property.Kind == PropertyKind.Default : property.Block.Reads(property.Kind));
}
