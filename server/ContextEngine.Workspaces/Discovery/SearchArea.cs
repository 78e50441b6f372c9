namespace ContextEngine.Workspaces.Discovery;

/// <summary>The root folders of the workspace and every folder found under them, with or without YAML files.</summary>
internal sealed class SearchArea(PathMap paths)
{
    private readonly HashSet<string> _roots = new(CanonicalPath.Comparer);
    private readonly HashSet<string> _unsearched = new(CanonicalPath.Comparer);
    private readonly Dictionary<string, GitIgnore> _folders = new(CanonicalPath.Comparer);
    private readonly HashSet<string> _configured = new(CanonicalPath.Comparer);
    private readonly HashSet<string> _links = new(CanonicalPath.Comparer);

    public string[] UnsearchedRoots => [.. _unsearched];

    /// <summary>The folders that have a configuration.</summary>
    public IEnumerable<string> Configured => _configured;

    public ISearchObserver? Observer { get; set; }

    public bool Contains(string folder) => _folders.ContainsKey(folder);

    /// <summary>The <c>.gitignore</c> rules in a folder. Null outside the area, where a folder is loaded only on request.</summary>
    public GitIgnore? IgnoreOf(string folder) => _folders.GetValueOrDefault(folder);

    /// <summary>Whether the search followed a link at this path.</summary>
    public bool HasLinkAt(string path) => _links.Contains(path);

    public void AddRoot(string path)
    {
        if (_roots.Add(path))
            _unsearched.Add(path);
    }

    public bool RemoveRoot(string path) => _roots.Remove(path) | _unsearched.Remove(path);

    /// <summary>Adds the result of searching some roots. Returns false if one of them was removed in the meantime.</summary>
    public bool Add(string[] roots, List<FolderListing> listings)
    {
        _unsearched.ExceptWith(roots);
        foreach (var listing in listings)
            Add(listing);
        return _roots.IsSupersetOf(roots);
    }

    public void ConfigurationChanged(string path)
    {
        var folder = Path.GetDirectoryName(path)!;
        if (Contains(folder) && File.Exists(path))
            _configured.Add(folder);
        else
            _configured.Remove(folder);
    }

    /// <summary>Returns the folder to search again in order to find a new folder. Null if a search would never reach it.</summary>
    public string? SearchRootFor(string folder)
    {
        if (Contains(folder) || ContainsRoot(folder))
            return folder;
        for (var at = paths.UserPath(folder); Path.GetDirectoryName(at) is { } parent; at = parent)
        {
            if (FolderListing.IsSkipped(Path.GetFileName(at)))
                break;
            if (CanonicalPath.Resolve(parent) is var real && IgnoreOf(real) is { } ignore)
                return ignore.Ignores(at, isFolder: true) ? null : Path.Join(real, Path.GetFileName(at));
        }
        return null;
    }

    /// <summary>Searches all roots again.</summary>
    public List<FolderListing> SearchAll()
    {
        List<string> before = [.. _folders.Keys];
        _folders.Clear();
        _configured.Clear();
        _links.Clear();
        List<FolderListing> listings =
        [
            .. _roots.Except(_unsearched).SelectMany(root => FolderListing.Under(root, paths, Observer)).Where(Add),
        ];
        ReportLeft(before);
        return listings;
    }

    /// <summary>Searches the given folders again. If links are involved, it searches all roots, because a link can lead anywhere.</summary>
    public List<FolderListing> Search(List<string> searchRoots)
    {
        bool IsBelow(string path) => searchRoots.Exists(searchRoot => CanonicalPath.IsWithin(path, searchRoot));
        if (
            searchRoots.Exists(searchRoot =>
                ContainsRoot(searchRoot) || CanonicalPath.LinkTarget(searchRoot) is not null || !Contains(FolderTree.FolderOf(searchRoot))
            ) || _links.Any(IsBelow)
        )
            return SearchAll();

        List<string> before = [.. _folders.Keys.Where(IsBelow)];
        foreach (var folder in before)
            _folders.Remove(folder);
        _configured.RemoveWhere(IsBelow);
        List<FolderListing> listings = [];
        foreach (var searchRoot in searchRoots.Order(CanonicalPath.Comparer))
        {
            var outer = IgnoreOf(FolderTree.FolderOf(searchRoot));
            if (!Contains(searchRoot) && Directory.Exists(searchRoot) && outer?.Ignores(searchRoot, isFolder: true) == false)
                listings.AddRange(FolderListing.Under(searchRoot, paths, Observer, outer).Where(Add));
        }
        ReportLeft(before);
        return listings;
    }

    private void ReportLeft(List<string> before)
    {
        foreach (var folder in before)
        {
            if (!Contains(folder))
                Observer?.Left(folder);
        }
    }

    private bool ContainsRoot(string folder) => _roots.Any(root => CanonicalPath.IsWithin(root, folder));

    private bool Add(FolderListing listing)
    {
        if (listing.HasConfiguration)
            _configured.Add(listing.Path);
        _links.UnionWith(listing.Links);
        var isNew = !Contains(listing.Path);
        // A root inside another root was named, so its own rules apply.
        if (isNew || listing.IsRoot)
            _folders[listing.Path] = listing.Ignore!;
        return isNew;
    }
}
