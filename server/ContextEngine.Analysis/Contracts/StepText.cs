using System.Diagnostics;
using ContextEngine.Analysis.Checking;

namespace ContextEngine.Analysis.Contracts;

/// <summary>Formats migration steps as instructions.</summary>
internal static class StepText
{
    private const int MaxSentences = 8;

    public static string Of(List<MigrationStep> steps)
    {
        if (steps.Count == 0)
            return "No action is needed.";
        var sentences = steps.Select(Of).Distinct().ToList();
        var more = sentences.Count > MaxSentences ? $" There are {sentences.Count - MaxSentences} more steps." : "";
        return string.Join(' ', sentences.Take(MaxSentences)) + more;
    }

    public static string Of(MigrationStep step)
    {
        var field = step.Field.Length == 0 ? "the values" : $"the field {MessageText.Code(step.Field)}";
        var kept = step.Keep.Count == 0 ? "" : $", but keep {MessageText.List(step.Keep)}";
        return step.Kind switch
        {
            StepKind.CopyRecord => $"Copy the records to {Destination(step)} before the release.",
            StepKind.RenameField => $"Rename {field} to {MessageText.Code(step.NewField)} before the release.",
            StepKind.MoveField when step.NewField.Length == 0 => $"Move {field} to {Destination(step)} before the release.",
            StepKind.MoveField => $"Move {field} to the field {MessageText.Code(step.NewField)} of {Destination(step)} before the release.",
            StepKind.ConvertType => $"Convert {field} to {MessageText.Code(step.Type!)} as part of the release.",
            StepKind.DropStale => $"Drop {field} as part of the release{kept}.",
            StepKind.DropField => $"Drop {field} after the release{kept}.",
            StepKind.DeleteRecord => "Delete the records after the release.",
            StepKind.Manual => step.Advice!,
            _ => throw new UnreachableException($"Unknown step {step.Kind}."),
        };
    }

    // Both look the same if only a constant in the store key changes.
    private static string Destination(MigrationStep step) =>
        step.To!.Shown == step.From.Shown ? "the new store key" : MessageText.Code(step.To.Shown);
}
