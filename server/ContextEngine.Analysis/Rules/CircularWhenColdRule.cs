using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Analysis.Rules;

internal sealed class CircularWhenColdRule() : CycleRule(CycleKind.WhenCold)
{
    public override string Code => "circular-when-cold";

    public override string Summary => "A key depends on itself unless a stored or loaded value breaks the cycle.";

    public override string Explanation =>
        """
            `get` runs a load only when the store has no value, and uses a default only when the load has none either. So this cycle is
            harmless while a value exists, but fails with `RecursionLimitExceeded` when the store is empty: for a new user, or after a
            record expires.

            The message lists the keys to set first. If the application always sets them first, suppress the warning with a comment.
            """;

    public override string WrongExample =>
        """
            country:
              _store: { client: InMemory, key: country }
              _load: { client: File, key: "country-of/${currency}.json" }
            currency:
              _load: { client: File, key: "currency-of/${country}.json" }
            """;

    public override string RightExample =>
        """
            country:
              _store: { client: InMemory, key: country }
            currency:
              _load: { client: File, key: "currency-of/${country}.json" }
            """;

    public override Severity Level => Severity.Warning;

    protected override RuleReport Describe(FileCheck check, List<Dependency> steps, string arrows)
    {
        var breakers = steps
            .Where(step => !step.IsHard)
            .Select(step => step.Kind == DependencyKind.Default ? step.Via!.DeclaredOn : step.From)
            .ToList();
        var settable = breakers.FindAll(key => key is { Record: not null, IsAlias: false });
        var (condition, advice) = (settable, breakers) switch
        {
            ([_, ..], _) => ("while the store is empty", $"Set {MessageText.List(settable.Select(key => key.Path), "or")} first"),
            (_, [_, ..]) => (
                "when a load finds nothing",
                $"Make sure that {MessageText.List(breakers.Select(key => key.Path), "or")} is always found"
            ),
            _ => ("when there is no stored or loaded value", "Set one of the keys in the cycle first"),
        };
        var message =
            $"{MessageText.Code(steps[0].From)} depends on itself {condition}, so `get` then fails with `RecursionLimitExceeded`: {arrows}.";
        if (steps is not [{ Kind: DependencyKind.Load, From: var inheritor, Via.DeclaredOn: var ancestor }] || ancestor == inheritor)
            return new(message, $"{advice}, or remove one of the placeholders in the cycle.");
        return new(message, $"{advice}, or give it its own load, so that it does not inherit the load of {MessageText.Code(ancestor)}.")
        {
            Fixes = [new QuickFix.EndInheritance(inheritor.Path, BlockKind.Load)],
        };
    }
}
