using System.Collections.Concurrent;

namespace ContextEngine.Workspaces.Discovery;

/// <summary>Between canonical paths and those that the user knows, which may lead through links.</summary>
internal sealed class PathMap
{
    // A build can make a watcher report any number of paths.
    private const int MostToKeep = 20_000;

    private readonly ConcurrentDictionary<string, string> _canonical = new(StringComparer.Ordinal);
    private readonly ConcurrentDictionary<string, string> _spelledFolders = new(CanonicalPath.Comparer);

    /// <summary>Only the first call for a path reads the disk.</summary>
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

    /// <summary>The path by way of the link through which its folder was first reached.</summary>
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

    /// <summary>Links may have come or gone.</summary>
    public void Forget() => _canonical.Clear();
}
