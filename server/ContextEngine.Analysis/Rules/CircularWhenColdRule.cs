using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Analysis.Rules;

internal sealed class CircularWhenColdRule() : CycleRule(CycleKind.WhenCold)
{
    public override string Code => "circular-when-cold";

    public override string Summary => "A key needs its own value unless a stored or loaded value breaks the cycle.";

    public override string Explanation =>
        """
            `get` runs a load only when the store has no value, and uses a default only when the load has none either. Such a cycle is
            therefore harmless while a value is there, and fails with `RecursionLimitExceeded` on an empty store: for a new user, or after a
            record expires.

            The message names the keys to set first. Where the application always does that, silence the warning with a comment.
            """;

    public override string Wrong =>
        """
            country:
              _store: { client: InMemory, key: country }
              _load: { client: File, key: "country-of/${currency}.json" }
            currency:
              _load: { client: File, key: "currency-of/${country}.json" }
            """;

    public override string Right =>
        """
            country:
              _store: { client: InMemory, key: country }
            currency:
              _load: { client: File, key: "currency-of/${country}.json" }
            """;

    public override Severity Level => Severity.Warning;

    protected override Finding Describe(FileCheck check, List<Dependency> steps, string arrows)
    {
        var breakers = steps
            .Where(step => !step.IsHard)
            .Select(step => step.Kind == DependencyKind.Default ? step.Via!.WrittenOn : step.From)
            .ToList();
        var settable = breakers.FindAll(key => key is { Record: not null, IsAlias: false });
        var until =
            settable.Count > 0 ? "While the store is empty"
            : breakers.Count > 0 ? "When a load finds nothing"
            : "Without a stored or loaded value";
        var first =
            settable.Count > 0 ? $"Set {Wording.List(settable.Select(key => key.Path), "or")} first"
            : breakers.Count > 0 ? $"See to it that {Wording.List(breakers.Select(key => key.Path), "or")} is always found"
            : "Set one of its keys first";
        var message = $"{until}, {Wording.Code(steps[0].From)} needs its own value and fails with `RecursionLimitExceeded`: {arrows}.";
        if (steps is not [{ Kind: DependencyKind.Load, From: var heir, Via.WrittenOn: var giver }] || giver == heir)
            return new(message, $"{first}, or remove one of the placeholders on the cycle.");
        return new(message, $"{first}, or give it a load of its own, so that it does not inherit that of {Wording.Code(giver)}.")
        {
            Remedies = [new Remedy.EndInheritance(heir.Path, BlockKind.Load)],
        };
    }
}
