using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.Evaluation;

/// <summary>The error of an operation that failed or could not start.</summary>
/// <param name="Kind">A <see cref="StateErrorKind"/>, or one of the constants here.</param>
/// <param name="Reason">The cause, without the key, location or help text.</param>
/// <param name="Help">The suggested fix.</param>
internal sealed record EvaluationError(string Kind, string Reason, string? Help = null)
{
    public const string BadConfiguration = "BadConfiguration",
        BadRequest = "BadRequest",
        Cancelled = "Cancelled";

    /// <summary>The engine's exception, if the error came from the engine.</summary>
    public StateException? Exception { get; private init; }

    /// <summary>The full message, including the help text.</summary>
    public string Message => Exception?.Message ?? $"{Reason} {Help}".TrimEnd();

    public static EvaluationError Of(StateException exception) =>
        new(exception.Kind.ToString(), exception.Reason, exception.Help) { Exception = exception };
}

/// <summary>The result of an operation, with secrets masked unless they were revealed. No value and no error means a miss.</summary>
internal sealed record EvaluationResult(string Key, Value? Value, EvaluationError? Error, IReadOnlyList<TraceStep> Trace)
{
    public string Status =>
        this switch
        {
            { Error: not null } => "error",
            { Value: null } => "miss",
            _ => "value",
        };

    /// <summary>The name of the profile that was used.</summary>
    public string? Profile { get; init; }

    /// <summary>Creates the result of an operation that could not start.</summary>
    public static EvaluationResult Rejected(string key, string kind, string reason, string? help = null) =>
        new(key, null, new(kind, reason, help), []);
}
