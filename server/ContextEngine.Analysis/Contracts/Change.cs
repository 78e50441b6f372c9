namespace ContextEngine.Analysis.Contracts;

/// <summary>The kinds of change, in the order in which reports list them.</summary>
internal enum ChangeKind : byte
{
    Removed,
    Renamed,
    Added,
    Type,
    Constraint,
    Address,
    Ttl,
    Source,
    Default,
    Inputs,
    Effects,
    Deprecation,
    Secret,
    Description,
}

/// <summary>The part of a semantic version to increment.</summary>
internal enum VersionBump : byte
{
    None,
    Patch,
    Minor,
    Major,
}

/// <summary>One change to the contract of a key. It contains no secrets.</summary>
/// <param name="Key">The new path, or the old one of a key that was removed.</param>
/// <param name="Kind">What changed.</param>
/// <param name="Bump">The version increment that the change requires.</param>
/// <param name="Message">One sentence, with names in backticks. It is the same for all the keys that inherit an edit.</param>
internal sealed record Change(string Key, ChangeKind Kind, VersionBump Bump, string Message)
{
    public bool IsBreaking => Bump == VersionBump.Major;

    /// <summary>The old value. Null if there was none, or if it may contain a secret.</summary>
    public string? Before { get; init; }

    public string? After { get; init; }
}

internal enum Risk : byte
{
    None,
    Low,
    Medium,
    High,
}

/// <summary>What happens to stored data after a change. The member names appear in reports.</summary>
internal enum DataOutcome : byte
{
    /// <summary>No key reads the data any more, and no load can restore it.</summary>
    Lost,

    /// <summary>The data will expire, and no load can restore it.</summary>
    Expiring,

    /// <summary>The data is still read, but differs from what a load would now return.</summary>
    Stale,

    /// <summary>No key reads the data any more, but a load can replace it.</summary>
    Stranded,
}
