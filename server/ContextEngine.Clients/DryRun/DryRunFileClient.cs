using System.Collections.Concurrent;
using ContextEngine.Manifests;

namespace ContextEngine.Clients;

internal sealed class DryRunFileClient(IFileClient real) : IFileClient
{
    // A null value marks a deleted file.
    private readonly ConcurrentDictionary<string, byte[]?> _overlay = new();

    public ValueTask<byte[]?> GetAsync(string path, CancellationToken cancellationToken = default) =>
        _overlay.TryGetValue(ResolvePath(path), out var content) ? new(content) : real.GetAsync(path, cancellationToken);

    public async ValueTask SetAsync(string path, byte[] content, CancellationToken cancellationToken = default)
    {
        await DryRun.ExistsAsync(() => GetAsync(path, cancellationToken)).ConfigureAwait(false);
        Put(ResolvePath(path), content);
    }

    public async ValueTask<bool> DeleteAsync(string path, CancellationToken cancellationToken = default)
    {
        var existed = await DryRun.ExistsAsync(() => GetAsync(path, cancellationToken)).ConfigureAwait(false);
        Put(ResolvePath(path), null);
        return existed;
    }

    public async ValueTask UpdateAsync(string path, Func<byte[]?, byte[]?> change, CancellationToken cancellationToken = default)
    {
        var original = await GetAsync(path, cancellationToken).ConfigureAwait(false);
        var fullPath = ResolvePath(path);
        lock (_overlay)
        {
            if (change(_overlay.GetValueOrDefault(fullPath, original)) is { } content)
                Put(fullPath, content);
        }
    }

    public async ValueTask<IReadOnlyList<string>> ListAsync(CancellationToken cancellationToken = default)
    {
        var names = new SortedSet<string>(await real.ListAsync(cancellationToken).ConfigureAwait(false), StringComparer.Ordinal);
        foreach (var (fullPath, content) in _overlay)
        {
            var name = Path.GetFileName(fullPath);
            if (ResolvePath(name) != fullPath)
                continue;
            if (content is null)
                names.Remove(name);
            else
                names.Add(name);
        }
        return [.. names];
    }

    private void Put(string fullPath, byte[]? content)
    {
        if (content?.Length > Limits.MaxBytes)
            throw ClientErrors.TooLarge("The file's new content");
        lock (_overlay)
            _overlay[fullPath] = content;
    }

    /// <summary>Resolves a path, so that different paths to the same file share one overlay entry.</summary>
    private string ResolvePath(string path) => real is FileClient files ? files.Resolve(path) : path;
}
