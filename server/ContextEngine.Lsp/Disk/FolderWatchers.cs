using ContextEngine.Lsp.Hosting;
using Microsoft.Extensions.Logging;

namespace ContextEngine.Lsp.Disk;

/// <summary>Keeps one <see cref="FileSystemWatcher"/> for each folder in a list that can change.</summary>
internal sealed class FolderWatchers(bool recursive, ILogger log) : IDisposable
{
    private readonly Lock _lock = new();
    private readonly Dictionary<string, IDisposable?> _watchers = [];

    /// <param name="folders">The complete list of folders to watch from now on.</param>
    /// <param name="changed">Called on any thread with a path, and whether that path was created or deleted.</param>
    /// <returns>The folders that were not watched before.</returns>
    public List<string> Watch(string[] folders, Action<string, bool> changed)
    {
        List<string> added = [];
        lock (_lock)
        {
            foreach (var (folder, watcher) in _watchers)
            {
                if (Array.IndexOf(folders, folder) < 0 && _watchers.Remove(folder))
                    watcher?.Dispose();
            }
            foreach (var folder in folders)
            {
                if (_watchers.GetValueOrDefault(folder) is not null || !Directory.Exists(folder))
                    continue;
                _watchers[folder] = Start(folder, changed);
                if (_watchers[folder] is not null)
                    added.Add(folder);
            }
        }
        return added;
    }

    public void Dispose() => Watch([], static (_, _) => { });

    private FileSystemWatcher? Start(string folder, Action<string, bool> changed)
    {
        FileSystemWatcher? watcher = null;
        var hasWarned = false;
        try
        {
            watcher = new(folder) { IncludeSubdirectories = recursive, InternalBufferSize = 64 * 1024 };
            watcher.Changed += (_, change) => changed(change.FullPath, false);
            watcher.Created += (_, change) => changed(change.FullPath, true);
            watcher.Deleted += (_, change) => changed(change.FullPath, true);
            watcher.Renamed += (_, change) =>
            {
                changed(change.OldFullPath, true);
                changed(change.FullPath, true);
            };
            watcher.Error += (_, failure) =>
            {
                if (failure.GetException() is InternalBufferOverflowException)
                    changed(folder, true);
                else if (!Interlocked.Exchange(ref hasWarned, true))
                    log.CannotWatch(folder, failure.GetException());
            };
            watcher.EnableRaisingEvents = true;
            return watcher;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            watcher?.Dispose();
            log.CannotWatch(folder, error);
            return null;
        }
    }
}
