using ContextEngine.Analysis;
using ContextEngine.Lsp.Hosting;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Discovery;
using OmniSharp.Extensions.LanguageServer.Protocol;

namespace ContextEngine.Lsp.Diagnostics;

/// <summary>The diagnostics that were last sent for a file, and the version of its text if it was open.</summary>
internal sealed record PublishedFile(string Uri, OpenBuffer? Buffer, IReadOnlyList<Diagnostic> Diagnostics);

/// <summary>Remembers which diagnostics the client shows, and sends only what has changed. Only <see cref="Send"/> is thread-safe.</summary>
internal sealed class PublishedFiles(Session session)
{
    private readonly Dictionary<string, PublishedFile> _byPath = new(CanonicalPath.Comparer);

    /// <summary>The files that have diagnostics or are open.</summary>
    public IEnumerable<string> Paths => _byPath.Keys;

    public PublishedFile? Find(string path) => _byPath.GetValueOrDefault(path);

    /// <summary>Notes diagnostics that were sent with <see cref="Send"/>.</summary>
    public void Add(string path, PublishedFile file) => _byPath[path] = file;

    public void Remove(string path) => _byPath.Remove(path);

    /// <summary>Sends a file's diagnostics if they have changed, or if the file is open and has a new version.</summary>
    public void Publish(string path, OpenBuffer? buffer, IReadOnlyList<Diagnostic> diagnostics)
    {
        var before = Find(path);
        if (before is null && buffer is null && diagnostics.Count == 0)
            return;

        var uri = session.Documents.UriOf(path);
        if (before is { Diagnostics.Count: > 0 } && before.Uri != uri)
            Send(before.Uri, null, []);
        var shown = before?.Uri == uri ? before.Diagnostics : [];
        var isNewVersion = buffer is not null && !ReferenceEquals(buffer, before?.Buffer);
        if (isNewVersion || !AreSame(shown, diagnostics))
            Send(uri, buffer?.Version, diagnostics);

        if (buffer is null && diagnostics.Count == 0)
            Remove(path);
        else
            Add(path, new(uri, buffer, diagnostics));
    }

    public void Send(string uri, int? version, IReadOnlyList<Diagnostic> diagnostics) =>
        session.Connection.Notify(
            TextDocumentNames.PublishDiagnostics,
            DiagnosticJson.Publication(uri, version, diagnostics, session.Documents, session.Client)
        );

    private static bool AreSame(IReadOnlyList<Diagnostic> a, IReadOnlyList<Diagnostic> b) => a == b || a.SequenceEqual(b);
}
