using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;

namespace ContextEngine.Cli.Evaluating;

/// <summary>Facts about a whole trace.</summary>
internal static class TraceSummary
{
    private const int MaxNamedKeys = 3;

    /// <summary>Counts the warnings and names their keys. Null if there are none.</summary>
    public static string? Warnings(IReadOnlyList<TraceStep> trace)
    {
        var all = trace.SelectMany(WarnedKeys).ToList();
        var keys = all.Distinct().ToList();
        var more = keys.Count > MaxNamedKeys ? $" and {Phrases.Count(keys.Count - MaxNamedKeys, "more key")}" : "";
        return all.Count == 0 ? null : $"{Phrases.Count(all.Count, "warning")}: {string.Join(", ", keys.Take(MaxNamedKeys))}{more}";
    }

    /// <summary>The loads that ran at the same time as another load. Reading variables or memory takes no time worth showing.</summary>
    public static HashSet<TraceStep> ParallelLoads(IReadOnlyList<TraceStep> trace)
    {
        HashSet<TraceStep> parallel = new(ReferenceEqualityComparer.Instance);
        TraceStep? last = null;
        foreach (var load in trace.Where(IsSlowLoad).OrderBy(step => step.Start))
        {
            if (last is not null && load.Start < EndOf(last))
                parallel.UnionWith([last, load]);
            if (last is null || EndOf(load) > EndOf(last))
                last = load;
        }
        return parallel;
    }

    private static bool IsSlowLoad(TraceStep step) => step is { Action: TraceActions.Load, Client: not ("Env" or "InMemory") };

    private static TimeSpan EndOf(TraceStep step) => step.Start + step.Duration;

    private static IEnumerable<string> WarnedKeys(TraceStep step) =>
        step.Action == TraceActions.Warning
            ? [step.Key]
            : (step.Missing ?? []).Where(missing => missing.IsWarning).Select(missing => missing.Key);
}
