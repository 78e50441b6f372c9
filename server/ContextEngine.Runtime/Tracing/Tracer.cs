using System.Diagnostics;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Engine;

namespace ContextEngine.Runtime.Tracing;

/// <summary>A trace step that is being recorded. Its values are not masked yet.</summary>
internal sealed class PendingTraceStep(Key key, int depth, string action, ManifestSpan location)
{
    public Key Key { get; } = key;

    public int Depth { get; } = depth;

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

    public void End(string outcome, Value? value = null)
    {
        Outcome = outcome;
        Value = value;
        Duration = Stopwatch.GetElapsedTime(Began);
    }
}

/// <summary>Collects a request's trace steps. Masking is deferred to <see cref="Take"/>, when more of the secrets are known.</summary>
internal sealed class Tracer(StateOptions options, KeyChain chain, Masker masker)
{
    private const int MaxValueBytes = 64 * 1024;
    private readonly List<PendingTraceStep>? _steps = options.Trace ? [] : null;

    /// <summary>Whether tracing or logging is on.</summary>
    public bool IsEnabled => _steps is not null || options.Logger is not null;

    /// <summary>Starts a step. Returns null if tracing is off.</summary>
    public PendingTraceStep? Begin(string action, Key key, ManifestSpan? location = null)
    {
        if (_steps is null)
            return null;
        var step = new PendingTraceStep(key, chain.DepthOf(key), action, location ?? ManifestSpan.Of(key));
        lock (_steps)
            _steps.Add(step);
        return step;
    }

    public void Warn(Key key, string warning, ManifestSpan? location = null)
    {
        Begin(TraceActions.Warning, key, location)?.Message = warning;
        if (options.Logger is { } logger)
            Telemetry.Warned(logger, key.Path, warning);
    }

    public IReadOnlyList<TraceStep> Take()
    {
        if (_steps is null)
            return [];
        lock (_steps)
        {
            var taken = _steps.ConvertAll(step => Finish(step, _steps[0].Began));
            _steps.Clear();
            return taken;
        }
    }

    private TraceStep Finish(PendingTraceStep step, long origin) =>
        new()
        {
            Key = step.Key.Path,
            Depth = step.Depth,
            Action = step.Action,
            Client = step.Client,
            Target = step.Target is null ? null : masker.Show(step.Target).Text,
            Outcome = step.Outcome,
            Start = Stopwatch.GetElapsedTime(origin, step.Began),
            Duration = step.Duration,
            Value = step.Value is { Size: <= MaxValueBytes } value ? masker.Show(value) : null,
            Parameters = step.Parameters?.Select(masker.Show).ToList(),
            Message = step.Message,
            Location = step.Location.ToLocation(),
        };
}
