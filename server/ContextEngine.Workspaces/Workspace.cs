using System.Collections.Concurrent;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces;

/// <summary>
/// Folders on disk with unsaved buffers over them. Changes are only queued; <see cref="Update"/> makes them into the next
/// snapshot. Any thread may call anything, and every path is one from <see cref="PathMap.Canonical"/>.
/// </summary>
internal sealed class Workspace
{
    private readonly ConcurrentQueue<Action<FolderTree>> _changes = new();
    private readonly Lock _gate = new();
    private readonly FolderTree _tree;
    private volatile Snapshot _current = Snapshot.Empty;

    public Workspace(PathMap? paths = null) => _tree = new(Paths = paths ?? new());

    public PathMap Paths { get; }

    /// <summary>The last snapshot that was made. It lacks the changes since.</summary>
    public Snapshot Current => _current;

    /// <summary>Its manifests come with the next <see cref="Index"/>, or sooner where a file is opened.</summary>
    public void AddFolder(string path) => _changes.Enqueue(tree => tree.Area.AddRoot(path));

    public void RemoveFolder(string path) => _changes.Enqueue(tree => tree.RemoveRoot(path));

    /// <summary>Brings in the set of a file that is named on the command line.</summary>
    public void AddFile(string path) => _changes.Enqueue(tree => tree.Name(path));

    /// <summary>Opens or edits a document. A path that is not a full one, such as an untitled document's URI, stands alone.</summary>
    public void SetBuffer(string path, SourceText text, int? version = null) =>
        _changes.Enqueue(tree => tree.SetBuffer(path, new(text, version)));

    public void CloseBuffer(string path) => _changes.Enqueue(tree => tree.SetBuffer(path, null));

    /// <summary>A file or a whole folder was created, changed or deleted.</summary>
    public void DiskChanged(string path) => _changes.Enqueue(tree => tree.DiskChanged(path));

    /// <summary>A snapshot with every change so far. Of several edits to one file, only the last is parsed.</summary>
    public Snapshot Update()
    {
        lock (_gate)
        {
            while (_changes.TryDequeue(out var change))
                change(_tree);
            return _current = _tree.Settle(_current);
        }
    }

    /// <summary>Searches the folders that were added since the last time, on all cores. <see cref="Update"/> does not wait for it.</summary>
    /// <param name="progress">Is told how many files have been read, and of how many, from any thread.</param>
    /// <param name="cancellationToken">Stops the search, which the next call takes up again.</param>
    public Snapshot Index(Action<int, int>? progress = null, CancellationToken cancellationToken = default)
    {
        var (roots, diskChanges) = Locked(() => (_tree.Area.UnsearchedRoots, _tree.DiskChanges));
        List<FolderListing> listings = [];
        foreach (var root in roots)
            listings.AddRange(FolderListing.Under(root, Paths, cancellationToken));
        var folders = Locked(() => _tree.Prepare(listings));
        List<Action> steps = [];
        foreach (var folder in folders)
            folder.AddWork(steps);
        Steps.Run(steps, progress, cancellationToken);
        return Locked(() =>
        {
            _tree.Adopt(roots, listings, folders, isOutdated: diskChanges != _tree.DiskChanges);
            return Update();
        });
    }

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
