namespace ContextEngine.Analysis.Checking;

/// <summary>A file's diagnostics, and what the rules saw of other files on the way to them.</summary>
/// <param name="diagnostics">The result.</param>
/// <param name="imports">What was true of each path that leaves the file.</param>
/// <param name="importedFiles">The files that those paths lead to.</param>
/// <param name="readFiles">The files of which the rules saw more than that. Null stands for all.</param>
internal sealed class CheckedFile(Diagnostic[] diagnostics, TargetFacts[] imports, int[] importedFiles, int[]? readFiles)
{
    public Diagnostic[] Diagnostics { get; } = diagnostics;

    public QuietSections Quiet { get; init; } = QuietSections.None;

    /// <summary>Whether the rules might say something else, now that the marked files have been checked anew.</summary>
    public bool IsOutdatedBy(bool[] isFresh, SetCheck check)
    {
        if (readFiles is null || AnyOf(readFiles, isFresh))
            return true;
        if (!AnyOf(importedFiles, isFresh))
            return false;
        foreach (var seen in imports)
        {
            if (seen.File >= 0 && isFresh[seen.File] && (seen.IsOnCycleAcrossFiles || seen != check.FactsOf(seen.Path)))
                return true;
        }
        return false;
    }

    private static bool AnyOf(int[] files, bool[] isFresh)
    {
        foreach (var file in files)
        {
            if (isFresh[file])
                return true;
        }
        return false;
    }
}
