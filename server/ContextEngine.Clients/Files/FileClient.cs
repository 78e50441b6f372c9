using ContextEngine.Manifests;

namespace ContextEngine.Clients;

/// <summary>Reads and writes files under a root folder, which no path or link may leave. Writes are atomic across processes.</summary>
/// <param name="root">The root folder. A relative path is resolved against the current directory.</param>
public sealed class FileClient(string root) : IFileClient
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
        var real = Resolve(path);
        using var writer = await LockAsync(real, cancellationToken).ConfigureAwait(false);
        await ReplaceAsync(writer, content, cancellationToken).ConfigureAwait(false);
    }

    /// <inheritdoc/>
    public async ValueTask<bool> DeleteAsync(string path, CancellationToken cancellationToken = default)
    {
        var real = Resolve(path);
        if (!File.Exists(real))
            return false;
        using var writer = await LockAsync(real, cancellationToken).ConfigureAwait(false);
        try
        {
            var wasThere = File.Exists(real);
            File.Delete(real);
            return wasThere;
        }
        catch (Exception fault) when (LocalFile.IsFault(fault))
        {
            throw LocalFile.Explain(fault, "The file cannot be deleted");
        }
    }

    /// <inheritdoc/>
    public async ValueTask UpdateAsync(string path, Func<byte[]?, byte[]?> change, CancellationToken cancellationToken = default)
    {
        var real = Resolve(path);
        // Taking the lock creates the folder, which must not happen if there is nothing to write.
        if (!Directory.Exists(Path.GetDirectoryName(real)) && change(null) is null)
            return;
        using var writer = await LockAsync(real, cancellationToken).ConfigureAwait(false);
        if (change(LocalFile.Read(real, Subject)) is { } content)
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
            names.RemoveAll(IsScratch);
            names.Sort(StringComparer.Ordinal);
            return new(names);
        }
        catch (DirectoryNotFoundException)
        {
            throw Failures.Failed($"The folder {Root} does not exist.", "Create it, or correct its path.");
        }
        catch (Exception fault) when (LocalFile.IsFault(fault))
        {
            throw LocalFile.Explain(fault, $"The folder {Root} cannot be read");
        }
    }

    /// <summary>Resolves a store key to a full path, with links followed.</summary>
    internal string Resolve(string path)
    {
        try
        {
            var real = RootedPath.Resolve(Root, path);
            if (Directory.Exists(real))
                throw Failures.Failed("The path is a folder, not a file.", "Use the path of a file.");
            return !IsScratch(Path.GetFileName(real))
                ? real
                : throw Failures.Failed($"File names that start with {FileWriter.ScratchPrefix} are reserved for locks.", "Choose another name.");
        }
        catch (Exception fault) when (LocalFile.IsFault(fault))
        {
            throw LocalFile.Explain(fault, "The file cannot be accessed");
        }
    }

    private static bool IsScratch(string name) => name.StartsWith(FileWriter.ScratchPrefix, StringComparison.OrdinalIgnoreCase);

    private static async ValueTask<FileWriter> LockAsync(string real, CancellationToken cancellationToken)
    {
        try
        {
            return await FileWriter.AcquireAsync(real, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception fault) when (LocalFile.IsFault(fault))
        {
            throw LocalFile.Explain(fault, "The file cannot be written");
        }
    }

    private static async ValueTask ReplaceAsync(FileWriter writer, byte[] content, CancellationToken cancellationToken)
    {
        if (content.Length > Limits.Bytes)
            throw Failures.TooLarge("The file's new content");
        try
        {
            await writer.ReplaceAsync(content, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception fault) when (LocalFile.IsFault(fault))
        {
            throw LocalFile.Explain(fault, "The file cannot be written");
        }
    }
}
