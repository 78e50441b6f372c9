using System.Security.Cryptography;
using System.Text;

namespace ContextEngine.Clients;

/// <summary>
/// The sole right to change one file, among all processes. It is a lock on a file beside it, which the system releases
/// when its holder dies. Readers need no lock, because the new content arrives by a rename.
/// </summary>
internal sealed class FileWriter : IDisposable
{
    /// <summary>How the names of locks and drafts start.</summary>
    public const string ScratchPrefix = ".context-engine-";

    // On Windows a file that is being read, scanned or deleted denies access for a moment.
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
        // A hash fits whatever the name's length. Upper case gives one lock where the file system ignores case.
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

    /// <summary>A sharing violation on Windows, or EWOULDBLOCK, whose number differs between Linux and macOS.</summary>
    private static bool IsHeld(Exception fault) =>
        fault is IOException
        && fault.HResult
            == (
                OperatingSystem.IsWindows() ? unchecked((int)0x80070020)
                : OperatingSystem.IsLinux() ? 11
                : 35
            );
}
