using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Rules;

internal sealed class TypeMismatchRule : Rule
{
    public override string Code => "type-mismatch";

    public override Severity Level => Severity.Warning;

    public override string Summary => "An alias declares a type that the key it stands for does not have.";

    public override string Explanation =>
        """
            Types never convert a value, so the alias hands on what its target holds, and code that trusts the declared type fails. The
            target's type is the one that it declares, else that of its default. An `integer` fits `float`, and a `datetime` fits `string`.
            """;

    public override string Wrong =>
        """
            title: Orders
            count:
              _state: { type: integer }
              _load: { client: State, key: "${title}" }
            """;

    public override string Right =>
        """
            title: Orders
            heading:
              _state: { type: string }
              _load: { client: State, key: "${title}" }
            """;

    public override void Check(FileCheck check)
    {
        foreach (var block in check.Blocks)
        {
            if (block is not { Kind: BlockKind.State, DeclaredOn: { IsAlias: true, DeclaredType: { } declared } alias })
                continue;
            if (KeyValues.StandsFor(alias) is not Template { Whole: { } placeholder } || check.TargetOf(placeholder) is not { } named)
                continue;
            // The usual case is decided without a dependency on the target's whole file.
            if (alias == alias.CoveringLoad!.Owner && (named.CompatibleTypes & KeyValues.TypeNamed(declared)) != 0)
                continue;
            if (KeyValues.CounterpartOf(alias, named.Key) is not { } target)
                continue;
            if ((KeyValues.TypesThatFit(target) & KeyValues.TypeNamed(declared)) != 0)
                continue;

            var actual = KeyValues.TypeOf(target)!;
            var reason =
                target.DeclaredType is not null ? $"is declared as `{actual}`"
                : target.IsLeaf ? $"has a default of type `{actual}`"
                : "has children, and so is a `map`";
            check.Report(
                placeholder,
                new(
                    $"{Wording.Code(alias)} is declared as `{declared}`, but stands for {Wording.Code(target)}, which {reason}. "
                        + "An alias never converts a value.",
                    $"Declare it as `{actual}`, or name another key."
                )
                {
                    Related = [check.Related(target, $"{Wording.Code(target)} {reason}.")],
                    Remedies =
                    [
                        new Remedy.Replace($"Declare {alias.Name} as {actual}", block.Find(PropertyKind.Type)!.Entry.Value.Span, actual),
                    ],
                }
            );
        }
    }
}
