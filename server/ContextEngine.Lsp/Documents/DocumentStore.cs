using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces;

namespace ContextEngine.Lsp.Documents;

/// <summary>A document that the client has open.</summary>
/// <param name="Uri">As the client spells it.</param>
/// <param name="Path">As the workspace knows it.</param>
/// <param name="Text">With every edit so far.</param>
/// <param name="Version">The client's number for that text.</param>
internal sealed record OpenDocument(string Uri, string Path, SourceText Text, int Version);

/// <summary>The client's open documents, laid over the disk, and the one place where URIs and paths meet.</summary>
internal sealed class DocumentStore(Workspace workspace)
{
    private readonly Lock _lock = new();

    // A file may be open under two names, through a link. Each takes its own edits, and the last one edited is the buffer.
    private readonly Dictionary<string, OpenDocument> _byName = [];
    private readonly Dictionary<string, OpenDocument> _byPath = [];

    /// <summary>A URI that names no file is its own path.</summary>
    public string PathOf(string uri) => FileUri.ToPath(uri) is { } path ? workspace.Paths.Canonical(path) : uri;

    public string UriOf(string path) =>
        At(path)?.Uri ?? (Path.IsPathFullyQualified(path) ? FileUri.FromPath(workspace.Paths.Spelled(path)) : path);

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
        OpenDocument? twin;
        lock (_lock)
        {
            _byName.Remove(NameOf(document.Uri));
            _byPath.Remove(document.Path);
            twin = _byName.Values.FirstOrDefault(other => other.Path == document.Path);
        }
        if (twin is null)
            workspace.CloseBuffer(document.Path);
        else
            Set(twin);
    }

    private static string NameOf(string uri) => FileUri.ToPath(uri) ?? uri;
}
