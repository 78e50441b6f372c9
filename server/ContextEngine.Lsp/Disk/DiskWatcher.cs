using ContextEngine.Lsp.Documents;
using ContextEngine.Lsp.Hosting;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;
using Newtonsoft.Json.Linq;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Disk;

/// <summary>
/// Reports changes on disk to the workspace. The client watches the workspace folders if it can, and otherwise the server does.
/// The server always watches outside folders that contain a set, a configuration or a source file.
/// </summary>
internal sealed class DiskWatcher(Session session) : IDisposable
{
    /// <summary>By default, Linux allows only 128 inotify instances per user.</summary>
    private const int MaxOutsideFolders = 16;

    private readonly FolderWatchers _rootWatchers = new(recursive: true, session.Log);
    private readonly FolderWatchers _outsideWatchers = new(recursive: false, session.Log);
    private readonly Lock _starting = new();
    private readonly DateTime _startedAt = DateTime.UtcNow;
    private volatile InotifyWatcher? _inotify;
    private volatile string[] _roots = [];
    private volatile bool _hasClientRefused;
    private Configuration[]? _watchedConfigurations;
    private int _watchedSourceFolders;

    private bool ClientWatches => !_hasClientRefused && session.Client.Supports("workspace.didChangeWatchedFiles.dynamicRegistration");

    public void Register(Routes routes) => routes.Notification(WorkspaceNames.DidChangeWatchedFiles, json =>
        {
            foreach (var change in json.ListAt("changes"))
            {
                if (change.TextAt("uri") is { } uri && FileUri.ToPath(uri) is { } path)
                    RecordChange(path, change.IntegerAt("type") != (int)FileChangeType.Changed);
            }
            session.Publisher.Wake();
        });

    public void AskClientToWatch()
    {
        if (ClientWatches)
            session.InBackground("Registering for changes on disk", RegisterAsync);
    }

    public void ChangeRoots(List<string> added, List<string> removed) =>
        _roots = [.. Array.FindAll(_roots, root => !removed.Contains(root)), .. added];

    /// <summary>On Linux a watch is needed for each folder, so it watches only those that are searched. Elsewhere one covers a whole root.</summary>
    public void WatchRoots()
    {
        var roots = ClientWatches ? [] : _roots;
        lock (_starting)
        {
            if (roots.Length > 0 && _inotify is null && InotifyWatcher.TryStart(Changed, RootsChanged, session.Log) is { } inotify)
                session.Workspace.Observe(_inotify = inotify);
        }
        _rootWatchers.Watch(_inotify is null ? roots : [], Changed);
    }

    public void WatchOutsideRoots(Snapshot snapshot)
    {
        // A snapshot gets a new Configurations array whenever a folder may have been added or removed.
        if (snapshot.Configurations == _watchedConfigurations && session.Workspace.SourceDisk.FolderCount == _watchedSourceFolders)
            return;
        var sourceFolders = session.Workspace.SourceDisk.Folders;
        _watchedSourceFolders = sourceFolders.Count;
        _watchedConfigurations = snapshot.Configurations;
        List<string> folders =
        [
            .. Array.ConvertAll(snapshot.Configurations, configuration => configuration.Folder),
            .. snapshot.SetsByFolder.Keys,
        ];
        folders.AddRange(sourceFolders.Except(folders));
        var listed = snapshot.Configurations.SelectMany(configuration => configuration.ListedFolders);
        var added = _inotify?.WatchAlso(PathsDownTo([.. folders, .. listed])) ?? [];
        folders.RemoveAll(folder => !CanonicalPath.IsOnDisk(folder) || RootOf(folder) is not null);
        added.AddRange(_outsideWatchers.Watch([.. folders[..Math.Min(folders.Count, MaxOutsideFolders)]], Changed));

        // These folders were read before they were watched, and may have changed in between.
        foreach (var folder in added)
            MissedChanges.Report(folder, _startedAt, Changed);
    }

    public void Dispose()
    {
        _inotify?.Dispose();
        _rootWatchers.Dispose();
        _outsideWatchers.Dispose();
    }

    private async Task RegisterAsync()
    {
        // Deleting or renaming a folder raises one event for the folder itself, and a source file can have any name.
        var watchers = new JArray(
            new JObject { ["globPattern"] = "**/*", ["kind"] = (int)(WatchKind.Create | WatchKind.Change | WatchKind.Delete) }
        );
        if (await session.Connection.RegisterAsync(WorkspaceNames.DidChangeWatchedFiles, new JObject { ["watchers"] = watchers }))
            return;
        _hasClientRefused = true;
        WatchRoots();
        RootsChanged();
    }

    private void RootsChanged()
    {
        foreach (var root in _roots)
            Changed(root, true);
    }

    /// <summary>The folders that are in a root, and those between them and the root. A listed or open manifest may be in a skipped folder.</summary>
    private HashSet<string> PathsDownTo(List<string> folders)
    {
        HashSet<string> all = [];
        foreach (var folder in folders)
        {
            var at = folder;
            while (at is not null && RootOf(at) is not null && all.Add(at))
                at = Path.GetDirectoryName(at);
        }
        return all;
    }

    private void Changed(string path, bool createdOrDeleted)
    {
        if (RecordChange(path, createdOrDeleted))
            session.Publisher.Wake();
    }

    private bool RecordChange(string path, bool createdOrDeleted)
    {
        path = CanonicalPath.Normalize(path);
        session.Code.DiskChanged(path, createdOrDeleted);
        var isRelevant = FolderListing.IsYaml(Path.GetFileName(path)) || Configuration.IsConfigurationFile(path);
        isRelevant |= session.Workspace.SourceDisk.MayBeAffectedBy(path, createdOrDeleted);
        if (!isRelevant && (!(createdOrDeleted || GitIgnore.IsIgnoreFile(path)) || IsInSkippedFolder(path)))
            return false;

        // The path itself may be a symbolic link that was created or deleted, so only its folder is resolved.
        var folder = Path.GetDirectoryName(path);
        session.Workspace.DiskChanged(folder is null ? path : Path.Join(CanonicalPath.Resolve(folder), Path.GetFileName(path)));
        return true;
    }

    public string? RootOf(string path) => Array.Find(_roots, root => CanonicalPath.IsWithin(path, root));

    /// <summary>Whether the path is in a folder that discovery skips. Builds and package installs raise thousands of events there.</summary>
    private bool IsInSkippedFolder(string path)
    {
        if (RootOf(path) is not { } root)
            return false;
        var folders = Path.GetDirectoryName(path.AsSpan(root.Length));
        foreach (var name in folders.Split(Path.DirectorySeparatorChar))
        {
            if (FolderListing.IsSkipped(folders[name]))
                return true;
        }
        return false;
    }
}
