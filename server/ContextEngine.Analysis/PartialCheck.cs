using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis;

/// <summary>
/// Checks one file against only the files that it needs. It finds those by checking, reading each file that a lookup missed, and
/// checking again. Every diagnostic is one that the whole set gives too, but those about store keys in unread files are missing.
/// </summary>
internal static class PartialCheck
{
    // Beyond these limits, little would be gained over checking the whole set.
    private const int MaxRounds = 12;
    private const int MaxFiles = 200;

    /// <summary>Returns the file's diagnostics, or null if only the whole set can tell them.</summary>
    /// <param name="manifest">The file to check.</param>
    /// <param name="read">Returns the set's manifests with a name, or null if it cannot tell whether they belong to the set.</param>
    /// <param name="options">The options of the set.</param>
    public static Diagnostic[]? Run(Manifest manifest, Func<string, Manifest[]?> read, AnalysisOptions options)
    {
        List<Manifest> files = [];
        HashSet<string> asked = [];
        HashSet<string> missing = [];
        if (manifest.Dialect.KeysStartWithFileName)
            missing.Add(manifest.Name);
        else
            files.Add(manifest);

        for (var round = 0; round < MaxRounds && TryReadMissing(); round++)
        {
            var set = new ManifestSet(files) { MissingNames = missing };
            var check = new SetCheck(new(set), StoreKeyIndex.Of(set), options, CancellationToken.None);
            var file = check.Graph.FileOf(manifest);
            // Following the placeholders finds nearly all needed files, and costs much less than the rules.
            check.Summaries.Compute(file, manifest.Sections);
            if (!asked.IsSupersetOf(missing))
                continue;
            var result = check.Run(file, null, CleanSectionCache.Empty);
            if (asked.IsSupersetOf(missing))
                return result.HasSearchedSet ? null : result.Diagnostics;
        }
        return null;

        bool TryReadMissing()
        {
            foreach (var name in missing)
            {
                if (!asked.Add(name))
                    continue;
                if (files.Count >= MaxFiles || read(name) is not { } found)
                    return false;
                files.AddRange(found);
            }
            return true;
        }
    }
}
