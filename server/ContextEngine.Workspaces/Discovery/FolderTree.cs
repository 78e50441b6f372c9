using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Workspaces.Discovery;

/// <summary>Tracks the loaded folders of a workspace, and applies changes to them. <see cref="Workspace"/> calls it under its lock.</summary>
internal sealed class FolderTree(PathMap paths)
{
    private readonly Dictionary<string, Folder> _folders = new(CanonicalPath.Comparer);
    private readonly Dictionary<string, OpenBuffer> _buffers = new(CanonicalPath.Comparer);
    private readonly HashSet<string> _explicitFiles = new(CanonicalPath.Comparer);
    private readonly HashSet<string> _changedOnDisk = new(CanonicalPath.Comparer);
    private readonly HashSet<Folder> _dirty = [];
    private readonly Dictionary<string, Folder> _prepared = new(CanonicalPath.Comparer);
    private readonly ConfigurationCache _configurations = new();
    private bool _buffersChanged,
        _needsReassignment;

    public SearchArea Area { get; } = new(paths);

    /// <summary>The number of disk changes so far. If it increases during a search, the result may be out of date.</summary>
    public int DiskChanges { get; private set; }

    public static string FolderOf(string path) => CanonicalPath.IsOnDisk(path) ? Path.GetDirectoryName(path) ?? path : path;

    public void RemoveRoot(string path)
    {
        if (Area.RemoveRoot(path))
            Reload(Area.SearchAll(), changed: []);
    }

    public void AddExplicitFile(string path)
    {
        _explicitFiles.Add(path);
        _needsReassignment = true;
        Load(FolderOf(path)).AddExplicitFile(path);
    }

    public void SetBuffer(string path, OpenBuffer? buffer)
    {
        var isEdit = buffer is not null && _buffers.ContainsKey(path);
        if (buffer is not null)
            _buffers[path] = buffer;
        else if (!_buffers.Remove(path))
            return;
        _buffersChanged = true;
        _needsReassignment |= !isEdit || Configuration.IsConfigurationFile(path);

        if (Configuration.IsConfigurationFile(path))
            _configurations.SetBuffer(path, buffer?.Text);
        else if (!CanonicalPath.IsOnDisk(path))
            Load(path).MarkDirty(path).SetBuffer(buffer?.Text);
        else if (FolderListing.IsYaml(Path.GetFileName(path)))
        {
            var folder = FolderOf(path);
            // No file watcher covers a folder outside the workspace, so list it again when one of its files is opened or closed.
            if (!isEdit && !Area.Contains(folder))
                Reload([], changed: [folder]);
            Load(folder).MarkDirty(path).SetBuffer(buffer?.Text);
            if (!isEdit)
                _folders[folder].Regroup();
        }
    }

    public int? VersionOf(string path) => _buffers.GetValueOrDefault(path)?.Version;

    public void DiskChanged(string path)
    {
        if (CanonicalPath.IsOnDisk(path) && _changedOnDisk.Add(path))
            DiskChanges++;
    }

    /// <summary>Creates the folders that a search found and that are not loaded yet. The caller owns them until <see cref="AddSearchResult"/>.</summary>
    public List<Folder> Prepare(List<FolderListing> listings)
    {
        List<Folder> folders = [];
        _prepared.Clear();
        HashSet<string> taken = new(_folders.Keys, CanonicalPath.Comparer);
        foreach (var listing in listings)
        {
            if (listing.YamlFiles.Count == 0 || !taken.Add(listing.Path))
                continue;
            folders.Add(_prepared[listing.Path] = new(listing.Path));
            folders[^1].Relist(listing);
            folders[^1].Configure(_configurations.FindNearest(listing.Path), listing.Ignore);
        }
        return folders;
    }

    /// <summary>Adds the result of a search. If the disk or the roots changed during it, searches again.</summary>
    public void AddSearchResult(string[] roots, List<FolderListing> listings, List<Folder> folders, bool isOutdated)
    {
        isOutdated |= !Area.Add(roots, listings);
        _needsReassignment |= roots.Length > 0;
        _prepared.Clear();
        foreach (var folder in folders)
        {
            if (!folder.IsSuperseded && _folders.TryAdd(folder.Path, folder))
                _dirty.Add(folder);
        }
        // A folder that was loaded for an open file when the search began may have been unloaded since.
        if (!isOutdated)
            LoadNew(listings);
        else if (roots.Length > 0)
            Reload(Area.SearchAll(), changed: [.. roots]);
    }

    /// <summary>Applies the pending changes, and returns the new snapshot.</summary>
    /// <param name="previous">The last snapshot.</param>
    /// <param name="beforeReading">Is called for each changed folder, when its configuration is known.</param>
    public Snapshot CreateSnapshot(Snapshot previous, Action<Folder> beforeReading)
    {
        if (_changedOnDisk.Count > 0)
            ApplyDiskChanges();
        if (_dirty.Count == 0 && !_buffersChanged && !_needsReassignment)
            return previous;

        var configurations = _needsReassignment ? ReassignConfigurations() : previous.Configurations;
        foreach (var folder in _dirty)
            beforeReading(folder);
        Action[] reads = [.. _dirty.Where(folder => !folder.HasOneEdit).SelectMany(folder => folder.PendingReads())];
        if (reads.Length > 0)
            Parallel.Invoke(new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, reads);

        // Reassigning configurations marks every remaining folder dirty, so no previous set has to be copied.
        Dictionary<string, WorkspaceSet[]> sets = new(
            (_needsReassignment ? Snapshot.Empty : previous).SetsByFolder,
            CanonicalPath.Comparer
        );
        var haveTestsChanged = _needsReassignment;
        foreach (var folder in _dirty)
        {
            var tests = folder.Tests;
            folder.Update();
            haveTestsChanged |= tests != folder.Tests;
            if (folder.Sets.Length > 0)
                sets[folder.Path] = folder.Sets;
            else
                sets.Remove(folder.Path);
        }
        _dirty.Clear();
        _buffersChanged = _needsReassignment = false;
        return new(sets, configurations, new(_buffers, CanonicalPath.Comparer))
        {
            Tests = haveTestsChanged
                ? [.. _folders.Values.SelectMany(folder => folder.Tests).OrderBy(test => test.Path, StringComparer.Ordinal)]
                : previous.Tests,
        };
    }

