using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>The kinds of migration step. The member names appear in JSON.</summary>
internal enum StepKind : byte
{
    /// <summary>Copy each record to another store key. The record's other steps then apply to the copy.</summary>
    CopyRecord,

    /// <summary>Copy a field to another name in the same record.</summary>
    RenameField,

    /// <summary>Copy a field into another record.</summary>
    MoveField,

    ConvertType,

    /// <summary>Remove loaded values that are stale, so that the next <c>get</c> loads them again.</summary>
    DropStale,

    /// <summary>After the release, remove loaded values that no key reads.</summary>
    DropField,

    /// <summary>After the release, delete records that contain only loaded values.</summary>
    DeleteRecord,

    /// <summary>The manifests do not determine what to do.</summary>
    Manual,
}

/// <summary>One operation on the records under an old store key.</summary>
internal sealed record MigrationStep(StepKind Kind, NormalizedStoreKey From)
{
    /// <summary>The field in the old record. Empty for the whole value.</summary>
    public string Field { get; init; } = "";

    /// <summary>For a copy or a move, the new store key.</summary>
    public NormalizedStoreKey? To { get; init; }

    /// <summary>For a rename or a move, the field in the new record.</summary>
    public string NewField { get; init; } = "";

    /// <summary>For a move, whether the new record has a TTL. If not, it must not inherit the old record's.</summary>
    public bool Expires { get; init; }

    /// <summary>For a conversion, the new type.</summary>
    public string? Type { get; init; }

    /// <summary>For a drop, the fields inside <see cref="Field"/> that stay, because the same load does not restore them.</summary>
    public IReadOnlyList<string> Keep { get; init; } = [];

    /// <summary>For a manual step, what the user must do.</summary>
    public string? Advice { get; init; }

    /// <summary>For a manual step that is only about the values that break the rules of a new key, that key.</summary>
    public Key? CheckedAs { get; init; }
}

/// <summary>What happens to some values under one store key, and the steps that deal with it.</summary>
/// <param name="Outcome">What happens to the values.</param>
/// <param name="Risk">The risk of doing nothing.</param>
/// <param name="Record">The old client and store key.</param>
/// <param name="Keys">The old paths of the values.</param>
/// <param name="Message">What happens.</param>
/// <param name="Steps">What to do. Empty if no action is needed.</param>
/// <param name="Note">A sentence that follows the steps, such as when the records expire.</param>
internal sealed record PlanEntry(
    DataOutcome Outcome,
    Risk Risk,
    string Record,
    List<string> Keys,
    string Message,
    List<MigrationStep> Steps,
    string? Note
)
{
    public string Action => Steps.Count == 0 && Outcome != DataOutcome.Stranded ? Note! : $"{StepText.Of(Steps)} {Note}".TrimEnd();
}
