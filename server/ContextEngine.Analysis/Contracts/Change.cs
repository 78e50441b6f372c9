namespace ContextEngine.Analysis.Contracts;

/// <summary>In the order in which reports list them.</summary>
internal enum ChangeKind : byte
{
    Removed,
    Renamed,
    Added,
    Type,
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

/// <summary>The part of a semantic version that should rise.</summary>
internal enum Bump : byte
{
    None,
    Patch,
    Minor,
    Major,
}

/// <summary>One difference in what a key means. Nothing in it is secret.</summary>
/// <param name="Key">The new path, or the old one of a key that was removed.</param>
/// <param name="Kind">What differs.</param>
/// <param name="Bump">What it asks of the version.</param>
/// <param name="Message">One sentence, with names in backticks. It is the same for all the keys that inherit an edit.</param>
internal sealed record Change(string Key, ChangeKind Kind, Bump Bump, string Message)
{
    public bool IsBreaking => Bump == Bump.Major;

    /// <summary>Null where there was none, or it must not be shown.</summary>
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

/// <summary>What becomes of stored data.</summary>
internal enum Fate : byte
{
    /// <summary>No key reads it any more, and no load can give it again.</summary>
    Lost,

    /// <summary>It will expire, and no load can give it again.</summary>
    Expiring,

    /// <summary>It is still read, and is not what a load would now give.</summary>
    Stale,

    /// <summary>No key reads it any more. A load gives what is needed.</summary>
    Stranded,
}

/// <summary>What to do about the records at one address.</summary>
/// <param name="Fate">What becomes of them.</param>
/// <param name="Risk">How bad it is to do nothing.</param>
/// <param name="Record">The old client and address.</param>
/// <param name="Keys">The old paths of the keys whose values they hold.</param>
/// <param name="Message">What happens.</param>
/// <param name="Action">What to do.</param>
internal sealed record MigrationStep(Fate Fate, Risk Risk, string Record, List<string> Keys, string Message, string Action);
