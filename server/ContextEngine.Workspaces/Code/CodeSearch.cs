using System.Collections.Concurrent;
using System.IO.Enumeration;
using ContextEngine.Analysis.Code;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Code;

/// <summary>A code file on disk. Its size and time tell whether it has changed.</summary>
internal readonly record struct FileStamp(string Path, long Length, DateTime Written);

/// <summary>Decides which code files belong to a configuration's code. It caches what it learns about each folder.</summary>
internal sealed class CodeSearch(CodeSettings settings)
{
    // Links are not followed, so that no file is found, and then edited, under two names.
    private static readonly EnumerationOptions Entries = new() { AttributesToSkip = FileAttributes.ReparsePoint };

    /// <summary>Files that mark a folder as another project, as Cargo's output, or as a Python environment.</summary>
    private static readonly string[] Markers = [Configuration.FileName, "CACHEDIR.TAG", "pyvenv.cfg"];

    private readonly ConcurrentDictionary<string, GitIgnore?> _rules = new(CanonicalPath.Comparer);

    public bool IncludesFolder(string folder) => RulesIn(folder) is not null;

    public bool IncludesFile(string path) =>
        CodeLanguages.Of(path) is not null
        && settings.Contains(path)
        && RulesIn(Path.GetDirectoryName(path)!)?.Ignores(path, isFolder: false) == false;

    /// <summary>Whether a search has entered the folder.</summary>
    public bool HasEntered(string folder) => _rules.GetValueOrDefault(folder) is not null;

    /// <summary>Lists the code files, those nearest to the roots first.</summary>
    public IEnumerable<FileStamp> Files(CancellationToken cancellation)
    {
        HashSet<string> seen = new(CanonicalPath.Comparer);
        for (Queue<string> pending = new(settings.Folders); pending.TryDequeue(out var folder); )
        {
            cancellation.ThrowIfCancellationRequested();
            if (!seen.Add(folder) || RulesIn(folder) is not { } rules)
                continue;
            foreach (var (file, isFolder) in List(folder))
            {
                if (isFolder)
                    pending.Enqueue(file.Path);
                else if (!rules.Ignores(file.Path, isFolder: false))
                    yield return file;
            }
        }
    }

    private static List<(FileStamp File, bool IsFolder)> List(string folder)
    {
        try
        {
            return
            [
                .. new FileSystemEnumerable<(FileStamp, bool)>(
                    folder,
                    (ref entry) =>
                        (new(Path.Join(folder, entry.FileName), entry.Length, entry.LastWriteTimeUtc.UtcDateTime), entry.IsDirectory),
                    Entries
                )
                {
                    ShouldIncludePredicate = (ref entry) => entry.IsDirectory || CodeLanguages.Of(entry.FileName) is not null,
                },
            ];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    /// <summary>The ignore rules in a folder, or null if the folder is not searched.</summary>
    private GitIgnore? RulesIn(string folder)
    {
        if (_rules.TryGetValue(folder, out var known))
            return known;
        if (settings.Folders.Contains(folder, CanonicalPath.Comparer))
            return _rules[folder] = GitIgnore.ForRoot(folder);
        // Excluded folders are not cached, because a build can create any number of them.
        return settings.Contains(folder) && RulesIn(Path.GetDirectoryName(folder)!) is { } outer && !IsSkipped(folder, outer)
            ? _rules[folder] = outer.Enter(folder)
            : null;
    }

    // Unlike in the search for manifests, `bin` is searched: Rust and Node.js keep programs there.
    private bool IsSkipped(string folder, GitIgnore outer) =>
        Path.GetFileName(folder) is ['.', ..] or "node_modules" or "vendor" or "obj" or "__pycache__"
        || outer.Ignores(folder, isFolder: true)
        || (!CanonicalPath.Same(folder, settings.Owner) && Array.Exists(Markers, name => File.Exists(Path.Join(folder, name))));
}
