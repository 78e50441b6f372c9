namespace ContextEngine.Runtime;

/// <summary>Accesses JSON records and manifests under one root folder. No path or symbolic link may lead outside the root.</summary>
public interface IFileClient
{
    /// <summary>Returns a file's bytes, or null if the file does not exist.</summary>
    ValueTask<byte[]?> GetAsync(string path, CancellationToken cancellationToken = default);

    /// <summary>Creates or replaces a file atomically.</summary>
    ValueTask SetAsync(string path, byte[] content, CancellationToken cancellationToken = default);

    /// <summary>Deletes a file, and returns whether it existed.</summary>
    ValueTask<bool> DeleteAsync(string path, CancellationToken cancellationToken = default);

    /// <summary>
    /// Updates a file atomically, even across processes. <paramref name="change"/> receives the current bytes, or null,
    /// and returns the new bytes, or null to leave the file unchanged. It may run more than once, and its exceptions propagate.
    /// </summary>
    ValueTask UpdateAsync(string path, Func<byte[]?, byte[]?> change, CancellationToken cancellationToken = default);

    /// <summary>Lists the names of the files directly in the root, in their on-disk letter case.</summary>
    ValueTask<IReadOnlyList<string>> ListAsync(CancellationToken cancellationToken = default);
}
