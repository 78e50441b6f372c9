using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Graph;

/// <summary>A path through the dependency graph.</summary>
/// <param name="Steps">The dependencies, each starting at the key where the previous one ends.</param>
/// <param name="ReachedGoal">Whether the chain ends at the goal. If not, it is the longest chain that the search tried.</param>
internal sealed record Chain(List<Dependency> Steps, bool ReachedGoal)
{
    /// <summary>Searches breadth first, so the result is a shortest chain, and is the same on every run.</summary>
    /// <param name="first">The steps to start with.</param>
    /// <param name="next">The steps to try from a key.</param>
    /// <param name="isGoal">Whether the chain may end at a key.</param>
    /// <param name="maxSteps">The length at which the search stops.</param>
    public static Chain Find(
        IEnumerable<Dependency> first,
        Func<Key, IEnumerable<Dependency>> next,
        Predicate<Key> isGoal,
        int maxSteps = int.MaxValue
    )
    {
        var tried = new List<(Dependency Step, int Before, int Length)>();
        var seen = new HashSet<Key>();
        for (var at = -1; at < tried.Count; at++)
        {
            var length = at < 0 ? 0 : tried[at].Length;
            if (length == maxSteps)
                break;
            foreach (var step in at < 0 ? first : next(tried[at].Step.To))
            {
                if (!seen.Add(step.To))
                    continue;
                tried.Add((step, at, length + 1));
                if (isGoal(step.To))
                    return ChainToLastStep(reachedGoal: true);
            }
        }
        return ChainToLastStep(reachedGoal: false);

        Chain ChainToLastStep(bool reachedGoal)
        {
            var steps = new List<Dependency>();
            for (var at = tried.Count - 1; at >= 0; at = tried[at].Before)
                steps.Add(tried[at].Step);
            steps.Reverse();
            return new(steps, reachedGoal);
        }
    }
}
