using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Rules;

/// <summary>Reports each placeholder whose most severe cycle is of the given kind, and shows a shortest such cycle.</summary>
internal abstract class CycleRule(CycleKind kind) : Rule
{
    // These limits keep the cost of each message constant, even for a cycle through the whole set.
    private const int MaxSteps = 40;
    private const int MaxEdges = 500;
    private const int StepsShownOfLongCycle = 3;

    public sealed override void Check(FileCheck check)
    {
        if (!check.Graph.MayHaveCycles)
            return;
        var found = check.Graph.PlaceholdersOnCycles();
        var worseSpans = found.Where(pair => pair.Value.Kind > kind).Select(pair => pair.Key.Span).ToHashSet();
        foreach (var placeholder in check.Placeholders)
        {
            if (!found.TryGetValue(placeholder, out var cycle) || cycle.Kind != kind)
                continue;
            if (worseSpans.Contains(placeholder.Span) || !check.CanReport(placeholder))
                continue;
            var chain = CycleThrough(check, placeholder, cycle.From);
            var arrows = chain.ReachedGoal
                ? MessageText.Arrows(chain.Steps)
                : $"{MessageText.Arrows(chain.Steps)} → … → {chain.Steps[0].From.Path}, among {check.Graph.CountKeysOnCycle(kind, cycle.From):N0} keys";
            check.Report(
                placeholder,
                Describe(check, chain.Steps, arrows) with
                {
                    Related = MessageText.RelatedLocations(check, chain.Steps),
                }
            );
        }
    }

    /// <param name="check">The file being checked.</param>
    /// <param name="steps">The cycle, starting at the placeholder. For a very long cycle, only its first steps.</param>
    /// <param name="arrows">The cycle as text, such as <c>a → b → a</c>.</param>
    protected abstract RuleReport Describe(FileCheck check, List<Dependency> steps, string arrows);

    private Chain CycleThrough(FileCheck check, Placeholder placeholder, Node source)
    {
        var target = check.Resolve(placeholder)!;
        var edges = 0;
        var back = Resolves(target) ? new([], ReachedGoal: true) : Chain.Find(Onward(target), Onward, Resolves, MaxSteps);
        var end = back.Steps is [.., var last] ? last.To : target;
        var user = back.ReachedGoal ? end : check.Graph.KeyAt(source) ?? placeholder.DeclaredOn.SelfAndDescendants.First(Resolves);
        var first = check.Graph.StepThrough(user, source, placeholder)!.Value;
        return new([first, .. back.ReachedGoal ? back.Steps : back.Steps.Take(StepsShownOfLongCycle)], back.ReachedGoal);

        bool IsOnCycle(Dependency step) => (step.IsHard || kind != CycleKind.Hard) && check.Graph.AreOnSameCycle(kind, source, step.To);

        IEnumerable<Dependency> Onward(Key key) => check.Graph.DependenciesOf(key).TakeWhile(_ => edges++ < MaxEdges).Where(IsOnCycle);

        bool Resolves(Key key) =>
            key.Manifest == check.Manifest
            && check.Graph.AreOnSameCycle(kind, source, key)
            && check.Graph.StepThrough(key, source, placeholder) is { } step
            && IsOnCycle(step);
    }
}
