namespace ContextEngine.Runtime;

/// <summary>One step of an operation. Its secrets are masked, unless <see cref="StateOptions.RevealSecrets"/> is on.</summary>
public sealed record TraceStep
{
    /// <summary>The key that the step belongs to.</summary>
    public required string Key { get; init; }

    /// <summary>The key's depth in the dependency chain. The requested key has depth 0.</summary>
    public int Depth { get; init; }

    /// <summary>One of <see cref="TraceActions"/>. Later releases may add more.</summary>
    public required string Action { get; init; }

    /// <summary>The client that was called.</summary>
    public string? Client { get; init; }

    /// <summary>The store key, the URL, the variable names or the SQL.</summary>
    public string? Target { get; init; }

    /// <summary>One of <see cref="TraceOutcomes"/>. Later releases may add more.</summary>
    public string? Outcome { get; init; }

    /// <summary>The step's start time, relative to the first step of the trace.</summary>
    public TimeSpan Start { get; init; }

    /// <summary>The step's duration, including nested steps.</summary>
    public TimeSpan Duration { get; init; }

    /// <summary>The value that was read or written. Omitted if it is larger than 64 KiB.</summary>
    public Value? Value { get; init; }

    /// <summary>The values that were bound to the SQL.</summary>
    public IReadOnlyList<Value>? Parameters { get; init; }

    /// <summary>A warning's text, why the step failed, or the TTL of a write.</summary>
    public string? Message { get; init; }

    /// <summary>What a load did not find, if the operation went on without it. Null if nothing was missing.</summary>
    public IReadOnlyList<MissingValue>? Missing { get; init; }

    /// <summary>Whether a <see cref="TraceActions.Default"/> step computed the key from other keys, and did not stand in for a load or a store.</summary>
    public bool IsComputed { get; init; }

    /// <summary>The location of the key, or of the block that made the call.</summary>
    public ManifestLocation? Location { get; init; }
}

/// <summary>The values of <see cref="TraceStep.Action"/>.</summary>
public static class TraceActions
{
    /// <summary>A key was resolved. Its nested steps follow.</summary>
    public const string Get = "get";

    /// <summary>The request already had the value.</summary>
    public const string Cache = "cache";

    /// <summary>The value is one of the request's inputs.</summary>
    public const string Input = "input";

    /// <summary>A default was applied.</summary>
    public const string Default = "default";

    /// <summary>The value came from another key, through an alias.</summary>
    public const string Alias = "alias";

    /// <summary>A value was converted to its key's type.</summary>
    public const string Convert = "convert";

    /// <summary>A record was read.</summary>
    public const string StoreRead = "store-read";

    /// <summary>A load was run.</summary>
    public const string Load = "load";

    /// <summary>A record was written.</summary>
    public const string StoreWrite = "store-write";

    /// <summary>A record, or a field of one, was removed.</summary>
    public const string StoreDelete = "store-delete";

    /// <summary>Something went wrong, but the operation continued.</summary>
    public const string Warning = "warning";
}

/// <summary>The values of <see cref="TraceStep.Outcome"/>.</summary>
public static class TraceOutcomes
{
    /// <summary>There was a value.</summary>
    public const string Hit = "hit";

    /// <summary>There was nothing to read, or to remove.</summary>
    public const string Miss = "miss";

    /// <summary>The store was changed.</summary>
    public const string Done = "done";

    /// <summary>The store would have been changed, but this is a dry run.</summary>
    public const string DryRun = "dry-run";

    /// <summary>The step failed, or was cancelled.</summary>
    public const string Error = "error";
}
