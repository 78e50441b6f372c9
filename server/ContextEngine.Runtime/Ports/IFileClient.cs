namespace ContextEngine.Runtime;

/// <summary>Files under one root, which no path or link may leave. It serves both JSON records and manifests.</summary>
public interface IFileClient
{
    /// <summary>A file's bytes, or null where there is no such file.</summary>
    ValueTask<byte[]?> GetAsync(string path, CancellationToken cancellationToken = default);

    /// <summary>Creates or replaces a file atomically.</summary>
    ValueTask SetAsync(string path, byte[] content, CancellationToken cancellationToken = default);

    /// <summary>Removes a file, and returns whether it was there.</summary>
    ValueTask<bool> DeleteAsync(string path, CancellationToken cancellationToken = default);

    /// <summary>
    /// Changes a file atomically, also against other processes. <paramref name="change"/> gets the present bytes, or null,
    /// and returns the new ones, or null to leave the file as it is. It may run more than once, and its exceptions pass through.
    /// </summary>
    ValueTask UpdateAsync(string path, Func<byte[]?, byte[]?> change, CancellationToken cancellationToken = default);

    /// <summary>The names of the files directly in the root, in the letter case that they are saved with.</summary>
    ValueTask<IReadOnlyList<string>> ListAsync(CancellationToken cancellationToken = default);
}
