using System.Collections.Concurrent;
using ContextEngine.Manifests;

namespace ContextEngine.Clients;

internal sealed class DryRunFileClient(IFileClient real) : IFileClient
{
    // A null value marks a deleted file.
    private readonly ConcurrentDictionary<string, byte[]?> _overlay = new();

    public ValueTask<byte[]?> GetAsync(string path, CancellationToken cancellationToken = default) =>
        _overlay.TryGetValue(Identity(path), out var content) ? new(content) : real.GetAsync(path, cancellationToken);

    public async ValueTask SetAsync(string path, byte[] content, CancellationToken cancellationToken = default)
    {
        await DryRun.HoldsAsync(() => GetAsync(path, cancellationToken)).ConfigureAwait(false);
        Put(Identity(path), content);
    }

    public async ValueTask<bool> DeleteAsync(string path, CancellationToken cancellationToken = default)
    {
        var held = await DryRun.HoldsAsync(() => GetAsync(path, cancellationToken)).ConfigureAwait(false);
        Put(Identity(path), null);
        return held;
    }

    public async ValueTask UpdateAsync(string path, Func<byte[]?, byte[]?> change, CancellationToken cancellationToken = default)
    {
        var outside = await GetAsync(path, cancellationToken).ConfigureAwait(false);
        var identity = Identity(path);
        lock (_overlay)
        {
            if (change(_overlay.GetValueOrDefault(identity, outside)) is { } content)
                Put(identity, content);
        }
    }

    public async ValueTask<IReadOnlyList<string>> ListAsync(CancellationToken cancellationToken = default)
    {
        var names = new SortedSet<string>(await real.ListAsync(cancellationToken).ConfigureAwait(false), StringComparer.Ordinal);
        foreach (var (identity, content) in _overlay)
        {
            var name = Path.GetFileName(identity);
            if (Identity(name) != identity)
                continue;
            if (content is null)
                names.Remove(name);
            else
                names.Add(name);
        }
        return [.. names];
    }

    private void Put(string identity, byte[]? content)
    {
        if (content?.Length > Limits.Bytes)
            throw Failures.TooLarge("The file's new content");
        lock (_overlay)
            _overlay[identity] = content;
    }

    /// <summary>Resolves a path, so that different paths to the same file share one overlay entry.</summary>
    private string Identity(string path) => real is FileClient files ? files.Resolve(path) : path;
}
