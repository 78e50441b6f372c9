namespace ContextEngine.Workspaces;

/// <summary>Which folders a workspace holds, and what each change means for them. Only <see cref="Workspace"/> calls it, under its lock.</summary>
internal sealed class FolderTree(PathMap paths)
{
    private readonly Dictionary<string, Folder> _folders = new(CanonicalPath.Comparer);
    private readonly Dictionary<string, OpenBuffer> _buffers = new(CanonicalPath.Comparer);
    private readonly HashSet<string> _named = new(CanonicalPath.Comparer);
    private readonly HashSet<string> _roots = new(CanonicalPath.Comparer);
    private readonly HashSet<string> _unsearched = new(CanonicalPath.Comparer);
    private readonly HashSet<string> _changedOnDisk = new(CanonicalPath.Comparer);
    private readonly HashSet<Folder> _dirty = [];
    private readonly Configurations _configurations = new();

    // Each folder that a search came to, with or without YAML, and whether it has a configuration.
    private readonly Dictionary<string, bool> _searched = new(CanonicalPath.Comparer);
    private bool _buffersChanged, _needsReview;

    /// <summary>Counts the changes that may make a search that is under way wrong.</summary>
    public int DiskChanges { get; private set; }

    public string[] UnsearchedRoots() => [.. _unsearched];

    public void AddRoot(string path)
    {
        if (_roots.Add(path)) _unsearched.Add(path);
    }

    public void RemoveRoot(string path)
    {
        if (!_roots.Remove(path)) return;
        _unsearched.Remove(path);
        DiskChanges++;
        SearchAgain();
    }

    public void Name(string path)
    {
        _named.Add(path);
        Load(FolderOf(path)).Name(path);
    }

    public void SetBuffer(string path, OpenBuffer? buffer)
    {
        var isEdit = buffer is not null && _buffers.ContainsKey(path);
        if (buffer is not null) _buffers[path] = buffer;
        else if (!_buffers.Remove(path)) return;
        _buffersChanged = true;
        _needsReview |= !isEdit || Configuration.IsOne(path);

        if (Configuration.IsOne(path)) _configurations.SetBuffer(path, buffer?.Text);
        else if (!CanonicalPath.IsOnDisk(path)) Load(path).Touch(path).SetBuffer(buffer?.Text);
        else if (FolderListing.IsYaml(Path.GetFileName(path)))
        {
            var folder = FolderOf(path);
            // Nobody watches a lone file's folder, so this is the moment to look at it again.
            if (!isEdit && _folders.ContainsKey(folder) && !_searched.ContainsKey(folder)) Relist(FolderListing.Of(folder));
            Load(folder).Touch(path).SetBuffer(buffer?.Text);
        }
    }

    public void DiskChanged(string path)
    {
        if (!CanonicalPath.IsOnDisk(path)) return;
        DiskChanges++;
        _changedOnDisk.Add(path);
    }

    /// <summary>The folders of a search that are not held yet. They are the caller's own until it has them adopted.</summary>
    public List<Folder> Prepare(List<FolderListing> listings)
    {
        Dictionary<string, Folder> folders = new(CanonicalPath.Comparer);
        foreach (var listing in listings)
        {
            if (listing.YamlFiles.Count == 0 || _folders.ContainsKey(listing.Path) || folders.ContainsKey(listing.Path)) continue;
            var folder = folders[listing.Path] = new(listing.Path);
            folder.Relist(listing);
            folder.Configure(_configurations.Above(listing.Path));
        }
        return [.. folders.Values];
    }

    public void Adopt(string[] roots, List<FolderListing> listings, List<Folder> folders, bool isOutdated)
    {
        if (roots.Length == 0) return;
        _unsearched.ExceptWith(roots);
        foreach (var listing in listings) _searched[listing.Path] = listing.HasConfiguration;
        foreach (var folder in folders)
        {
            if (_folders.TryAdd(folder.Path, folder)) _dirty.Add(folder);
        }
        _needsReview = true;
        if (isOutdated) SearchAgain(roots);
    }

    /// <summary>Does the work that the changes call for.</summary>
    public Snapshot Settle(Snapshot previous)
    {
        if (_changedOnDisk.Count > 0) ApplyDiskChanges();
        if (_dirty.Count == 0 && !_buffersChanged && !_needsReview) return previous;

        var configurations = _needsReview ? Review() : previous.Configurations;
        List<Action> steps = [];
        foreach (var folder in _dirty)
        {
            if (!folder.HasOneEdit) steps.AddRange(folder.Work());
        }
        Steps.Run(steps);

        Dictionary<string, WorkspaceSet[]> sets = new(previous.SetsByFolder, CanonicalPath.Comparer);
        foreach (var folder in _dirty)
        {
            folder.Update();
            if (folder.Sets.Length > 0) sets[folder.Path] = folder.Sets;
            else sets.Remove(folder.Path);
        }
        if (_needsReview)
        {
            foreach (var path in previous.SetsByFolder.Keys)
            {
                if (!_folders.ContainsKey(path)) sets.Remove(path);
            }
        }
        _dirty.Clear();
        _buffersChanged = _needsReview = false;
        return new(sets, configurations, new(_buffers, CanonicalPath.Comparer));
    }

    public static string FolderOf(string path) => CanonicalPath.IsOnDisk(path) ? Path.GetDirectoryName(path) ?? path : path;

