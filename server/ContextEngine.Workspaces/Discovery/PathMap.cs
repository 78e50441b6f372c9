using System.Collections.Concurrent;

namespace ContextEngine.Workspaces.Discovery;

/// <summary>Converts between canonical paths and the paths that the user sees, which may go through links.</summary>
internal sealed class PathMap
{
    // The cache is bounded, because a build can make the file watcher report any number of paths.
    private const int MostToKeep = 20_000;

    private readonly ConcurrentDictionary<string, string> _canonical = new(StringComparer.Ordinal);
    private readonly ConcurrentDictionary<string, string> _spelledFolders = new(CanonicalPath.Comparer);

    /// <summary>Returns the canonical form of a path. The result is cached, so only the first call reads the disk.</summary>
    public string Canonical(string path)
    {
        if (!CanonicalPath.IsOnDisk(path))
            return path;
        if (_canonical.TryGetValue(path, out var known))
            return known;
        if (_canonical.Count >= MostToKeep)
            Forget();
        var spelled = CanonicalPath.Normalize(path);
        var canonical = CanonicalPath.Of(path);
        if (spelled != canonical)
        {
            if (Directory.Exists(canonical))
                Remember(canonical, spelled);
            else
                Remember(Path.GetDirectoryName(canonical)!, Path.GetDirectoryName(spelled)!);
        }
        return _canonical[path] = canonical;
    }

    /// <summary>Returns the path that the user sees: the one through the link by which its folder was first reached.</summary>
    public string Spelled(string canonical)
    {
        if (_spelledFolders.IsEmpty || !CanonicalPath.IsOnDisk(canonical))
            return canonical;
        for (var folder = canonical; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            if (_spelledFolders.TryGetValue(folder, out var spelled))
                return Path.Join(spelled, canonical.AsSpan(folder.Length));
        }
        return canonical;
    }

    public void Remember(string canonicalFolder, string spelled) => _spelledFolders.TryAdd(canonicalFolder, spelled);

    /// <summary>Clears the cache of canonical paths, for when links may have changed.</summary>
    public void Forget() => _canonical.Clear();
}
