using ContextEngine.Analysis.Code;
using ContextEngine.Analysis.KeyUses;
using ContextEngine.Lsp.Diagnostics;
using ContextEngine.Lsp.Hosting;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Code;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Lsp.Code;

/// <summary>Publishes the diagnostics of code files: open ones at once, and the others when typing pauses.</summary>
internal sealed class CodePublisher(Session session, Func<KeyUseIndex> current)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(150);

    private readonly PublishedFiles _published = new(session);

    public static bool IsCodeFile(string path) => CodeLanguages.Of(path) is not null && CanonicalPath.IsOnDisk(path);

    public void Publish(CancellationToken cancellation)
    {
        var index = current();
        foreach (var path in index.Snapshot.Buffers.Keys.Where(IsCodeFile))
            Publish(index.Snapshot, path, index.FileAt(path));

        cancellation.WaitHandle.WaitOne(Pause);
        cancellation.ThrowIfCancellationRequested();
        HashSet<string> others = new(_published.Paths, CanonicalPath.Comparer);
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
        if (linked is not null)
            _published.Publish(path, snapshot.Buffers.GetValueOrDefault(path), KeyUseCheck.Of(linked));
        else if (_published.Find(path) is not null)
        {
            // A file without key uses is cleared once, and not again for each of its versions.
            _published.Publish(path, snapshot.Buffers.GetValueOrDefault(path), []);
            _published.Remove(path);
        }
    }
}