    /// <summary>Gives each folder its configuration, loads the folders that those list, and lets go of what nothing holds.</summary>
    private Configuration[] Review()
    {
        HashSet<string> held = new(_searched.Keys, CanonicalPath.Comparer);
        HashSet<Configuration> inUse = [], searched = [];
        foreach (var path in _named.Concat(_buffers.Keys))
        {
            if (!Configuration.IsOne(path)) held.Add(FolderOf(path));
            else if (_configurations.Above(FolderOf(path)) is { } open) searched.Add(open);
        }
        foreach (var (path, hasConfiguration) in _searched)
        {
            if (hasConfiguration && _configurations.Above(path) is { } found) searched.Add(found);
        }

        // A list may name what no search comes to: a hidden folder, or one outside the workspace.
        Dictionary<string, Configuration> listers = new(CanonicalPath.Comparer);
        foreach (var configuration in searched.OrderBy(configuration => configuration.Path, StringComparer.Ordinal))
        {
            foreach (var folder in configuration.ListedFolders) listers.TryAdd(folder, configuration);
        }
        foreach (var path in listers.Keys) Load(path);

        foreach (var (path, folder) in _folders)
        {
            var lister = listers.GetValueOrDefault(path);
            if (lister is null && !held.Contains(path))
            {
                _folders.Remove(path);
                _dirty.Remove(folder);
                continue;
            }
            var nearest = CanonicalPath.IsOnDisk(path) ? _configurations.Above(path) : null;
            var isNearestInCharge = nearest is not null && (lister is null || nearest.ListedFolders.Contains(path) || CanonicalPath.IsWithin(nearest.Folder, lister.Folder) && nearest != lister);
            var configuration = isNearestInCharge ? nearest : lister;
            if (configuration is not null) inUse.Add(configuration);
            folder.Configure(configuration);
            _dirty.Add(folder);
        }
        return [.. inUse.Union(searched).OrderBy(configuration => configuration.Path, StringComparer.Ordinal)];
    }

    private void ApplyDiskChanges()
    {
        List<string> reshaped = [];
        foreach (var path in _changedOnDisk)
        {
            var parent = FolderOf(path);
            if (Directory.Exists(path) ? IsOfInterest(path) : HoldsAnythingWithin(path)) reshaped.Add(path);
            else if (Configuration.IsOne(path))
            {
                if (_searched.ContainsKey(parent)) _searched[parent] = File.Exists(path);
                else if (IsOfInterest(parent)) reshaped.Add(parent);
                RereadConfigurations();
            }
            else if (!FolderListing.IsYaml(Path.GetFileName(path)))
            {
                // A link to a folder is known by where it led, so its going shows only in a new search.
                if (paths.IsSpelling(path)) reshaped.Add(path);
            }
            else if (!_searched.ContainsKey(parent) && IsInReachOfSearch(parent)) reshaped.Add(parent);
            else if (_folders.ContainsKey(parent) || _searched.ContainsKey(parent)) Load(parent).Touch(path).DiskChanged();
            else if (IsOfInterest(parent)) reshaped.Add(parent);
            if (_configurations.AnyLists(path)) RereadConfigurations();
        }
        foreach (var folder in _folders.Values)
        {
            foreach (var link in folder.Files.Where(file => file.Target is not null && _changedOnDisk.Contains(file.Target)))
                Load(folder.Path).Touch(link.Path).DiskChanged();
        }
        _changedOnDisk.Clear();
        if (reshaped.Count > 0) SearchAgain([.. reshaped]);
    }

    private bool HoldsAnythingWithin(string path) =>
        _searched.ContainsKey(path) || _folders.Keys.Any(folder => CanonicalPath.IsWithin(folder, path));

    /// <summary>Whether a folder is held, or a search would come to it now.</summary>
    private bool IsOfInterest(string folder) =>
        HoldsAnythingWithin(folder) || _roots.Any(root => CanonicalPath.IsWithin(root, folder)) || IsInReachOfSearch(folder);

    private bool IsInReachOfSearch(string folder)
    {
        for (var at = paths.Spelled(folder); Path.GetDirectoryName(at) is { } parent && !FolderListing.IsSkipped(Path.GetFileName(at)); at = parent)
        {
            if (_searched.ContainsKey(CanonicalPath.Resolve(parent))) return true;
        }
        return false;
    }

    /// <summary>Walks the roots anew, which is cheap beside parsing, and reads again only the files within the changed folders.</summary>
    private void SearchAgain(params string[] changed)
    {
        paths.Forget();
        RereadConfigurations();
        _searched.Clear();
        foreach (var root in _roots.Except(_unsearched))
        {
            foreach (var listing in FolderListing.Under(root, paths))
            {
                if (!_searched.TryAdd(listing.Path, listing.HasConfiguration)) continue;
                if (_folders.ContainsKey(listing.Path) ? IsChanged(listing.Path) : listing.YamlFiles.Count > 0) Relist(listing);
            }
        }
        foreach (var path in _folders.Keys.Where(path => !_searched.ContainsKey(path) && IsChanged(path))) Relist(FolderListing.Of(path));

        bool IsChanged(string path) => Array.Exists(changed, folder => CanonicalPath.IsWithin(path, folder));
    }

    private void RereadConfigurations()
    {
        _configurations.Forget();
        _needsReview = true;
    }

    /// <summary>The folder, which is about to change.</summary>
    private Folder Load(string path)
    {
        if (!_folders.TryGetValue(path, out var folder)) return Relist(CanonicalPath.IsOnDisk(path) ? FolderListing.Of(path) : new(path));
        _dirty.Add(folder);
        return folder;
    }

    private Folder Relist(FolderListing listing)
    {
        if (!_folders.TryGetValue(listing.Path, out var folder)) (_folders[listing.Path], _needsReview) = (folder = new(listing.Path), true);
        folder.Relist(listing);
        _dirty.Add(folder);
        return folder;
    }
}
