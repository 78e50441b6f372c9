using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Rules;

internal sealed class ChainTooDeepRule : Rule
{
    public override string Code => "chain-too-deep";

    public override Severity Level => Severity.Warning;

    public override string Summary => "With nothing cached or stored, a get follows a dependency chain of more than 20 keys.";

    public override string Explanation =>
        """
            Each key reached through a placeholder counts toward the limit; the children of a collection do not. Above 20, `get` fails
            with `RecursionLimitExceeded`. It may succeed while a key in the chain is cached or stored, so the error can be intermittent.
            The first key of the chain is reported. Shorten the chain by referencing the needed key directly.
            """;

    public override string WrongExample =>
        string.Concat(Enumerable.Range(1, Limits.MaxChainLength).Select(n => $"step{n}: ${{step{n + 1}}}\n")) + "step21: done";

    public override string RightExample =>
        """
            step1: ${step21}
            step21: done
            """;

    public override void Check(FileCheck check)
    {
        if (!check.Graph.MayHaveDeepChains)
            return;
        HashSet<int> reportedBlocks = [];
        foreach (var key in check.Keys)
        {
            var depth = check.Graph.DepthOf(key);
            if (depth <= Limits.MaxChainLength)
                continue;
            if (!check.Graph.StartsDeepChain(key, reportedBlocks) || !check.CanReport(FileCheck.SpanOf(key)))
                continue;
            var steps = LongestChain(check, key);
            check.Report(
                FileCheck.SpanOf(key),
                new(
                    $"{MessageText.Code(key)} has a dependency chain of {depth:N0} keys, and the limit is {Limits.MaxChainLength}. "
                        + $"With nothing cached or stored, `get` fails with `RecursionLimitExceeded`: {MessageText.Arrows(steps)}{(depth > Limits.MaxChainLength + 1 ? " → …" : "")}.",
                    "Shorten the chain by referencing the needed key directly."
                )
                {
                    Related = MessageText.RelatedLocations(check, steps),
                }
            );
        }
    }

    // The returned chain ends at the first key over the limit.
    private static List<Dependency> LongestChain(FileCheck check, Key key)
    {
        var steps = new List<Dependency>();
        for (var counted = 1; counted <= Limits.MaxChainLength; key = steps[^1].To)
        {
            steps.Add(
                check
                    .Graph.DependenciesOf(key)
                    .Where(step => check.Graph.CycleOf(step) == CycleKind.None)
                    .MaxBy(step => check.Graph.DepthOf(step.To) + (step.Kind == DependencyKind.Child ? 0 : 1))
            );
            if (steps[^1].Kind != DependencyKind.Child)
                counted++;
        }
        return steps;
    }
}
