using ContextEngine.Analysis;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Sources;

/// <summary>
/// Gives each set that discovery finds its <see cref="SetSources"/>, and replaces them when a source file changes or another profile is
/// selected. It reads no file itself. <see cref="Workspace"/> calls it under its lock.
/// </summary>
internal sealed class SourceTracker
{
    private readonly List<string> _edited = [];
    private readonly List<string> _changed = [];
    private Dictionary<string, SourceCache> _caches = new(CanonicalPath.Comparer);
    private IReadOnlyDictionary<string, string> _selectedProfiles = new Dictionary<string, string>();
    private string? _fallbackProfile;
    private Snapshot _discovered = Snapshot.Empty;
    private bool _isOutdated;

    public SourceDisk Disk { get; } = new();

    /// <inheritdoc cref="Workspace.SelectProfiles"/>
    public void SelectProfiles(string? fallback, IReadOnlyDictionary<string, string> byConfiguration)
    {
        (_fallbackProfile, _selectedProfiles) = (fallback, byConfiguration);
        _isOutdated = true;
    }

    public void SetBuffer(string path, SourceText? text)
    {
        (text is not null && Disk.Buffers.ContainsKey(path) ? _edited : _changed).Add(path);
        if (text is null)
            Disk.Buffers.TryRemove(path, out _);
        else
            Disk.Buffers[path] = text;
    }

    public void DiskChanged(string path) => _changed.Add(path);

    /// <summary>Brings discovery up to date, and returns its snapshot with the sources added. Unchanged sets keep their instances.</summary>
    public Snapshot CreateSnapshot(FolderTree tree, Snapshot previous, Action<Manifest, Diagnostic[]>? preview)
    {
        var before = _discovered;
        ApplyChanges();
        _discovered = tree.CreateSnapshot(before, folder =>
        {
            if (preview is not null)
                folder.Preview(configuration => SourcesOf(configuration, folder.Path, _caches), preview);
        });
        if (_discovered == before && !_isOutdated)
            return previous;

        // Discovery makes a new array of configurations whenever a folder may have been added or removed.
        var isRebuilt = _isOutdated || _discovered.Configurations != before.Configurations;
        var caches = _caches;
        if (isRebuilt)
            _caches = new(CanonicalPath.Comparer);
        _isOutdated = false;

        Dictionary<string, WorkspaceSet[]> sets = new(_discovered.SetsByFolder.Count, CanonicalPath.Comparer);
        foreach (var (folder, found) in _discovered.SetsByFolder)
        {
            var shown = previous.SetsByFolder.GetValueOrDefault(folder, []);
            var isSame = !isRebuilt && before.SetsByFolder.GetValueOrDefault(folder) == found;
            sets[folder] = isSame ? shown : WithSources(found, shown, SourcesOf(found[0].Configuration, folder, caches));
        }
        return new(sets, _discovered.Configurations, new(_discovered.Buffers, CanonicalPath.Comparer))
        {
            Tests = _discovered.Tests,
            ConfigurationScopes = isRebuilt
                ? Array.ConvertAll(_discovered.Configurations, configuration => new ConfigurationScope(
                    configuration,
                    SourcesOf(configuration, configuration.Folder, caches),
                    tree.Area.Contains(configuration.Folder)
                        || (configuration.Manifests is not null && configuration.ListedFolders.All(sets.ContainsKey))
                ))
                : previous.ConfigurationScopes,
        };
    }

    private static WorkspaceSet[] WithSources(WorkspaceSet[] found, WorkspaceSet[] shown, SetSources sources)
    {
        var byPath = shown.ToDictionary(set => set.Path);
        var sets = Array.ConvertAll(found, set =>
            byPath.GetValueOrDefault(set.Path)?.Next(set.Manifests, set.Configuration, sources)
            ?? new(set.Path, set.Manifests, set.Configuration) { Sources = sources }
        );
        return sets.SequenceEqual(shown) ? shown : sets;
    }

    private void ApplyChanges()
    {
        if (_edited.Count + _changed.Count == 0)
            return;
        foreach (var (folder, cache) in _caches)
        {
            if (cache.After(_edited, _changed) is var next && next == cache)
                continue;
            _caches[folder] = next;
            _isOutdated = true;
        }
        _edited.Clear();
        _changed.Clear();
    }

    private SetSources SourcesOf(Configuration? configuration, string setFolder, Dictionary<string, SourceCache> earlier)
    {
        var folder = configuration?.Folder ?? setFolder;
        if (!CanonicalPath.IsOnDisk(folder))
            return SetSources.None;
        if (!_caches.TryGetValue(folder, out var cache))
            _caches[folder] = cache = earlier.GetValueOrDefault(folder) ?? new(Disk);
        return configuration?.SourcesWith(cache, _selectedProfiles.GetValueOrDefault(configuration.Path), _fallbackProfile)
            ?? new(folder, cache, SourceSettings.None, null);
    }
}
