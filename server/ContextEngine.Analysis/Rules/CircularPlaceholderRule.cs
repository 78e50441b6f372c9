using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Analysis.Rules;

internal sealed class CircularPlaceholderRule() : CycleRule(CycleKind.Hard)
{
    public override string Code => "circular-placeholder";

    public override string Summary => "A key depends on itself, and no stored or loaded value can break the cycle.";

    public override string Explanation =>
        """
            A `get` of a key in the cycle fails with `RecursionLimitExceeded`, unless the same request has already given one of those keys a
            value, as an input or with `set`. Each placeholder in the cycle is reported, with the chain of keys.

            The usual cause is inheritance: a store key references a key that inherits the same store, so the engine would have to read
            the record to find out where it is. Write `_store: null` on the referenced key.
            """;

    public override string Wrong =>
        """
            user:
              _store: { client: InMemory, key: "user:${app.user.id}" }
              id:
                _load: { client: InMemory, key: signed_in }
              name:
            """;

    public override string Right =>
        """
            user:
              _store: { client: InMemory, key: "user:${app.user.id}" }
              id:
                _store: null
                _load: { client: InMemory, key: signed_in }
              name:
            """;

    public override Severity Level => Severity.Error;

    protected override Finding Describe(FileCheck check, List<Dependency> steps, string arrows)
    {
        var message =
            $"{Wording.Code(steps[0].From)} depends on itself, so `get` fails with `RecursionLimitExceeded`: {arrows}.";
        var inherited = steps.FindAll(step => step.Kind is DependencyKind.Store or DependencyKind.Load && step.Via!.WrittenOn != step.From);
        if (inherited is not [var (heir, _, kind, via, _), ..])
            return new(message, "Remove one of the placeholders in the cycle, or point it to another key.");
        var name = Wording.Code(heir);
        var giver = Wording.Code(via!.WrittenOn);
        return kind == DependencyKind.Load
            ? new(message, $"Give {name} its own load, so that it does not inherit the load of {giver}.")
            {
                Remedies = [new Remedy.EndInheritance(heir.Path, BlockKind.Load)],
            }
            : new(message, $"Write `{check.Dialect.StoreBlock}: null` on {name}, so that it does not inherit the store of {giver}.")
            {
                Remedies = [new Remedy.EndInheritance(heir.Path, BlockKind.Store)],
            };
    }
}
