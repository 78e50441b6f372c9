using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Lsp.Documents;

/// <summary>A document that the client has open.</summary>
/// <param name="Uri">The URI exactly as the client sent it.</param>
/// <param name="Path">The canonical path that the workspace uses.</param>
/// <param name="Text">The current text, including unsaved edits.</param>
/// <param name="Version">The client's version number for that text.</param>
internal sealed record OpenDocument(string Uri, string Path, SourceText Text, int Version);

/// <summary>Keeps the client's open documents, which override the files on disk, and converts between URIs and paths.</summary>
/// <param name="workspace">Receives the text of each document.</param>
/// <param name="paths">Compares paths as the workspace does.</param>
internal sealed class DocumentStore(Workspace workspace, StringComparer paths)
{
    public DocumentStore(Workspace workspace)
        : this(workspace, CanonicalPath.Comparer) { }

    private readonly Lock _lock = new();

    // Through a symbolic link or in another letter case, a file can be open under two names. Each has its own text, and the workspace
    // sees the one edited last. Names are compared exactly, because the client closes each separately.
    private readonly Dictionary<string, OpenDocument> _byName = [];
    private readonly Dictionary<string, OpenDocument> _byPath = new(paths);

    /// <summary>The canonical path for a URI. A URI that is not a file is returned unchanged.</summary>
    public string PathOf(string uri) => FileUri.ToPath(uri) is { } path ? workspace.Paths.Canonical(path) : uri;

    public string UriOf(string path) =>
        At(path)?.Uri ?? (Path.IsPathFullyQualified(path) ? FileUri.FromPath(workspace.Paths.UserPath(path)) : path);

    public OpenDocument? At(string path)
    {
        lock (_lock)
            return _byPath.GetValueOrDefault(path);
    }

    public OpenDocument? Named(string uri)
    {
        lock (_lock)
            return _byName.GetValueOrDefault(NameOf(uri));
    }

    public void Set(OpenDocument document)
    {
        lock (_lock)
            _byName[NameOf(document.Uri)] = _byPath[document.Path] = document;
        workspace.SetBuffer(document.Path, document.Text, document.Version);
    }

    public void Close(OpenDocument document)
    {
        OpenDocument? sameFile;
        lock (_lock)
        {
            _byName.Remove(NameOf(document.Uri));
            _byPath.Remove(document.Path);
            sameFile = _byName.Values.FirstOrDefault(other => paths.Equals(other.Path, document.Path));
        }
        if (sameFile is null)
            workspace.CloseBuffer(document.Path);
        else
            Set(sameFile);
    }

    private static string NameOf(string uri) => FileUri.ToPath(uri) ?? uri;
}
