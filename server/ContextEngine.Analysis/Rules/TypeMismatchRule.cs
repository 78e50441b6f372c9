using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Rules;

internal sealed class TypeMismatchRule : Rule
{
    public override string Code => "type-mismatch";

    public override Severity Level => Severity.Warning;

    public override string Summary => "A key declares a type that its column, field, default or alias target does not have.";

    public override string Explanation =>
        """
            A type alone converts nothing, so code that relies on the declared type may fail. The declared type is compared with the column,
            the field of an API or a data file, the key's default, and the target of an alias. That target's type is its declared type, or
            else the type of its default. An `integer` is accepted as a `float`, and a `datetime` as a `string`.

            An `Env` variable is always a string. Declaring it as another type is info, because the application may parse it. With
            `convert: true` the engine does, and only a source that can never be converted is reported.

            The rule also reports `many` on a file or a response that is not a list.
            """;

    public override string WrongExample =>
        """
            title: Orders
            count:
              _state: { type: integer }
              _load: { client: State, key: "${title}" }
            """;

    public override string RightExample =>
        """
            title: Orders
            heading:
              _state: { type: string }
              _load: { client: State, key: "${title}" }
            """;

    private static void CheckMany(FileCheck check, Block load)
    {
        if (LoadResult.Of(check.Sources, load) is { Shape.Type: not (null or "list") and var type } result)
            check.Report(
                load[PropertyKind.Many]!.Entry.Span,
                new(
                    $"`many` needs a list, but {result.Origin} has type `{type}`, so the load fails.",
                    "Remove `many`. If the list is in a field, `pick` that field."
                )
            );
    }

    public override void Check(FileCheck check)
    {
        foreach (var block in check.Blocks)
        {
            if (block.IsMany)
                CheckMany(check, block);
            if (block is not { Kind: BlockKind.State, DeclaredOn: { DeclaredType: { } declared } alias })
                continue;
            DeclaredTypeCheck.Check(check, alias, declared);
            if (!alias.IsAlias)
                continue;
            if (
                KeyValues.ForwardedExpressionOf(alias) is not Template { WholePlaceholder: { } placeholder }
                || check.TargetOf(placeholder) is not { } named
            )
                continue;
            // The usual case is decided without a dependency on the target's whole file.
            if (alias == alias.CoveringLoad!.Owner && (named.CompatibleTypes & KeyValues.AcceptedBy(alias, declared)) != 0)
                continue;
            if (KeyValues.CounterpartOf(alias, named.Key) is not { } target)
                continue;
            if ((KeyValues.CompatibleTypesOf(target) & KeyValues.AcceptedBy(alias, declared)) != 0)
                continue;

            var actual = KeyValues.TypeOf(target)!;
            var reason = target switch
            {
                { DeclaredType: not null } => $"is declared as `{actual}`",
                { IsMany: true } => "is loaded with `many`, so it is a `list`",
                { Rules.ConvertTo: not null } => $"is converted to `{actual}`",
                { IsLeaf: true } => $"has a default of type `{actual}`",
                _ => "has children, so it is a `map`",
            };
            check.Report(
                placeholder,
                new(
                    $"{MessageText.Code(alias)} is declared as `{declared}`, but its target {MessageText.Code(target)} {reason}. "
                        + "An alias never converts a value.",
                    $"Declare it as `{actual}`, or use another target."
                )
                {
                    Related = [check.Related(target, $"{MessageText.Code(target)} {reason}.")],
                    Fixes =
                    [
                        new QuickFix.Replace($"Declare {alias.Name} as {actual}", block.Find(PropertyKind.Type)!.Entry.Value.Span, actual),
                    ],
                }
            );
        }
    }
}
