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
    public const string ScratchPrefix = ".context-engine-";

    // Windows briefly denies access to a file that is being read, scanned or deleted.
    private static readonly int AttemptsWhenDenied = OperatingSystem.IsWindows() ? 50 : 0;

    private readonly string _path;
    private readonly string _draft;
    private readonly FileStream _lock;

    private FileWriter(string path, string draft, FileStream held)
    {
        _path = path;
        _draft = draft;
        _lock = held;
    }

    public static async ValueTask<FileWriter> AcquireAsync(string path, CancellationToken cancellationToken)
    {
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(path)!).FullName;
        // Hashing keeps the lock file's name short. Upper-casing gives one lock per file on case-insensitive file systems.
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(Path.GetFileName(path).ToUpperInvariant()));
        var scratch = Path.Join(folder, ScratchPrefix + Convert.ToHexStringLower(hash, 0, 8));
        var lockPath = scratch + ".lock";
        if (new FileInfo(lockPath).LinkTarget is not null)
            throw Failures.Failed($"The lock file {lockPath} is a link.", "Delete it.");

        var held = await PatientlyAsync(
                () => new FileStream(lockPath, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose),
                cancellationToken
            )
            .ConfigureAwait(false);
        return new(path, scratch + ".tmp", held);
    }

    public async ValueTask ReplaceAsync(byte[] content, CancellationToken cancellationToken)
    {
        File.Delete(_draft); // A killed writer may have left one.
        try
        {
            using (var draft = new FileStream(_draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(_path))
                    File.SetUnixFileMode(draft.SafeFileHandle, File.GetUnixFileMode(_path));
                await draft.WriteAsync(content, cancellationToken).ConfigureAwait(false);
                draft.Flush(flushToDisk: true);
            }
            await PatientlyAsync(Publish, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            File.Delete(_draft);
        }
    }

    public void Dispose() => _lock.Dispose();

    private bool Publish()
    {
        File.Move(_draft, _path, overwrite: true);
        return true;
    }

    private static async ValueTask<T> PatientlyAsync<T>(Func<T> attempt, CancellationToken cancellationToken)
    {
        for (var denials = 0; ;)
        {
            cancellationToken.ThrowIfCancellationRequested();
            try
            {
                return attempt();
            }
            catch (Exception fault) when (IsHeld(fault) || (fault is UnauthorizedAccessException && denials++ < AttemptsWhenDenied))
            {
                await Task.Delay(Random.Shared.Next(1, 12), cancellationToken).ConfigureAwait(false);
            }
        }
    }

    /// <summary>Whether another writer has the lock: a sharing violation on Windows, or EWOULDBLOCK elsewhere.</summary>
    private static bool IsHeld(Exception fault)
    {
        const int WindowsSharingViolation = unchecked((int)0x80070020);
        const int LinuxWouldBlock = 11;
        const int MacOSWouldBlock = 35;

        if (fault is not IOException)
            return false;
        if (OperatingSystem.IsWindows())
            return fault.HResult == WindowsSharingViolation;
        return fault.HResult == (OperatingSystem.IsLinux() ? LinuxWouldBlock : MacOSWouldBlock);
    }
}