    /// <summary>Assigns each folder its configuration, loads the folders that configurations list, and unloads unused folders.</summary>
    private Configuration[] ReassignConfigurations()
    {
        HashSet<string> inUse = new(CanonicalPath.Comparer),
            configured = new(Area.Configured, CanonicalPath.Comparer);
        foreach (var path in _explicitFiles)
            inUse.Add(FolderOf(path));
        foreach (var path in _buffers.Keys)
            (Configuration.IsConfigurationFile(path) ? configured : inUse).Add(FolderOf(path));

        var assignment = new ConfigurationAssignment(_configurations, configured);
        foreach (var path in assignment.ListedFolders)
            inUse.Add(Load(path).Path);
        _dirty.Clear();
        foreach (var (path, folder) in _folders)
        {
            if (!inUse.Contains(path) && !Area.Contains(path))
                _folders.Remove(path);
            else
                Load(path).Configure(assignment.For(folder.Path), Area.IgnoreOf(folder.Path));
        }
        return assignment.All();
    }

    private void ApplyDiskChanges()
    {
        List<string> searchRoots = [],
            folders = [];
        foreach (var path in _changedOnDisk)
        {
            var parent = FolderOf(path);
            var isFolder = Directory.Exists(path);
            if (!isFolder && GitIgnore.IsIgnoreFile(path))
            {
                if (Area.SearchRootFor(parent) is { } affected)
                    searchRoots.Add(affected);
                continue;
            }
            if (!isFolder && (Configuration.IsConfigurationFile(path) || FolderListing.IsYaml(Path.GetFileName(path))))
            {
                if (!Area.Contains(parent) && Area.SearchRootFor(parent) is { } above)
                    searchRoots.Add(above);
                FileChanged(path, parent);
                continue;
            }
            var isKnown =
                Area.Contains(path)
                || Area.HasLinkAt(path)
                || _configurations.IsAffectedBy(path)
                || _folders.Keys.Any(folder => CanonicalPath.IsWithin(folder, path));
            var searchRoot = isFolder || isKnown ? Area.SearchRootFor(path) : null;
            if (searchRoot is not null)
                searchRoots.Add(searchRoot);
            if (searchRoot is not null || isKnown)
                folders.Add(path);
        }
        foreach (var folder in _folders.Values)
        {
            if (folder.LinkTargetsChanged(_changedOnDisk))
                _dirty.Add(folder);
        }
        _changedOnDisk.Clear();
        if (searchRoots.Count + folders.Count > 0)
            Reload(Area.Search(searchRoots), folders);
    }

    private void FileChanged(string path, string folder)
    {
        if (Configuration.IsConfigurationFile(path))
            Area.ConfigurationChanged(path);
        else if (_folders.ContainsKey(folder) || Area.Contains(folder))
            Load(folder).MarkDirty(path).DiskChanged();
        if (Configuration.IsConfigurationFile(path) || _configurations.IsAffectedBy(path))
            RereadConfigurations();
    }

    /// <summary>Loads the new folders that a search found, and lists the loaded folders under <paramref name="changed"/> again.</summary>
    private void Reload(List<FolderListing> listings, List<string> changed)
    {
        paths.Invalidate();
        RereadConfigurations();
        foreach (var path in _folders.Keys)
        {
            if (changed.Exists(folder => CanonicalPath.IsWithin(path, folder)))
                Relist(FolderListing.Of(path));
        }
        LoadNew(listings);
    }

    private void LoadNew(List<FolderListing> listings)
    {
        foreach (var listing in listings)
        {
            if (listing.YamlFiles.Count > 0 && !_folders.ContainsKey(listing.Path))
                Relist(listing);
        }
    }

    private void RereadConfigurations()
    {
        _configurations.Invalidate();
        _needsReassignment = true;
    }

    /// <summary>Gets or loads a folder, and marks it dirty.</summary>
    private Folder Load(string path)
    {
        if (!_folders.TryGetValue(path, out var folder))
            return Relist(CanonicalPath.IsOnDisk(path) ? FolderListing.Of(path) : new(path));
        _dirty.Add(folder);
        return folder;
    }

    private Folder Relist(FolderListing listing)
    {
        if (_prepared.Remove(listing.Path, out var searched))
            searched.IsSuperseded = true;
        if (!_folders.TryGetValue(listing.Path, out var folder))
        {
            _folders[listing.Path] = folder = new(listing.Path);
            _needsReassignment = true;
        }
        folder.Relist(listing);
        _dirty.Add(folder);
        return folder;
    }
}
