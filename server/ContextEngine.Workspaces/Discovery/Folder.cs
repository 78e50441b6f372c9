using ContextEngine.Analysis;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.ManifestTests;

namespace ContextEngine.Workspaces.Discovery;

/// <summary>Tracks the YAML files directly in one folder, decides which are manifests, and groups those into sets.</summary>
internal sealed class Folder(string path)
{
    private const int MinFilesForPreview = 100;

    private readonly Dictionary<string, YamlFile> _files = new(CanonicalPath.Comparer);
    private readonly HashSet<string> _explicitFiles = new(CanonicalPath.Comparer);
    private readonly HashSet<YamlFile> _changed = [];
    private readonly HashSet<string> _otherFileNames = [];
    private Configuration? _configuration;
    private GitIgnore? _ignore;
    private bool _needsGrouping = true;
    private bool _isNew = true;

    public string Path { get; } = path;

    /// <summary>The manifest sets of the folder. The array is replaced whenever a set changes.</summary>
    public WorkspaceSet[] Sets { get; private set; } = [];

    /// <summary>The test files of the folder. The array is replaced whenever one of them may have changed.</summary>
    public WorkspaceTest[] Tests { get; private set; } = [];

    /// <summary>Whether opening a file loaded this folder while a search was also loading it. The search then skips its copy.</summary>
    public bool IsSuperseded { get; set; }

    public void Relist(FolderListing listing)
    {
        // Ordinal, so that a file whose name changed only in case is a new file on every platform.
        var listed = new HashSet<string>(listing.YamlFiles, StringComparer.Ordinal);
        foreach (var (path, file) in _files)
        {
            if (!file.IsOpen && !listed.Contains(path))
                _files.Remove(path);
        }
        foreach (var path in listing.YamlFiles)
            MarkDirty(path).DiskChanged();
        _needsGrouping = true;
    }

    /// <summary>Gets or creates a file, and marks it dirty.</summary>
    public YamlFile MarkDirty(string path)
    {
        if (!_files.TryGetValue(path, out var file))
        {
            _files[path] = file = new(path);
            _needsGrouping = true;
        }
        _changed.Add(file);
        return file;
    }

    /// <summary>Marks the links to any of these files dirty, and returns whether there were any.</summary>
    public bool LinkTargetsChanged(HashSet<string> targets)
    {
        var links = _files.Values.Where(file => file.Target is not null && targets.Contains(file.Target)).ToList();
        foreach (var link in links)
            MarkDirty(link.Path).DiskChanged();
        return links.Count > 0;
    }

    /// <summary>Marks a file from the command line as a manifest. A <c>manifests</c> list in the configuration overrides this.</summary>
    public void AddExplicitFile(string path) => _needsGrouping |= _explicitFiles.Add(path);

    /// <summary>Makes the next update group the files again. Opening or closing an ignored file changes whether it is a manifest.</summary>
    public void Regroup() => _needsGrouping = true;

    public void Configure(Configuration? configuration, GitIgnore? ignore = null)
    {
        _needsGrouping = _needsGrouping || configuration != _configuration || ignore != _ignore;
        _configuration = configuration;
        _ignore = ignore;
    }

    /// <summary>Returns the reading and parsing that <see cref="Update"/> would do, as actions that can run in parallel.</summary>
    public IEnumerable<Action> PendingReads()
    {
        foreach (var file in _needsGrouping ? _files.Values : (IEnumerable<YamlFile>)_changed)
        {
            if (!file.NeedsRefresh(IsRequested(file), _configuration?.Stores))
                continue;
            yield return () =>
            {
                if (!IsSuperseded)
                    Refresh(file);
            };
        }
    }

    /// <summary>
    /// Before the first update of a large folder, checks each open manifest against just the files that it needs.
    /// <see cref="Update"/> does not read those again.
    /// </summary>
    public void Preview(Func<Configuration?, SetSources> sourcesOf, Action<Manifest, Diagnostic[]> report)
    {
        var isWanted = _isNew && _files.Count >= MinFilesForPreview;
        _isNew = false;
        foreach (var file in isWanted ? _files.Values.Where(file => file.IsOpen) : [])
        {
            Refresh(file);
            if (!IsManifestByItself(file) || file.Manifest is not { } manifest)
                continue;
            var options = new WorkspaceSet(Path, new([manifest]), _configuration) { Sources = sourcesOf(_configuration) }.AnalysisOptions;
            var byName = _files.Values.ToLookup(each => each.Name);
            HashSet<string> referenced = [];
            if (PartialCheck.Run(manifest, name => ReadForPreview(byName[name], referenced), options) is { } diagnostics)
                report(manifest, diagnostics);
        }
    }

    /// <summary>Whether only one file changed. It must not be read early, since <see cref="Update"/> compares its old and new state.</summary>
    public bool HasOneEdit => !_needsGrouping && _changed.Count == 1;

    public void Update()
    {
        if (_needsGrouping || (_changed.Count > 0 && !(HasOneEdit && TryEditInPlace(_changed.First()))))
            Group();
        if (_needsGrouping || _changed.Any(file => FolderListing.IsTestFile(file.Path)))
            Tests = [.. _files.Values.Where(IsWantedTest).Select(file => new WorkspaceTest(file.Test, _configuration!))];
        _changed.Clear();
        _needsGrouping = false;
    }

