using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces;

namespace ContextEngine.Lsp.Documents;

/// <summary>A document that the client has open.</summary>
/// <param name="Uri">The URI exactly as the client sent it.</param>
/// <param name="Path">The canonical path that the workspace uses.</param>
/// <param name="Text">The current text, including unsaved edits.</param>
/// <param name="Version">The client's version number for that text.</param>
internal sealed record OpenDocument(string Uri, string Path, SourceText Text, int Version);

/// <summary>Keeps the client's open documents, which override the files on disk, and converts between URIs and paths.</summary>
internal sealed class DocumentStore(Workspace workspace)
{
    private readonly Lock _lock = new();

    // With symbolic links, a file can be open under two names. Each has its own text, and the workspace sees the one edited last.
    private readonly Dictionary<string, OpenDocument> _byName = [];
    private readonly Dictionary<string, OpenDocument> _byPath = [];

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
            sameFile = _byName.Values.FirstOrDefault(other => other.Path == document.Path);
        }
        if (sameFile is null)
            workspace.CloseBuffer(document.Path);
        else
            Set(sameFile);
    }

    private static string NameOf(string uri) => FileUri.ToPath(uri) ?? uri;
}
