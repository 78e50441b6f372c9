using ContextEngine.Analysis;
using ContextEngine.Analysis.Code;
using ContextEngine.Analysis.KeyUses;
using ContextEngine.Lsp.Diagnostics;
using ContextEngine.Lsp.Hosting;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Code;
using ContextEngine.Workspaces.Discovery;
using OmniSharp.Extensions.LanguageServer.Protocol;

namespace ContextEngine.Lsp.Code;

/// <summary>Publishes the diagnostics of code files: open ones at once, and the others when typing pauses.</summary>
internal sealed class CodePublisher(Session session, Func<KeyUseIndex> current)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(150);

    private readonly Dictionary<string, PublishedFile> _published = new(CanonicalPath.Comparer);

    public static bool IsCodeFile(string path) => CodeLanguages.Of(path) is not null && CanonicalPath.IsOnDisk(path);

    public void Publish(CancellationToken cancellation)
    {
        var index = current();
        foreach (var path in index.Snapshot.Buffers.Keys.Where(IsCodeFile))
            Publish(index.Snapshot, path, index.FileAt(path));

        cancellation.WaitHandle.WaitOne(Pause);
        cancellation.ThrowIfCancellationRequested();
        HashSet<string> others = new(_published.Keys, CanonicalPath.Comparer);
        foreach (var linked in index.Files.Where(linked => IsCodeFile(linked.File.Path)))
        {
            cancellation.ThrowIfCancellationRequested();
            others.Remove(linked.File.Path);
            Publish(index.Snapshot, linked.File.Path, linked);
        }
        foreach (var path in others)
            Publish(index.Snapshot, path, null);
    }

    private void Publish(Snapshot snapshot, string path, LinkedFile? linked)
    {
        Diagnostic[] diagnostics = linked is null ? [] : KeyUseCheck.Of(linked);
        var before = _published.GetValueOrDefault(path);
        var buffer = linked is null && before is null ? null : snapshot.Buffers.GetValueOrDefault(path);
        if (before is null && buffer is null && diagnostics.Length == 0)
            return;

        var uri = session.Documents.UriOf(path);
        if (before is { Diagnostics.Length: > 0 } && before.Uri != uri)
            Send(before.Uri, null, []);
        var isNewVersion = buffer is not null && !ReferenceEquals(buffer, before?.Buffer);
        if (isNewVersion || !diagnostics.AsSpan().SequenceEqual(before?.Uri == uri ? before.Diagnostics : []))
            Send(uri, buffer?.Version, diagnostics);
        if (diagnostics.Length == 0 && (buffer is null || linked is null))
            _published.Remove(path);
        else
            _published[path] = new(uri, buffer, diagnostics);
    }

    private void Send(string uri, int? version, Diagnostic[] diagnostics) =>
        session.Connection.Notify(
            TextDocumentNames.PublishDiagnostics,
            DiagnosticJson.Publication(uri, version, diagnostics, session.Documents, session.Client)
        );

    private sealed record PublishedFile(string Uri, OpenBuffer? Buffer, Diagnostic[] Diagnostics);
}
