using System.Collections.Concurrent;
using ContextEngine.Analysis;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces.Discovery;
using ContextEngine.Workspaces.Sources;

namespace ContextEngine.Workspaces;

/// <summary>
/// The folders on disk, overlaid with unsaved buffers. Changes are queued until <see cref="Update"/> builds the next snapshot.
/// All members are thread-safe, and every path must come from <see cref="PathMap.Canonical"/>.
/// </summary>
internal sealed class Workspace
{
    private readonly ConcurrentQueue<Action<FolderTree>> _changes = new();
    private readonly Lock _gate = new();
    private readonly FolderTree _tree;
    private readonly SourceTracker _sources = new();
    private volatile Snapshot _current = Snapshot.Empty;

    public Workspace(PathMap? paths = null) => _tree = new(Paths = paths ?? new());

    public PathMap Paths { get; }

    /// <summary>Tells which files other than manifests the checks have read, and so must be watched.</summary>
    public SourceDisk SourceDisk => _sources.Disk;

    /// <summary>The latest snapshot. It does not include queued changes.</summary>
    public Snapshot Current => _current;

    /// <summary>
    /// Receives the first diagnostics of a file that is opened in a large folder, before the rest of the folder is read. They are right,
    /// but may be incomplete. It is called inside <see cref="Update"/>, on any thread, and must not call the workspace.
    /// </summary>
    public Action<FileReport>? OnPreview { get; set; }

    /// <summary>Adds a root folder. Its manifests are loaded by the next <see cref="Index"/>, or earlier if a file is opened.</summary>
    public void AddFolder(string path) => _changes.Enqueue(tree => tree.Area.AddRoot(path));

    /// <summary>Sets the observer of all later searches.</summary>
    public void Observe(ISearchObserver observer) => _changes.Enqueue(tree => tree.Area.Observer = observer);

    public void RemoveFolder(string path) => _changes.Enqueue(tree => tree.RemoveRoot(path));

    /// <summary>Adds a file from the command line, together with its set.</summary>
    public void AddFile(string path) => _changes.Enqueue(tree => tree.AddExplicitFile(path));

    /// <summary>Opens or edits a document. One without a full path, such as an untitled document, forms a set of its own.</summary>
    public void SetBuffer(string path, SourceText text, int? version = null) => SetBuffer(path, new OpenBuffer(text, version));

    public void CloseBuffer(string path) => SetBuffer(path, buffer: null);

    /// <summary>Reports that a file or a whole folder was created, changed or deleted.</summary>
    public void DiskChanged(string path) =>
        _changes.Enqueue(tree =>
        {
            tree.DiskChanged(path);
            _sources.DiskChanged(path);
        });

    /// <summary>Selects the profiles that checks use. A configuration that has neither of the selected profiles uses its default.</summary>
    /// <param name="fallback">The profile for every configuration that is not in <paramref name="byConfiguration"/>.</param>
    /// <param name="byConfiguration">Profile names, by the path of their configuration.</param>
    public void SelectProfiles(string? fallback, IReadOnlyDictionary<string, string>? byConfiguration = null) =>
        _changes.Enqueue(_ => _sources.SelectProfiles(fallback, byConfiguration ?? new Dictionary<string, string>()));

    /// <summary>Returns a snapshot that includes all queued changes. If a file was edited several times, only its last text is parsed.</summary>
    public Snapshot Update()
    {
        lock (_gate)
        {
            while (_changes.TryDequeue(out var change))
                change(_tree);
            return _current = _sources.CreateSnapshot(_tree, _current, OnPreview is null ? null : ReportPreview);
        }
    }

    /// <summary>Searches the newly added folders, and reads their files in parallel. It does not block <see cref="Update"/>.</summary>
    /// <param name="progress">Receives the number of files read and the total. It can be called on any thread.</param>
    /// <param name="cancellationToken">Cancels the search. The next call searches the same folders again.</param>
    public Snapshot Index(Action<int, int>? progress = null, CancellationToken cancellationToken = default)
    {
        var (roots, diskChanges) = Locked(() => (_tree.Area.UnsearchedRoots, _tree.DiskChanges));
        List<FolderListing> listings = [];
        foreach (var root in roots)
            listings.AddRange(FolderListing.Under(root, Paths, _tree.Area.Observer, cancellationToken: cancellationToken));
        var folders = Locked(() => _tree.Prepare(listings));
        Action[] reads = [.. folders.SelectMany(folder => folder.PendingReads())];
        var done = 0;
        // The calling thread is one of the workers, so this limit leaves a thread of the pool free for requests.
        Parallel.ForEach(
            reads,
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = cancellationToken },
            read =>
            {
                read();
                progress?.Invoke(Interlocked.Increment(ref done), reads.Length);
            }
        );
        return Locked(() =>
        {
            _tree.AddSearchResult(roots, listings, folders, isOutdated: diskChanges != _tree.DiskChanges);
            return Update();
        });
    }

    private void ReportPreview(Manifest manifest, Diagnostic[] diagnostics) =>
        OnPreview!(new(manifest.Path, manifest.Text, _tree.VersionOf(manifest.Path), diagnostics));

    private void SetBuffer(string path, OpenBuffer? buffer) =>
        _changes.Enqueue(tree =>
        {
            tree.SetBuffer(path, buffer);
            _sources.SetBuffer(path, buffer?.Text);
        });

    private T Locked<T>(Func<T> work)
    {
        lock (_gate)
        {
            while (_changes.TryDequeue(out var change))
                change(_tree);
            return work();
        }
    }
}
