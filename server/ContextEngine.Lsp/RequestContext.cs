using ContextEngine.Lsp.Documents;
using ContextEngine.Lsp.Hosting;
using ContextEngine.Workspaces;
using OmniSharp.Extensions.LanguageServer.Protocol;

namespace ContextEngine.Lsp;

/// <summary>What one request may read.</summary>
internal sealed class RequestContext(Session session, Snapshot snapshot, CancellationToken cancellation)
{
    private readonly Dictionary<string, DocumentUri> _uris = [];

    public Snapshot Snapshot => snapshot;

    public CancellationToken Cancellation => cancellation;

    public Settings Settings { get; } = session.Settings;

    public ClientFeatures Client => session.Client;

    /// <summary>For what a snapshot does not hold, such as a profile's values.</summary>
    public Session Session => session;

    /// <summary>The manifest that a URI means, or null where it is none.</summary>
    public ManifestFile? FileAt(DocumentUri uri) => snapshot.FileAt(PathOf(uri));

    /// <summary>The one path by which a snapshot knows a file, however its URI is spelled.</summary>
    public string PathOf(DocumentUri uri) => session.Documents.PathOf(uri.ToString());

    /// <summary>A file's URI, spelled as the client does.</summary>
    public DocumentUri UriOf(string path) =>
        _uris.TryGetValue(path, out var known) ? known : _uris[path] = new ExactUri(session.Documents.UriOf(path));
}
