using System.Globalization;
using ContextEngine.Cli.Output;
using ContextEngine.Generators;
using ContextEngine.Runtime;

namespace ContextEngine.Cli.Evaluating;

/// <summary>Prints a trace as a tree. Each key lists its dependencies and client calls, with durations on the left.</summary>
internal sealed class TraceTree(TextWriter output, Style style)
{
    private const int MaxValueLength = 60,
        TimeWidth = 9;

    private HashSet<TraceStep> _parallel = [];

    public void Print(IReadOnlyList<TraceStep> trace)
    {
        _parallel = TraceSummary.ParallelLoads(trace);
        foreach (var root in Nest(trace))
            Print(root, "", "", null);
        if (TraceSummary.Warnings(trace) is { } warnings)
            output.WriteLine($"{"", TimeWidth}  {style.Yellow(DisplayText.Safe(warnings))}");
        output.WriteLine();
    }

    private static bool IsKey(TraceStep step) => step.Action is TraceActions.Get or TraceActions.Cache or TraceActions.Input;

    private static string OriginOf(TraceStep step) => step.IsComputed ? "computed" : step.Action;

    // A key's own steps have the same depth as the key. Its dependencies are one level deeper.
    private static List<Node> Nest(IReadOnlyList<TraceStep> trace)
    {
        List<Node> roots = [];
        Stack<Node> open = [];
        foreach (var step in trace)
        {
            while (open.TryPeek(out var last) && last.Step.Depth >= step.Depth + (IsKey(step) ? 0 : 1))
                open.Pop();
            var node = new Node(step);
            if (!open.TryPeek(out var parent))
                roots.Add(node);
            else if (step.Action == TraceActions.Default && step.Key == parent.Step.Key)
                parent.Origin = OriginOf(step);
            else
                parent.Children.Add(node);
            if (step.Action == TraceActions.Get)
                open.Push(node);
        }
        return roots;
    }

    private void Print(Node node, string branch, string indent, string? parentKey)
    {
        var step = node.Step;
        var isTimed = step.Action == TraceActions.Get || (step.Client is not null && step.Action != TraceActions.Alias);
        var time = isTimed ? string.Create(CultureInfo.InvariantCulture, $"{step.Duration.TotalMilliseconds:0.0} ms") : "";
        output.WriteLine(
            $"{style.Dim($"{time, TimeWidth}  {branch}")}{(IsKey(step) ? DescribeKey(step, node.Origin) : DescribeAction(step, parentKey))}"
        );
        foreach (var missing in step.Missing ?? [])
            output.WriteLine($"{style.Dim($"{"", TimeWidth}  {indent}")}{DescribeMissing(missing, parentKey)}");
        foreach (var child in node.Children)
        {
            var isLast = ReferenceEquals(child, node.Children[^1]);
            Print(child, indent + (isLast ? "└─ " : "├─ "), indent + (isLast ? "   " : "│  "), step.Key);
        }
    }

    private string DescribeMissing(MissingValue missing, string? parentKey) =>
        Owner(missing.Key, parentKey) + (missing.IsWarning ? $"{style.Yellow("warning")}: " : "") + DisplayText.Safe(missing.Message);

    private string Owner(string key, string? parentKey) => key == parentKey ? "" : $"{style.Bold(DisplayText.Safe(key))}: ";

    private string DescribeKey(TraceStep step, string? origin)
    {
        var result = step switch
        {
            { Value: { } value } => $" = {ValueDisplay.OneLine(value, MaxValueLength)}",
            { Outcome: TraceOutcomes.Hit } => "",
            _ => Outcome(step),
        };
        return style.Bold(DisplayText.Safe(step.Key)) + result + (origin is null ? "" : style.Dim($" ({origin})"));
    }

    private string DescribeAction(TraceStep step, string? parentKey)
    {
        var owner = Owner(step.Key, parentKey);
        var message = DisplayText.Safe(step.Message);
        if (step.Action == TraceActions.Warning)
            return $"{owner}{style.Yellow("warning")}: {message}";
        if (step.Action == TraceActions.Default)
            return owner + style.Cyan(OriginOf(step));
        if (step.Action == TraceActions.Convert)
            return owner
                + style.Cyan("convert")
                + (step.Value is { } converted ? $" → {ValueDisplay.OneLine(converted, MaxValueLength)}" : "");

        var verb = step.Action.Replace("store-", "");
        var client = step.Action == TraceActions.Alias ? " of" : $" {step.Client}";
        var target = step.Target is null ? "" : $" {DisplayText.Safe(step.Target)}";
        var parameters = step.Parameters is { Count: > 0 } bound ? $" with {ValueDisplay.OneLine(Value.List(bound), MaxValueLength)}" : "";
        var outcome = step.Action == TraceActions.Alias && step.Outcome == TraceOutcomes.Hit ? "" : Outcome(step);
        if (_parallel.Contains(step))
            outcome += style.Dim(" (parallel)");
        return $"{owner}{style.Cyan(verb)}{client}{target}{parameters}{outcome}{(message.Length > 0 ? style.Dim($" ({message})") : "")}";
    }

    private string Outcome(TraceStep step) =>
        step.Outcome switch
        {
            null => "",
            TraceOutcomes.Miss when step.Action == TraceActions.Load => $" → {style.Yellow("not found")}",
            TraceOutcomes.Hit when step.Missing is not null => $" → {style.Yellow("incomplete")}",
            TraceOutcomes.Hit or TraceOutcomes.Done => $" → {style.Green(step.Outcome)}",
            TraceOutcomes.Error => $" → {style.Red(step.Outcome)}",
            TraceOutcomes.DryRun when step.Value is { } value =>
                $" → {style.Yellow("dry run")}, would write {ValueDisplay.OneLine(value, MaxValueLength)}",
            TraceOutcomes.DryRun => $" → {style.Yellow("dry run")}",
            _ => $" → {style.Yellow(step.Outcome)}",
        };

    private sealed class Node(TraceStep step)
    {
        public TraceStep Step { get; } = step;

        public List<Node> Children { get; } = [];

        /// <summary>Where the key's value came from, if not from a client: the cache, an input, the default or a computation.</summary>
        public string? Origin { get; set; } = step.Action == TraceActions.Get ? null : step.Action;
    }
}
