using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Analysis.Rules;

internal sealed class CircularPlaceholderRule() : CycleRule(CycleKind.Hard)
{
    public override string Code => "circular-placeholder";

    public override string Summary => "A key needs its own value, and no stored or loaded value can break the cycle.";

    public override string Explanation =>
        """
            Every `get` of a key on the cycle fails with `RecursionLimitExceeded`. Each placeholder on it is reported, with the chain.

            The usual cycle is inherited: the address of a store names a key that inherits this very store, so the record would have to be
            read to find out where it is. Write `_store: null` on that key.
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
            $"{Wording.Code(steps[0].From)} needs its own value, so every `get` of it fails with `RecursionLimitExceeded`: {arrows}.";
        var inherited = steps.FindAll(step => step.Kind is DependencyKind.Store or DependencyKind.Load && step.Via!.WrittenOn != step.From);
        if (inherited is not [var (heir, _, kind, via, _), ..])
            return new(message, "Remove one of the placeholders on the cycle, or name another key.");
        var name = Wording.Code(heir);
        var giver = Wording.Code(via!.WrittenOn);
        return kind == DependencyKind.Load
            ? new(message, $"Give {name} a load of its own, so that it does not inherit that of {giver}.")
            {
                Remedies = [new Remedy.EndInheritance(heir.Path, BlockKind.Load)],
            }
            : new(message, $"Write `{check.Dialect.StoreBlock}: null` on {name}, so that it does not inherit the store of {giver}.")
            {
                Remedies = [new Remedy.EndInheritance(heir.Path, BlockKind.Store)],
            };
    }
}
