using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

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
            the record to find out where it is. Write `_store: null` on the referenced key. If that key does not identify the record, as
            an `org_id` does not identify a user, use the placeholder that the load uses instead.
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
        if (kind == DependencyKind.Store && inheritor.Record is { } record && LeakWithoutCycle(check, record) is { } leak)
        {
            var replacement = StoreKeyAdvice.KeyToAdd(check, record, leak) is { } key ? $"`${{{key.Path}}}`" : "a value from the request";
            return new(
                message,
                $"Use {replacement} in the {StoreKeyNoun.Of(record.Client)} instead. {name} does not identify what is loaded, so with it "
                    + "one request's data would be served to other requests."
            );
        }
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

    // The chain to a request input that the store key would lack if only the cycle were broken.
    private static List<Dependency>? LeakWithoutCycle(FileCheck check, Record record)
    {
        if (Vocabulary.ClientOf(record.Client) is not { IsShared: true })
            return null;
        var coverage = new StoreKeyCoverage(check, record);
        return RecordLoads
            .Of(record)
            .Select(coverage.FindUncoveredInput)
            .Where(chain => chain.ReachedGoal)
            .Select(chain => chain.Steps)
            .FirstOrDefault();
    }
}
