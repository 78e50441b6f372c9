using ContextEngine.Lsp.Documents;
using ContextEngine.Lsp.Hosting;
using Newtonsoft.Json.Linq;
using OmniSharp.Extensions.LanguageServer.Protocol;

namespace ContextEngine.Lsp.Disk;

/// <summary>Tracks the client's workspace folders. There may be none, one or several.</summary>
internal sealed class WorkspaceFolders(Session session)
{
    public void Start(JToken? initializeParams)
    {
        var paths = PathsOf(initializeParams.ListAt("workspaceFolders"));
        var root = initializeParams.TextAt("rootUri") is { } uri ? FileUri.ToPath(uri) : initializeParams.TextAt("rootPath");
        if (paths.Count == 0 && root is not null && Path.IsPathFullyQualified(root))
            paths.Add(session.Workspace.Paths.Canonical(root));
        Change(paths, []);
        session.Indexer.Start();
    }

    public void Register(Routes routes)
    {
        routes.Declare(capabilities => capabilities.Workspace!.WorkspaceFolders = new() { Supported = true, ChangeNotifications = true });
        routes.Notification(WorkspaceNames.DidChangeWorkspaceFolders, json =>
            Change(PathsOf(json.ListAt("event.added")), PathsOf(json.ListAt("event.removed")))
        );
    }

    private void Change(List<string> added, List<string> removed)
    {
        foreach (var path in removed)
            session.Workspace.RemoveFolder(path);
        foreach (var path in added)
            session.Workspace.AddFolder(path);
        session.Watcher.ChangeRoots(added, removed);
        session.Indexer.Wake();
    }

    private List<string> PathsOf(JArray folders)
    {
        List<string> paths = [];
        foreach (var folder in folders)
        {
            if (folder.TextAt("uri") is { } uri && FileUri.ToPath(uri) is { } path)
                paths.Add(session.Workspace.Paths.Canonical(path));
        }
        return paths;
    }
}