    private bool IsRequested(YamlFile file) =>
        (_configuration?.Lists(Path, file.Path) ?? _explicitFiles.Contains(file.Path)) && !IsTest(file);

    // In the context dialect a file's name is not part of its keys, so a manifest can have any name.
    private bool IsTest(YamlFile file) =>
        _configuration is not null
        && FolderListing.IsTestFile(file.Path)
        && CanonicalPath.IsWithin(Path, _configuration.Folder)
        && file is not { HasBlock: true, Manifest.Dialect.KeysStartWithFileName: false };

    private bool IsWantedTest(YamlFile file) => IsTest(file) && (_explicitFiles.Contains(file.Path) || !IsIgnored(file));

    private bool IsIgnored(YamlFile file) => !file.IsOpen && _ignore?.Ignores(file.Path, isFolder: false) == true;

    private bool IsManifestByItself(YamlFile file) =>
        !file.IsMissing && (IsRequested(file) || (file.HasBlock && _configuration?.Manifests is null && !IsTest(file) && !IsIgnored(file)));

    private void Refresh(YamlFile file) => file.Refresh(IsRequested(file), _configuration?.Stores);

    /// <summary>Decides for the files of one name what <see cref="FindManifests"/> will. Null if that depends on files not read yet.</summary>
    private Manifest[]? ReadForPreview(IEnumerable<YamlFile> sameName, HashSet<string> referenced)
    {
        List<YamlFile> files = [.. sameName];
        files.ForEach(Refresh);
        files.RemoveAll(file => file.IsMissing);
        if (files.Count > 0 && !files.Exists(file => referenced.Contains(file.Name) || (IsManifestByItself(file) && IsInFolderSet(file))))
            return null;
        files.ForEach(file => file.Refresh(isRequested: true, _configuration?.Stores));
        files = files.FindAll(IsInFolderSet);
        files.ForEach(file => referenced.UnionWith(file.References));
        return [.. files.Select(file => file.Manifest!)];

        static bool IsInFolderSet(YamlFile file) => file.Manifest is { Dialect.KeysStartWithFileName: true };
    }

    /// <summary>The fast path for an edit that leaves every file in its set. Returns false if the folder must be regrouped.</summary>
    private bool TryEditInPlace(YamlFile file)
    {
        var index = Array.FindIndex(Sets, set => set.ManifestAt(file.Path) is not null);
        var before = file.Manifest;
        var wasByItself = IsManifestByItself(file);
        var references = index >= 0 && _otherFileNames.Count > 0 ? file.References : null;
        file.Refresh(IsRequested(file) || (index >= 0 && !wasByItself), _configuration?.Stores);
        if (file.IsMissing || IsManifestByItself(file) != wasByItself)
            return false;
        if (index < 0)
            return before?.Dialect != Manifests.Language.Dialect.Context;
        if (file.Manifest is not { } after || after.Dialect != before!.Dialect)
            return false;
        if (
            references is not null
            && !references.Where(_otherFileNames.Contains).ToHashSet().SetEquals(file.References.Where(_otherFileNames.Contains))
        )
            return false;
        if (after == before)
            return true;

        WorkspaceSet[] sets = [.. Sets];
        sets[index] = sets[index].Next(sets[index].Manifests.With(after), _configuration);
        Sets = sets;
        return true;
    }

    private void Group()
    {
        List<Manifest> folderSet = [];
        List<WorkspaceSet> sets = [];
        var previous = Sets.ToDictionary(set => set.Path);
        foreach (var file in FindManifests())
        {
            if (file.Manifest!.Dialect.KeysStartWithFileName)
                folderSet.Add(file.Manifest);
            else
                Add(file.Path, new([file.Manifest]));
        }
        if (folderSet.Count > 0)
            Add(Path, new(folderSet));
        sets.Sort((a, b) => string.CompareOrdinal(a.Path, b.Path));
        if (!sets.SequenceEqual(Sets))
            Sets = [.. sets];

        void Add(string path, ManifestSet manifests) =>
            sets.Add(previous.GetValueOrDefault(path)?.Next(manifests, _configuration) ?? new(path, manifests, _configuration));
    }

    /// <summary>Finds the files that are manifests by themselves, and then the files that those refer to, transitively.</summary>
    private List<YamlFile> FindManifests()
    {
        List<YamlFile> found = [];
        Dictionary<string, List<YamlFile>> others = [];
        foreach (var (path, file) in _files)
        {
            Refresh(file);
            if (file.IsMissing)
                _files.Remove(path);
            else if (IsManifestByItself(file))
                found.Add(file);
            else if (!others.TryAdd(file.Name, [file]))
                others[file.Name].Add(file);
        }
        _otherFileNames.Clear();
        _otherFileNames.UnionWith(others.Keys);
        for (var i = 0; i < found.Count && others.Count > 0; i++)
        {
            // Include x.yaml next to x.yml so that the conflict is reported: the engine reads neither.
            if (found[i].Manifest!.Dialect.KeysStartWithFileName)
                Include(found[i].Name);
            foreach (var name in found[i].References)
                Include(name);
        }
        return found;

        void Include(string name)
        {
            if (!others.Remove(name, out var files))
                return;
            foreach (var file in files)
            {
                file.Refresh(isRequested: true, _configuration?.Stores);
                if (file.Manifest is { Dialect.KeysStartWithFileName: true })
                    found.Add(file);
            }
        }
    }
}
