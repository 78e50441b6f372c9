using ContextEngine.Lsp.Documents;
using ContextEngine.Lsp.Hosting;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Code;
using OmniSharp.Extensions.LanguageServer.Protocol;

namespace ContextEngine.Lsp;

/// <summary>The snapshot, settings and client capabilities for one request.</summary>
internal sealed class RequestContext(Session session, Snapshot snapshot, CancellationToken cancellation)
{
    private readonly Dictionary<string, DocumentUri> _uris = [];

    public Snapshot Snapshot => snapshot;

    public CancellationToken Cancellation => cancellation;

    public Settings Settings { get; } = session.Settings;

    public ClientFeatures Client => session.Client;

    /// <summary>The session, for state that is not in the snapshot, such as a profile's values.</summary>
    public Session Session => session;

    /// <summary>The key uses in files that are not manifests, as far as they have been scanned.</summary>
    public KeyUseIndex KeyUses => field ??= session.Code.KeyUses(snapshot);

    /// <summary>The manifest at a URI, or null if that file is not a manifest.</summary>
    public ManifestFile? FileAt(DocumentUri uri) => snapshot.FileAt(PathOf(uri));

    /// <summary>The canonical path that the snapshot uses for a file, however its URI is encoded.</summary>
    public string PathOf(DocumentUri uri) => session.Documents.PathOf(uri.ToString());

    /// <summary>A file's URI, encoded as the client encodes it.</summary>
    public DocumentUri UriOf(string path) =>
        _uris.TryGetValue(path, out var known) ? known : _uris[path] = new ExactUri(session.Documents.UriOf(path));
}
