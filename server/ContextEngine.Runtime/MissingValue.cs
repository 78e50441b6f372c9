namespace ContextEngine.Runtime;

/// <summary>Something that a load did not find, although the operation went on: a field, a variable, or the whole result.</summary>
public sealed record MissingValue
{
    /// <summary>The key that the value was meant for.</summary>
    public required string Key { get; init; }

    /// <summary>What was missing, and what the key gets instead.</summary>
    public required string Message { get; init; }

    /// <summary>False if this is routine: a variable or an in-memory value whose key has a default.</summary>
    public bool IsWarning { get; init; }
}
