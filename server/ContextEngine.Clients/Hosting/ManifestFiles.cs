using ContextEngine.Manifests.Model;

namespace ContextEngine.Clients;

/// <summary>The files of a manifest set as they were at one moment. A catalog reads them from here, so it never mixes two versions.</summary>
internal sealed class ManifestFiles : IFileClient
{
    private const int MaxAttempts = 10;

    private readonly SortedDictionary<string, byte[]> _contents = new(StringComparer.Ordinal);
    private readonly Dictionary<string, ClientException> _readErrors = [];

    private ManifestFiles(string folder, string? onlyFile)
    {
        var client = new FileClient(folder);
        foreach (var name in NamesIn(folder, onlyFile))
        {
            try
            {
                if (LocalFile.Read(client.Resolve(name), "The file") is { } bytes)
                    _contents[name] = bytes;
            }
            catch (ClientException error)
            {
                _readErrors[name] = error;
            }
        }
    }

    public IReadOnlyDictionary<string, byte[]> Contents => _contents;

    public IReadOnlyDictionary<string, ClientException> ReadErrors => _readErrors;

    /// <summary>
    /// Reads the files until two reads in a row agree. Kubernetes updates a ConfigMap by swapping one link, which can happen between
    /// two files of one read.
    /// </summary>
    public static ManifestFiles Read(string folder, string? onlyFile)
    {
        var files = new ManifestFiles(folder, onlyFile);
        for (var attempt = 0; attempt < MaxAttempts; attempt++)
        {
            var again = new ManifestFiles(folder, onlyFile);
            if (again.HasSameContents(files))
                return again;
            files = again;
        }
        throw new IOException($"The manifests in {folder} kept changing while they were read.");
    }

    /// <summary>A text that changes when a file does. It costs much less than reading the files.</summary>
    public static string Stamp(string folder, string? onlyFile) =>
        string.Join('\n', NamesIn(folder, onlyFile).Select(name => StampOf(new FileClient(folder), name)));

    public static IEnumerable<string> NamesIn(string folder, string? onlyFile)
    {
        if (onlyFile is not null)
            return [onlyFile];
        var names = Directory.EnumerateFiles(folder).Select(path => Path.GetFileName(path));
        return names.Where(name => Manifest.NameOf(name) is not null).Order(StringComparer.Ordinal);
    }

    public bool HasSameContents(ManifestFiles other) =>
        _contents.Keys.SequenceEqual(other._contents.Keys)
        && _readErrors.Keys.SequenceEqual(other._readErrors.Keys)
        && _contents.All(file => file.Value.AsSpan().SequenceEqual(other._contents[file.Key]));

    public ValueTask<byte[]?> GetAsync(string path, CancellationToken cancellationToken = default) =>
        _readErrors.TryGetValue(path, out var error)
            ? throw new ClientException(error.Failure, error.Message, error.Help)
            : new(_contents.GetValueOrDefault(path));

    public ValueTask<IReadOnlyList<string>> ListAsync(CancellationToken cancellationToken = default) =>
        new([.. _contents.Keys, .. _readErrors.Keys]);

    ValueTask IFileClient.SetAsync(string path, byte[] content, CancellationToken cancellationToken) => throw new NotSupportedException();

    ValueTask<bool> IFileClient.DeleteAsync(string path, CancellationToken cancellationToken) => throw new NotSupportedException();

    ValueTask IFileClient.UpdateAsync(string path, Func<byte[]?, byte[]?> change, CancellationToken cancellationToken) =>
        throw new NotSupportedException();

    private static string StampOf(FileClient client, string name)
    {
        try
        {
            var file = new FileInfo(client.Resolve(name));
            return file.Exists ? $"{name} {file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks}" : name;
        }
        catch (ClientException)
        {
            return name;
        }
    }
}
