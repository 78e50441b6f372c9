using ContextEngine.Analysis.Sources;

namespace ContextEngine.Analysis.Checking;

/// <summary>A file's diagnostics, and what they depend on in other files.</summary>
/// <param name="diagnostics">The result of the check.</param>
/// <param name="imports">The facts of each path that leads into another file.</param>
/// <param name="importedFiles">The files that those paths lead into.</param>
/// <param name="readFiles">The files that the rules read more of than those facts. Null means all files.</param>
internal sealed class CheckedFile(Diagnostic[] diagnostics, TargetFacts[] imports, int[] importedFiles, int[]? readFiles)
{
    public Diagnostic[] Diagnostics { get; } = diagnostics;

    public CleanSectionCache CleanSections { get; init; } = CleanSectionCache.Empty;

    /// <summary>The errors of the source files that the rules read.</summary>
    public SourceError[] SourceErrors { get; init; } = [];

    /// <inheritdoc cref="DependencyTracker.HasSearchedSet"/>
    public bool HasSearchedSet { get; init; }

    /// <summary>Whether the diagnostics may change, now that the files flagged in <paramref name="wasRechecked"/> were checked again.</summary>
    public bool IsOutdatedBy(bool[] wasRechecked, SetCheck check)
    {
        if (readFiles is null || AnyOf(readFiles, wasRechecked))
            return true;
        if (!AnyOf(importedFiles, wasRechecked))
            return false;
        foreach (var seen in imports)
        {
            if (seen.File >= 0 && wasRechecked[seen.File] && (seen.IsOnCycleAcrossFiles || seen != check.FactsOf(seen.Path)))
                return true;
        }
        return false;
    }

    private static bool AnyOf(int[] files, bool[] wasRechecked)
    {
        // A plain loop, because this runs for every file of the set on every edit and must not allocate.
        foreach (var file in files)
        {
            if (wasRechecked[file])
                return true;
        }
        return false;
    }
}
