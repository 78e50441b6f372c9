using System.Collections.Concurrent;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Code;

/// <summary>
/// Keeps the scanned code of each configuration up to date. It is separate from <see cref="Workspace"/>, so that manifests never wait
/// for a scan. One thread calls <see cref="Update"/>, and all other members are thread-safe.
/// </summary>
internal sealed class CodeIndex
{
    private readonly ConcurrentDictionary<CodeSettings, CodeTree> _trees = new();
    private readonly ConcurrentDictionary<string, bool> _changed = new(CanonicalPath.Comparer);

    /// <summary>Scans all code of a snapshot at once.</summary>
    public static KeyUseIndex Scan(Snapshot snapshot)
    {
        var index = new CodeIndex();
        index.Update(snapshot);
        return new(snapshot, index.TreeOf) { IsCodeOnly = true };
    }

    public static CodeSettings[] SettingsOf(Snapshot snapshot) =>
        [
            .. snapshot
                .Configurations.Select(configuration => configuration.Code)
                .OfType<CodeSettings>()
                .Where(code => code.Folders.Length > 0),
        ];

    /// <summary>The key uses of a snapshot, as far as its code has been scanned.</summary>
    public KeyUseIndex For(Snapshot snapshot) => new(snapshot, TreeOf);

    /// <summary>Reports that a file or folder was created, changed or deleted.</summary>
    public void DiskChanged(string path) => _changed[path] = true;

    /// <summary>Scans the code that is new or has changed, and returns whether there was any.</summary>
    /// <param name="snapshot">Its configurations say where the code is.</param>
    /// <param name="beforeFile">Lets a full scan pause for more urgent work.</param>
    /// <param name="cancellation">Stops the update. The next one does what is left.</param>
    public bool Update(Snapshot snapshot, Action? beforeFile = null, CancellationToken cancellation = default)
    {
        var wanted = SettingsOf(snapshot);
        foreach (var unused in _trees.Keys.Except(wanted))
            _trees.TryRemove(unused, out _);
        var changed = _changed.Keys.Where(path => _changed.TryRemove(path, out _)).ToList();
        try
        {
            var hasChanged = false;
            foreach (var settings in wanted)
            {
                var before = TreeOf(settings);
                var after = before.Reread(changed);
                if (!before.IsScanned || changed.Exists(before.NeedsRescanFor))
                    after = after.Rescan(beforeFile, cancellation);
                _trees[settings] = after;
                hasChanged |= after != before;
            }
            return hasChanged;
        }
        catch (OperationCanceledException)
        {
            changed.ForEach(DiskChanged);
            throw;
        }
    }

    private CodeTree TreeOf(CodeSettings settings) => _trees.GetOrAdd(settings, static settings => new(settings));
}
