using System.IO.Enumeration;

namespace ContextEngine.Clients;

public sealed partial class FileClient : IScannableClient
{
    private const int ScanBatchSize = 100;

    /// <inheritdoc/>
    public IAsyncEnumerable<IReadOnlyList<string>> ScanAsync(IReadOnlyList<string> pieces, CancellationToken cancellationToken = default) =>
        Matches("", string.Join('\0', pieces).Split('/')).Chunk(ScanBatchSize).ToAsyncEnumerable<IReadOnlyList<string>>();

    /// <inheritdoc/>
    public async ValueTask<RawRecord?> ReadRawAsync(string key, CancellationToken cancellationToken = default) =>
        await GetAsync(key, cancellationToken).ConfigureAwait(false) is { } bytes ? new(bytes, null) : null;

    /// <inheritdoc/>
    public async ValueTask<bool> CompareAndSwapAsync(
        string key,
        byte[]? expected,
        byte[]? replacement,
        TimeSpan? ttl = null,
        CancellationToken cancellationToken = default
    )
    {
        var fullPath = Resolve(key);
        using var writer = await LockAsync(fullPath, cancellationToken).ConfigureAwait(false);
        var current = LocalFile.Read(fullPath, Subject);
        if (current is null != expected is null || !current.AsSpan().SequenceEqual(expected))
            return false;
        try
        {
            if (replacement is null)
                File.Delete(fullPath);
            else
                await ReplaceAsync(writer, replacement, cancellationToken).ConfigureAwait(false);
            return true;
        }
        catch (Exception error) when (LocalFile.IsFileError(error))
        {
            throw LocalFile.TranslateError(error, "The file cannot be deleted");
        }
    }

    /// <summary>The files below a folder that match the segments, in which NUL stands for any text. Only matching folders are read.</summary>
    private IEnumerable<string> Matches(string folder, string[] segments)
    {
        var fullPath = Path.GetFullPath(folder.Length == 0 ? "." : folder, Root);
        if (!Directory.Exists(fullPath))
            return [];
        IEnumerable<string> names = [segments[0]];
        if (segments[0].Contains('\0'))
        {
            var pattern = segments[0].Replace(@"\", @"\\").Replace("*", @"\*").Replace("?", @"\?").Replace('\0', '*');
            names = Directory
                .EnumerateFileSystemEntries(fullPath)
                .Select(path => Path.GetFileName(path))
                .Where(name => FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: false) && !IsReservedName(name));
        }
        return segments.Length == 1
            ? names.Where(name => File.Exists(Path.Join(fullPath, name))).Select(name => folder + name)
            : names.SelectMany(name => Matches($"{folder}{name}/", segments[1..]));
    }
}
