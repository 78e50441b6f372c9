using System.Security.Cryptography;
using System.Text;

namespace ContextEngine.Clients;

/// <summary>
/// Exclusive write access to one file, across processes. It locks a second file in the same folder, and the operating system
/// releases that lock if the process dies. Readers need no lock, because the content is replaced by an atomic rename.
/// </summary>
internal sealed class FileWriter : IDisposable
{
    /// <summary>The name prefix of lock files and temporary files.</summary>
    public const string ReservedPrefix = ".context-engine-";

    // Windows briefly denies access to a file that is being read, scanned or deleted.
    private static readonly int MaxRetriesWhenDenied = OperatingSystem.IsWindows() ? 50 : 0;

    private readonly string _path;
    private readonly string _temporaryPath;
    private readonly FileStream _lock;

    private FileWriter(string path, string temporary, FileStream lockFile)
    {
        _path = path;
        _temporaryPath = temporary;
        _lock = lockFile;
    }

    public static async ValueTask<FileWriter> AcquireAsync(string path, CancellationToken cancellationToken)
    {
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(path)!).FullName;
        // Hashing keeps the lock file's name short. Upper-casing gives one lock per file on case-insensitive file systems.
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(Path.GetFileName(path).ToUpperInvariant()));
        var basePath = Path.Join(folder, ReservedPrefix + Convert.ToHexStringLower(hash, 0, 8));
        var lockPath = basePath + ".lock";
        if (new FileInfo(lockPath).LinkTarget is not null)
            throw ClientErrors.Failed($"The lock file {lockPath} is a link.", "Delete it.");

        var lockFile = await RetryAsync(
                () => new FileStream(lockPath, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose),
                cancellationToken
            )
            .ConfigureAwait(false);
        return new(path, basePath + ".tmp", lockFile);
    }

    public async ValueTask ReplaceAsync(byte[] content, CancellationToken cancellationToken)
    {
        File.Delete(_temporaryPath); // A killed writer may have left one.
        try
        {
            using (var temporary = new FileStream(_temporaryPath, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(_path))
                    File.SetUnixFileMode(temporary.SafeFileHandle, File.GetUnixFileMode(_path));
                await temporary.WriteAsync(content, cancellationToken).ConfigureAwait(false);
                temporary.Flush(flushToDisk: true);
            }
            await RetryAsync(MoveIntoPlace, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            File.Delete(_temporaryPath);
        }
    }

    public void Dispose() => _lock.Dispose();

    private bool MoveIntoPlace()
    {
        File.Move(_temporaryPath, _path, overwrite: true);
        return true;
    }

    private static async ValueTask<T> RetryAsync<T>(Func<T> attempt, CancellationToken cancellationToken)
    {
        for (var denials = 0; ; )
        {
            cancellationToken.ThrowIfCancellationRequested();
            try
            {
                return attempt();
            }
            catch (Exception error) when (IsLocked(error) || (error is UnauthorizedAccessException && denials++ < MaxRetriesWhenDenied))
            {
                await Task.Delay(Random.Shared.Next(1, 12), cancellationToken).ConfigureAwait(false);
            }
        }
    }

    /// <summary>Whether another writer has the lock: a sharing violation on Windows, or EWOULDBLOCK elsewhere.</summary>
    private static bool IsLocked(Exception error)
    {
        const int WindowsSharingViolation = unchecked((int)0x80070020);
        const int LinuxWouldBlock = 11;
        const int MacOSWouldBlock = 35;

        if (error is not IOException)
            return false;
        if (OperatingSystem.IsWindows())
            return error.HResult == WindowsSharingViolation;
        return error.HResult == (OperatingSystem.IsLinux() ? LinuxWouldBlock : MacOSWouldBlock);
    }
}
