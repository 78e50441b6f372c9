using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.Evaluation;

/// <summary>Why an operation failed, or never began.</summary>
/// <param name="Kind">A <see cref="StateErrorKind"/>, or one of the constants here.</param>
/// <param name="Reason">What happened, without the key, the place and the remedy.</param>
/// <param name="Help">The likely remedy.</param>
internal sealed record EvaluationError(string Kind, string Reason, string? Help = null)
{
    public const string BadConfiguration = "BadConfiguration",
        BadRequest = "BadRequest",
        Cancelled = "Cancelled";

    /// <summary>The engine's own account, where it is the engine that failed.</summary>
    public StateException? Failure { get; private init; }

    /// <summary>All of it in one text.</summary>
    public string Message => Failure?.Message ?? $"{Reason} {Help}".TrimEnd();

    public static EvaluationError Of(StateException failure) =>
        new(failure.Kind.ToString(), failure.Reason, failure.Help) { Failure = failure };
}

/// <summary>What came of an operation. All in it is masked, unless secrets were to be revealed. With no value and no error it is a miss.</summary>
internal sealed record EvaluationResult(string Key, Value? Value, EvaluationError? Error, IReadOnlyList<TraceStep> Trace)
{
    public string Status =>
        Error is not null ? "error"
        : Value is null ? "miss"
        : "value";

    /// <summary>The name of the profile that was used.</summary>
    public string? Profile { get; init; }

    /// <summary>For an operation that never began.</summary>
    public static EvaluationResult Refused(string key, string kind, string reason, string? help = null) =>
        new(key, null, new(kind, reason, help), []);
}
