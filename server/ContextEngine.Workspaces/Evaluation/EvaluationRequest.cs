using ContextEngine.Runtime;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.ManifestTests.Saving;

namespace ContextEngine.Workspaces.Evaluation;

internal enum Operation
{
    Get,
    Set,
    Delete,
    Exists,
}

/// <summary>One operation on one key.</summary>
internal sealed record EvaluationRequest(string Key, Operation Operation = Operation.Get)
{
    /// <summary>The maximum TTL, which is about 68 years.</summary>
    public const int MaxTtlSeconds = int.MaxValue;

    /// <summary>The value to write, for <see cref="Operation.Set"/>.</summary>
    public Value? Value { get; init; }

    public TimeSpan? Ttl { get; init; }
}

/// <summary>The options for all operations of a session. The default is a dry run with secrets masked.</summary>
internal sealed record EvaluationOptions
{
    /// <summary>The profile name, or null for the default. Callers fall back to the <see cref="ProfileResolver.Variable"/> variable.</summary>
    public string? Profile { get; init; }

    /// <summary>Request inputs that override those of the profile.</summary>
    public IReadOnlyDictionary<string, Value>? Inputs { get; init; }

    /// <summary>InMemory values that override those of the profile.</summary>
    public IReadOnlyDictionary<string, Value>? Memory { get; init; }

    public bool Write { get; init; }

    public bool Reveal { get; init; }

    /// <summary>Receives what each store and source returns, for a test.</summary>
    public Recording? Recording { get; init; }
}
