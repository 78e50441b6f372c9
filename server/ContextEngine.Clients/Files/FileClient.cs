using ContextEngine.Manifests;

namespace ContextEngine.Clients;

/// <summary>Reads and writes files under a root folder, which no path or link may leave. Writes are atomic across processes.</summary>
/// <param name="root">The root folder. A relative path is resolved against the current directory.</param>
public sealed partial class FileClient(string root) : IFileClient
{
    private const string Subject = "The file";

    /// <summary>The full path of the root folder.</summary>
    public string Root { get; } = Path.TrimEndingDirectorySeparator(Path.GetFullPath(root));

    /// <inheritdoc/>
    public ValueTask<byte[]?> GetAsync(string path, CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        return new(LocalFile.Read(Resolve(path), Subject));
    }

    /// <inheritdoc/>
    public async ValueTask SetAsync(string path, byte[] content, CancellationToken cancellationToken = default)
    {
        var fullPath = Resolve(path);
        using var writer = await LockAsync(fullPath, cancellationToken).ConfigureAwait(false);
        await ReplaceAsync(writer, content, cancellationToken).ConfigureAwait(false);
    }

    /// <inheritdoc/>
    public async ValueTask<bool> DeleteAsync(string path, CancellationToken cancellationToken = default)
    {
        var fullPath = Resolve(path);
        if (!File.Exists(fullPath))
            return false;
        using var writer = await LockAsync(fullPath, cancellationToken).ConfigureAwait(false);
        try
        {
            var existed = File.Exists(fullPath);
            File.Delete(fullPath);
            return existed;
        }
        catch (Exception error) when (LocalFile.IsFileError(error))
        {
            throw LocalFile.TranslateError(error, "The file cannot be deleted");
        }
    }

    /// <inheritdoc/>
    public async ValueTask UpdateAsync(string path, Func<byte[]?, byte[]?> change, CancellationToken cancellationToken = default)
    {
        var fullPath = Resolve(path);
        // Taking the lock creates the folder, which must not happen if there is nothing to write.
        if (!Directory.Exists(Path.GetDirectoryName(fullPath)) && change(null) is null)
            return;
        using var writer = await LockAsync(fullPath, cancellationToken).ConfigureAwait(false);
        if (change(LocalFile.Read(fullPath, Subject)) is { } content)
            await ReplaceAsync(writer, content, cancellationToken).ConfigureAwait(false);
    }

    /// <inheritdoc/>
    public ValueTask<IReadOnlyList<string>> ListAsync(CancellationToken cancellationToken = default)
    {
        try
        {
            var names = new List<string>();
            foreach (var file in Directory.EnumerateFiles(Root))
                names.Add(Path.GetFileName(file));
            names.RemoveAll(IsReservedName);
            names.Sort(StringComparer.Ordinal);
            return new(names);
        }
        catch (DirectoryNotFoundException)
        {
            throw ClientErrors.Failed($"The folder {Root} does not exist.", "Create it, or correct its path.");
        }
        catch (Exception error) when (LocalFile.IsFileError(error))
        {
            throw LocalFile.TranslateError(error, $"The folder {Root} cannot be read");
        }
    }

    /// <summary>Resolves a store key to a full path, with links followed.</summary>
    internal string Resolve(string path)
    {
        try
        {
            var fullPath = RootedPath.Resolve(Root, path);
            if (Directory.Exists(fullPath))
                throw ClientErrors.Failed("The path is a folder, not a file.", "Use the path of a file.");
            return !IsReservedName(Path.GetFileName(fullPath))
                ? fullPath
                : throw ClientErrors.Failed(
                    $"File names that start with {FileWriter.ReservedPrefix} are reserved for locks.",
                    "Choose another name."
                );
        }
        catch (Exception error) when (LocalFile.IsFileError(error))
        {
            throw LocalFile.TranslateError(error, "The file cannot be accessed");
        }
    }

    private static bool IsReservedName(string name) => name.StartsWith(FileWriter.ReservedPrefix, StringComparison.OrdinalIgnoreCase);

    private static async ValueTask<FileWriter> LockAsync(string fullPath, CancellationToken cancellationToken)
    {
        try
        {
            return await FileWriter.AcquireAsync(fullPath, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (LocalFile.IsFileError(error))
        {
            throw LocalFile.TranslateError(error, "The file cannot be written");
        }
    }

    private static async ValueTask ReplaceAsync(FileWriter writer, byte[] content, CancellationToken cancellationToken)
    {
        if (content.Length > Limits.MaxBytes)
            throw ClientErrors.TooLarge("The file's new content");
        try
        {
            await writer.ReplaceAsync(content, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (LocalFile.IsFileError(error))
        {
            throw LocalFile.TranslateError(error, "The file cannot be written");
        }
    }
}
