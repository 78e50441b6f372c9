using ContextEngine.Analysis;
using ContextEngine.Analysis.KeyUses;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Code;

/// <summary>Finds the folders to suggest for <c>code</c>: those with calls that name keys which exist.</summary>
internal static class CodeFolders
{
    /// <summary>Bounds the work, because nobody has asked for this search.</summary>
    private const int MaxFiles = 5000;

    /// <param name="root">The folder to search. The result has only this folder, or only folders directly in it.</param>
    /// <param name="owner">The configuration's folder, which the result is relative to.</param>
    /// <param name="sets">The configuration's sets.</param>
    /// <param name="beforeFile">Lets the search pause for more urgent work.</param>
    public static string[] Suggest(string root, string owner, IReadOnlyList<ManifestSet> sets, Action? beforeFile = null)
    {
        var settings = new CodeSettings(owner, [root], []);
        SortedSet<string> folders = new(StringComparer.Ordinal);
        foreach (var file in new CodeSearch(settings).Files(CancellationToken.None).Take(MaxFiles))
        {
            beforeFile?.Invoke();
            var folder = Path.GetRelativePath(root, file.Path).Split(Path.DirectorySeparatorChar) is [var first, _, ..]
                ? Path.Join(root, first)
                : root;
            if (folders.Contains(root) || folders.Contains(folder) || CodeFile.Read(file, settings).Uses is not { } uses)
                continue;
            var linked = new LinkedFile(uses, sets, AnalysisOptions.Default);
            if (Array.Exists(uses.Uses, use => linked.Find(use).Lookup.Key is { Parent: not null }))
                folders.Add(folder);
        }
        return [.. (folders.Contains(root) ? [root] : folders).Select(folder => CanonicalPath.Relative(owner, folder))];
    }
}
