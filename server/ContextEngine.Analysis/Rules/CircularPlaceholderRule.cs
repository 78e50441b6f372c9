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

    public override string WrongExample =>
        """
            user:
              _store: { client: InMemory, key: "user:${app.user.id}" }
              id:
                _load: { client: InMemory, key: signed_in }
              name:
            """;

    public override string RightExample =>
        """
            user:
              _store: { client: InMemory, key: "user:${app.user.id}" }
              id:
                _store: null
                _load: { client: InMemory, key: signed_in }
              name:
            """;

    public override Severity Level => Severity.Error;

    protected override RuleReport Describe(FileCheck check, List<Dependency> steps, string arrows)
    {
        var message = $"{MessageText.Code(steps[0].From)} depends on itself, so `get` fails with `RecursionLimitExceeded`: {arrows}.";
        var inherited = steps.FindAll(step =>
            step.Kind is DependencyKind.Store or DependencyKind.Load && step.Via!.DeclaredOn != step.From
        );
        if (inherited is not [var (inheritor, _, kind, via, _), ..])
            return new(message, "Remove one of the placeholders in the cycle, or point it to another key.");
        var name = MessageText.Code(inheritor);
        var ancestor = MessageText.Code(via!.DeclaredOn);
        return kind == DependencyKind.Load
            ? new(message, $"Give {name} its own load, so that it does not inherit the load of {ancestor}.")
            {
                Fixes = [new QuickFix.EndInheritance(inheritor.Path, BlockKind.Load)],
            }
            : new(message, $"Write `{check.Dialect.StoreBlock}: null` on {name}, so that it does not inherit the store of {ancestor}.")
            {
                Fixes = [new QuickFix.EndInheritance(inheritor.Path, BlockKind.Store)],
            };
    }
}
