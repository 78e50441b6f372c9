namespace ContextEngine.Workspaces.StoredData;

/// <summary>One compare-and-swap of a record, and one line of a backup.</summary>
/// <param name="Record">The record.</param>
/// <param name="Before">Its bytes before the change. Null if the change creates it.</param>
/// <param name="After">Its bytes afterwards. Null if the change deletes it.</param>
/// <param name="ExpiresAt">When the record expires, or null for never.</param>
internal sealed record RecordChange(RecordKey Record, byte[]? Before, byte[]? After, DateTimeOffset? ExpiresAt)
{
    /// <summary>The record's store key for display, with secrets masked.</summary>
    public required string Shown { get; init; }

    /// <summary>For a copy or a move, the record that the values came from.</summary>
    public RecordKey? Source { get; init; }

    /// <summary>The fields of <see cref="Source"/> that were copied. A rollback must not remove the copy while they are missing.</summary>
    public string[] SourceFields { get; init; } = [];
}
