using ContextEngine.Runtime;
using ContextEngine.Workspaces.Configuring;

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
    /// <summary>A TTL is at most this long, which is about 68 years.</summary>
    public const int MostTtlSeconds = int.MaxValue;

    /// <summary>What to set.</summary>
    public Value? Value { get; init; }

    public TimeSpan? Ttl { get; init; }
}

/// <summary>What holds for all the operations of a session. Left as they are, nothing outside changes and no secret shows.</summary>
internal sealed record EvaluationOptions
{
    /// <summary>Null for the configuration's default. The caller puts <see cref="ProfileResolver.Variable"/> here if nothing beats it.</summary>
    public string? Profile { get; init; }

    /// <summary>Laid over the profile's.</summary>
    public IReadOnlyDictionary<string, Value>? Inputs { get; init; }

    /// <summary>Laid over the profile's.</summary>
    public IReadOnlyDictionary<string, Value>? Memory { get; init; }

    public bool Write { get; init; }

    public bool Reveal { get; init; }
}
