using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Configuring;

/// <summary>
/// Says which configuration a folder has: the nearest above it. One of the workspace's own may also list a folder that does
/// not lie under it, and that folder is then its, unless the nearest has a list that names it too.
/// </summary>
internal sealed class ConfigurationAssignment
{
    private readonly Configurations _configurations;
    private readonly Dictionary<string, Configuration> _listers = new(CanonicalPath.Comparer);
    private readonly HashSet<Configuration> _all = [];

    /// <param name="configurations">Reads them.</param>
    /// <param name="configured">The folders of the workspace that have one.</param>
    public ConfigurationAssignment(Configurations configurations, IEnumerable<string> configured)
    {
        _configurations = configurations;
        foreach (var folder in configured)
        {
            if (configurations.Above(folder) is { } configuration)
                _all.Add(configuration);
        }
        foreach (var configuration in All())
        {
            foreach (var folder in configuration.ListedFolders)
                _listers.TryAdd(folder, configuration);
        }
    }

    /// <summary>A list may name what no search comes to: a hidden folder, or one outside the workspace.</summary>
    public IEnumerable<string> ListedFolders => _listers.Keys;

    public Configuration? For(string folder)
    {
        var chosen = CanonicalPath.IsOnDisk(folder) ? _configurations.Above(folder) : null;
        if (_listers.TryGetValue(folder, out var lister) && !CanonicalPath.IsWithin(folder, lister.Folder))
            chosen = chosen?.ListedFolders.Contains(folder) == true ? chosen : lister;
        if (chosen is not null)
            _all.Add(chosen);
        return chosen;
    }

    /// <summary>The workspace's own, and those that were given to a folder, in the order of their paths.</summary>
    public Configuration[] All()
    {
        Configuration[] all = [.. _all];
        Array.Sort(all, (a, b) => string.CompareOrdinal(a.Path, b.Path));
        return all;
    }
}
