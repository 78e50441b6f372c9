using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Rules;

internal sealed class ChainTooDeepRule : Rule
{
    public override string Code => "chain-too-deep";

    public override Severity Level => Severity.Warning;

    public override string Summary => "With nothing cached or stored, a get needs more than 20 keys at once.";

    public override string Explanation =>
        """
            Each key that waits for a placeholder counts, and the children of a collection do not. Past 20, `get` fails with
            `RecursionLimitExceeded`. It may work as long as a key on the way is cached or stored, and so fail only now and then. The key
            that starts the chain is reported. Let a key name what it needs directly.
            """;

    public override string Wrong =>
        string.Concat(Enumerable.Range(1, Limits.ChainLength).Select(n => $"step{n}: ${{step{n + 1}}}\n")) + "step21: done";

    public override string Right =>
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
            if (depth <= Limits.ChainLength)
                continue;
            if (!check.Graph.StartsDeepChain(key, reportedBlocks) || !check.Admits(FileCheck.SpanOf(key)))
                continue;
            var steps = LongestChain(check, key);
            check.Report(
                FileCheck.SpanOf(key),
                new(
                    $"With nothing cached or stored, {Wording.Code(key)} needs {depth:N0} keys at once. The limit is {Limits.ChainLength}, "
                        + $"so it fails with `RecursionLimitExceeded`: {Wording.Arrows(steps)}{(depth > Limits.ChainLength + 1 ? " → …" : "")}.",
                    "Shorten the chain: let a key on it name what it needs directly."
                )
                {
                    Related = Wording.Links(check, steps),
                }
            );
        }
    }

    // It ends at the key that is one too many.
    private static List<Dependency> LongestChain(FileCheck check, Key key)
    {
        var steps = new List<Dependency>();
        for (var counted = 1; counted <= Limits.ChainLength; key = steps[^1].To)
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
