using System.Collections.Concurrent;
using ContextEngine.Analysis.Sources;
using ContextEngine.Clients;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Sources;

/// <summary>Reads source files from their open buffers or else from disk, and remembers which paths need watching. It is thread-safe.</summary>
internal sealed class SourceDisk
{
    public const int MaxFolderEntries = 10_000;

    private readonly ConcurrentDictionary<string, bool> _names = new(CanonicalPath.Comparer);
    private readonly ConcurrentDictionary<string, bool> _folders = new(CanonicalPath.Comparer);
    private readonly ConcurrentDictionary<string, bool> _files = new(CanonicalPath.Comparer);

    public ConcurrentDictionary<string, SourceText> Buffers { get; } = new(CanonicalPath.Comparer);

    /// <summary>The folders that were listed, or in which a file was looked for.</summary>
    public ICollection<string> Folders => _folders.Keys;

    public int FolderCount => _folders.Count;

    /// <summary>The files that were found and read.</summary>
    public IEnumerable<string> Files => _files.Select(pair => pair.Key);

    /// <summary>Whether a change to the path may affect a source file. It compares only names, so it needs no canonical path.</summary>
    public bool MayBeAffectedBy(string path, bool createdOrDeleted) =>
        _names.ContainsKey(Path.GetFileName(path))
        || (createdOrDeleted && Path.GetDirectoryName(path) is { } folder && _folders.ContainsKey(folder));

    public void Watch(string path, string realPath, bool isFolder)
    {
        foreach (var name in path.Split(Path.DirectorySeparatorChar).Concat(realPath.Split(Path.DirectorySeparatorChar)))
            _names[name] = true;
        _folders[isFolder ? realPath : Path.GetDirectoryName(realPath) ?? realPath] = true;
    }

    /// <summary>Returns null if the file does not exist.</summary>
    /// <exception cref="Runtime.ClientException">The file is unreadable or too large.</exception>
    public SourceInput? Read(string path, string subject)
    {
        SourceInput? input = null;
        if (Buffers.TryGetValue(path, out var buffer))
            input = buffer.Length <= Manifests.Limits.MaxBytes ? new(path, buffer) : throw ClientErrors.TooLarge(subject);
        else if (!Directory.Exists(path) && LocalFile.Read(path, subject) is { } bytes)
            input = new(path, bytes);
        if (input is not null)
            _files[path] = true;
        return input;
    }

    /// <inheritdoc cref="SourceFiles.List"/>
    public FolderEntry[]? List(string folder)
    {
        SortedDictionary<string, bool> entries = new(StringComparer.Ordinal);
        // An open file exists for Read, so it is listed too.
        foreach (var (path, _) in Buffers)
        {
            if (path.Length > folder.Length && CanonicalPath.IsWithin(path, folder))
            {
                var names = Path.GetRelativePath(folder, path).Split(Path.DirectorySeparatorChar);
                entries[names[0]] = names.Length > 1;
            }
        }
        try
        {
            if (!Directory.Exists(folder))
                return entries.Count == 0 ? null : ToArray();
            foreach (var entry in new DirectoryInfo(folder).EnumerateFileSystemInfos())
            {
                entries[entry.Name] = entry is DirectoryInfo;
                if (entries.Count > MaxFolderEntries)
                    return null;
            }
            return ToArray();
        }
        catch (Exception error) when (LocalFile.IsFileError(error))
        {
            return null;
        }

        FolderEntry[] ToArray() => [.. entries.Select(entry => new FolderEntry(entry.Key, entry.Value))];
    }
}
