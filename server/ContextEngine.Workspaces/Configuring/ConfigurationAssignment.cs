using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Configuring;

/// <summary>
/// Decides which configuration applies to a folder. Normally it is the nearest one in or above the folder. A workspace configuration
/// that lists a folder outside its own tree takes precedence, unless the nearest configuration lists that folder too.
/// </summary>
internal sealed class ConfigurationAssignment
{
    private readonly ConfigurationCache _configurations;
    private readonly Dictionary<string, Configuration> _listedBy = new(CanonicalPath.Comparer);
    private readonly HashSet<Configuration> _all = [];

    /// <param name="configurations">The cache that reads configuration files.</param>
    /// <param name="configured">The workspace folders that contain a configuration file.</param>
    public ConfigurationAssignment(ConfigurationCache configurations, IEnumerable<string> configured)
    {
        _configurations = configurations;
        foreach (var folder in configured)
        {
            if (configurations.FindNearest(folder) is { } configuration)
                _all.Add(configuration);
        }
        foreach (var configuration in All())
        {
            foreach (var folder in configuration.ListedFolders)
                _listedBy.TryAdd(folder, configuration);
        }
    }

    /// <summary>The folders that configurations list. They can include hidden folders and folders outside the workspace.</summary>
    public IEnumerable<string> ListedFolders => _listedBy.Keys;

    public Configuration? For(string folder)
    {
        var chosen = CanonicalPath.IsOnDisk(folder) ? _configurations.FindNearest(folder) : null;
        if (_listedBy.TryGetValue(folder, out var listedBy) && !CanonicalPath.IsWithin(folder, listedBy.Folder))
            chosen = chosen?.ListedFolders.Contains(folder) == true ? chosen : listedBy;
        if (chosen is not null)
            _all.Add(chosen);
        return chosen;
    }

    /// <summary>Returns the configurations in the workspace and those assigned to a folder, sorted by path.</summary>
    public Configuration[] All()
    {
        // A new array even if it is empty, because its identity tells the watcher that the folders may have changed.
        var all = new Configuration[_all.Count];
        _all.CopyTo(all);
        Array.Sort(all, (a, b) => string.CompareOrdinal(a.Path, b.Path));
        return all;
    }
}
