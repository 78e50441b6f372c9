using System.Collections.Concurrent;

namespace ContextEngine.Workspaces.Discovery;

/// <summary>Converts between canonical paths and the paths that the user sees, which may go through links.</summary>
internal sealed class PathMap
{
    // The cache is bounded, because a build can make the file watcher report any number of paths.
    private const int MaxEntries = 20_000;

    private readonly ConcurrentDictionary<string, string> _canonical = new(StringComparer.Ordinal);
    private readonly ConcurrentDictionary<string, string> _userFolders = new(CanonicalPath.Comparer);

    /// <summary>Returns the canonical form of a path. The result is cached, so only the first call reads the disk.</summary>
    public string Canonical(string path)
    {
        if (!CanonicalPath.IsOnDisk(path))
            return path;
        if (_canonical.TryGetValue(path, out var known))
            return known;
        if (_canonical.Count >= MaxEntries)
            Invalidate();
        var userPath = CanonicalPath.Normalize(path);
        var canonical = CanonicalPath.Of(path);
        if (userPath != canonical)
        {
            if (Directory.Exists(canonical))
                AddLink(canonical, userPath);
            else
                AddLink(Path.GetDirectoryName(canonical)!, Path.GetDirectoryName(userPath)!);
        }
        return _canonical[path] = canonical;
    }

    /// <summary>Returns the path that the user sees: the one through the link by which its folder was first reached.</summary>
    public string UserPath(string canonical)
    {
        if (_userFolders.IsEmpty || !CanonicalPath.IsOnDisk(canonical))
            return canonical;
        for (var folder = canonical; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            if (_userFolders.TryGetValue(folder, out var userPath))
                return Path.Join(userPath, canonical.AsSpan(folder.Length));
        }
        return canonical;
    }

    public void AddLink(string canonicalFolder, string userPath) => _userFolders.TryAdd(canonicalFolder, userPath);

    /// <summary>Clears the cache of canonical paths, for when links may have changed.</summary>
    public void Invalidate() => _canonical.Clear();
}
