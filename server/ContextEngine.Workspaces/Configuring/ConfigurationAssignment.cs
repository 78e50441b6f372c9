using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Configuring;

/// <summary>
/// Decides which configuration applies to a folder. Normally it is the nearest one in or above the folder. A workspace configuration
/// that lists a folder outside its own tree takes precedence, unless the nearest configuration lists that folder too.
/// </summary>
internal sealed class ConfigurationAssignment
{
    private readonly Configurations _configurations;
    private readonly Dictionary<string, Configuration> _listers = new(CanonicalPath.Comparer);
    private readonly HashSet<Configuration> _all = [];

    /// <param name="configurations">The cache that reads configuration files.</param>
    /// <param name="configured">The workspace folders that contain a configuration file.</param>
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

    /// <summary>The folders that configurations list. They can include hidden folders and folders outside the workspace.</summary>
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

    /// <summary>Returns the configurations in the workspace and those assigned to a folder, sorted by path.</summary>
    public Configuration[] All()
    {
        Configuration[] all = [.. _all];
        Array.Sort(all, (a, b) => string.CompareOrdinal(a.Path, b.Path));
        return all;
    }
}
