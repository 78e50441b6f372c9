using System.Diagnostics;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Engine;

namespace ContextEngine.Runtime.Tracing;

/// <summary>A trace step that is being recorded. Its values are not masked yet.</summary>
internal sealed class PendingTraceStep(string action, ManifestSpan location)
{
    public string Action { get; } = action;

    public ManifestSpan Location { get; } = location;

    public long Began { get; } = Stopwatch.GetTimestamp();

    public TimeSpan Duration { get; private set; }

    public string? Outcome { get; private set; }

    public Value? Value { get; private set; }

    public string? Client { get; set; }

    public Value? Target { get; set; }

    public IReadOnlyList<Value>? Parameters { get; set; }

    public string? Message { get; set; }

    public LoadGaps? Gaps { get; set; }

    public PendingTraceStep End(string outcome, Value? value = null)
    {
        Outcome = outcome;
        Value = value;
        Duration = Stopwatch.GetElapsedTime(Began);
        return this;
    }
}

/// <summary>Collects a request's trace steps. Masking is deferred to <see cref="Take"/>, when more of the secrets are known.</summary>
internal sealed class Tracer(StateOptions options, Masker masker)
{
    private const int MaxValueBytes = 64 * 1024;
    private readonly List<(Operation Operation, TraceNode Root)>? _finished = options.Trace ? [] : null;
    private Dictionary<string, TraceNode?>? _warnings;

    /// <summary>Whether tracing or logging is on.</summary>
    public bool IsEnabled => _finished is not null || options.Logger is not null;

    /// <summary>Starts a step. Returns null if tracing is off.</summary>
    public static PendingTraceStep? Begin(Context context, string action, Key key, ManifestSpan? location = null) =>
        context.Trace?.Add(new(key, context.Chain.DepthOf(key)) { Step = new(action, location ?? ManifestSpan.Of(key)) }).Step;

    public void Warn(Context context, Key key, string warning, ManifestSpan? location = null)
    {
        Begin(context, TraceActions.Warning, key, location)?.Message = warning;
        if (options.Logger is { } logger)
            Telemetry.Warned(logger, key.Path, warning);
    }

    /// <summary>Warns once in a request, however many keys have the same warning, as all fields of a record do.</summary>
    public void WarnOnce(Context context, string warning, ManifestSpan? location)
    {
        if (!IsEnabled)
            return;
        var warnings = LazyInitializer.EnsureInitialized(ref _warnings, static () => []);
        TraceNode? shared;
        lock (warnings)
        {
            if (!warnings.TryGetValue(warning, out shared))
                Warn(context.Under(warnings[warning] = shared = TraceNode.SharedBy(context)), context.Key, warning, location);
        }
        context.Trace?.AddReference(context, shared);
    }

    /// <summary>Keeps the steps of a finished operation, given its first context.</summary>
    public void Keep(Context root)
    {
        if (_finished is null)
            return;
        lock (_finished)
            _finished.Add((root.Operation, root.Trace!));
    }

    public IReadOnlyList<TraceStep> Take()
    {
        if (_finished is null)
            return [];
        var steps = new List<(PendingTraceStep Step, Key Key, int Depth)>();
        lock (_finished)
        {
            foreach (var (_, root) in _finished.OrderBy(finished => finished.Operation.StartedAt))
                root.CollectSteps(steps);
            _finished.Clear();
        }
        return steps.ConvertAll(listed => Finish(listed.Step, listed.Key, listed.Depth, steps[0].Step.Began));
    }

    private TraceStep Finish(PendingTraceStep step, Key key, int depth, long origin) =>
        new()
        {
            Key = key.Path,
            Depth = depth,
            Action = step.Action,
            Client = step.Client,
            Target = step.Target is null ? null : masker.Show(step.Target).Text,
            Outcome = step.Outcome,
            Start = Stopwatch.GetElapsedTime(origin, Math.Max(origin, step.Began)),
            Duration = step.Duration,
            Value = step.Value is { Size: <= MaxValueBytes } value ? masker.Show(value) : null,
            Parameters = step.Parameters?.Select(masker.Show).ToList(),
            Message = step.Message,
            Missing = step.Gaps?.Describe(key, masker),
            IsComputed = step.Action == TraceActions.Default && key.IsComputed,
            Location = step.Location.ToLocation(),
        };
}
