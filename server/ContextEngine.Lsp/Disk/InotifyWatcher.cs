using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Text;
using ContextEngine.Lsp.Hosting;
using ContextEngine.Workspaces.Discovery;
using Microsoft.Extensions.Logging;

namespace ContextEngine.Lsp.Disk;

/// <summary>
/// Watches a chosen set of folders on Linux. <see cref="FileSystemWatcher"/> cannot: a recursive one takes a watch for every subfolder,
/// even in <c>node_modules</c>, and one for each folder would exceed the limit of 128 inotify instances per user.
/// </summary>
internal sealed class InotifyWatcher : ISearchObserver, IDisposable
{
    // From <sys/inotify.h>.
    private const int CloseOnExec = 0x80000;
    private const uint Modified = 0x2 | 0x4;
    private const uint CreatedOrDeleted = 0x40 | 0x80 | 0x100 | 0x200;
    private const uint Overflowed = 0x4000;
    private const uint WatchRemoved = 0x8000;
    private const uint OnlyFolders = 0x1000000;
    private const int HeaderSize = 16;

    // From <errno.h>.
    private const int Interrupted = 4;
    private const int NoSpace = 28;

    private readonly Lock _lock = new();
    private readonly Dictionary<int, string> _folders = [];
    private readonly Dictionary<string, int> _watches = [];
    private readonly HashSet<string> _searched = [];
    private readonly int _instance;
    private readonly Action<string, bool> _changed;
    private readonly Action _overflowed;
    private readonly ILogger _log;
    private HashSet<string> _extra = [];
    private bool _hasWarned;
    private volatile bool _isDisposed;

    private InotifyWatcher(int instance, Action<string, bool> changed, Action overflowed, ILogger log)
    {
        (_instance, _changed, _overflowed, _log) = (instance, changed, overflowed, log);
        new Thread(ReadEvents) { IsBackground = true, Name = "Watching" }.Start();
    }

    /// <summary>Starts with no folders. Returns null on other systems, and if the user has no inotify instance left.</summary>
    /// <param name="changed">Called with a path, and whether that path was created or deleted.</param>
    /// <param name="overflowed">Called when events were lost.</param>
    /// <param name="log">Gets a warning if the user has no watch left.</param>
    public static InotifyWatcher? TryStart(Action<string, bool> changed, Action overflowed, ILogger log) =>
        OperatingSystem.IsLinux() && Init(CloseOnExec) is >= 0 and var instance ? new(instance, changed, overflowed, log) : null;

    public void Entering(string folder)
    {
        lock (_lock)
        {
            _searched.Add(folder);
            Add(folder);
        }
    }

    public void Left(string folder)
    {
        lock (_lock)
        {
            _searched.Remove(folder);
            RemoveIfUnused(folder);
        }
    }

    /// <summary>Replaces the folders that are watched although the search skips them. Returns those that are new.</summary>
    public List<string> WatchAlso(HashSet<string> folders)
    {
        lock (_lock)
        {
            var before = _extra;
            _extra = folders;
            foreach (var folder in before)
                RemoveIfUnused(folder);
            foreach (var folder in folders)
            {
                if (!_searched.Contains(folder))
                    Add(folder);
            }
            return [.. folders.Where(folder => !_searched.Contains(folder) && !before.Contains(folder))];
        }
    }

    public void Dispose()
    {
        lock (_lock)
        {
            // Removing a watch raises an event, which wakes the reading thread so that it closes the instance.
            _isDisposed = true;
            foreach (var watch in _folders.Keys)
                _ = RemoveWatch(_instance, watch);
            _folders.Clear();
            _watches.Clear();
        }
    }

    private void Add(string folder)
    {
        if (_isDisposed)
            return;
        var watch = AddWatch(_instance, Encoding.UTF8.GetBytes(folder + '\0'), Modified | CreatedOrDeleted | OnlyFolders);
        if (watch < 0)
        {
            if (Marshal.GetLastPInvokeError() == NoSpace && !Interlocked.Exchange(ref _hasWarned, true))
                _log.CannotWatch(folder, new Win32Exception(NoSpace, "The limit fs.inotify.max_user_watches was reached."));
            return;
        }
        // A watch follows its folder when that is moved, so both the path and the watch may have had another partner.
        if (_watches.GetValueOrDefault(folder, watch) != watch)
            Remove(folder);
        if (_folders.TryGetValue(watch, out var oldPath))
            _watches.Remove(oldPath);
        _folders[watch] = folder;
        _watches[folder] = watch;
    }

    private void RemoveIfUnused(string folder)
    {
        if (!_searched.Contains(folder) && !_extra.Contains(folder))
            Remove(folder);
    }

    private void Remove(string folder)
    {
        if (_watches.Remove(folder, out var watch) && _folders.Remove(watch))
            _ = RemoveWatch(_instance, watch);
    }

    private void ReadEvents()
    {
        var buffer = new byte[64 * 1024];
        while (!_isDisposed)
        {
            var length = Read(_instance, buffer, buffer.Length);
            if (length < 0 && Marshal.GetLastPInvokeError() != Interrupted)
                return;
            for (var at = 0; at < length; )
            {
                var name = buffer.AsSpan(at + HeaderSize, BitConverter.ToInt32(buffer, at + 12));
                Report(BitConverter.ToInt32(buffer, at), BitConverter.ToUInt32(buffer, at + 4), name.TrimEnd((byte)0));
                at += HeaderSize + name.Length;
            }
        }
        lock (_lock)
            _ = Close(_instance);
    }

    private void Report(int watch, uint mask, ReadOnlySpan<byte> name)
    {
        string? folder;
        lock (_lock)
        {
            if (_folders.TryGetValue(watch, out folder) && (mask & WatchRemoved) != 0 && _folders.Remove(watch))
                _watches.Remove(folder);
        }
        if ((mask & Overflowed) != 0)
            _overflowed();
        else if (folder is not null && !name.IsEmpty)
            _changed(Path.Join(folder, Encoding.UTF8.GetString(name)), (mask & CreatedOrDeleted) != 0);
    }

    [DllImport("libc", EntryPoint = "inotify_init1")]
    private static extern int Init(int flags);

    [DllImport("libc", EntryPoint = "inotify_add_watch", SetLastError = true)]
    private static extern int AddWatch(int instance, byte[] path, uint mask);

    [DllImport("libc", EntryPoint = "inotify_rm_watch")]
    private static extern int RemoveWatch(int instance, int watch);

    [DllImport("libc", EntryPoint = "read", SetLastError = true)]
    private static extern nint Read(int instance, [Out] byte[] buffer, nint count);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int instance);
}
