using ContextEngine.Manifests;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Clients;

/// <summary>Bounded reads of files, with failures in plain words.</summary>
internal static class LocalFile
{
    /// <summary>The bytes, or null where there is no such file. Messages call the file <paramref name="subject"/>.</summary>
    public static byte[]? Read(string path, string subject)
    {
        try
        {
            var info = new FileInfo(path);
            if (info.LinkTarget is not null)
                info = (FileInfo)info.ResolveLinkTarget(returnFinalTarget: true)!;
            if (Directory.Exists(path))
                throw Failures.Failed($"{subject} is a folder.", "Name a file.");
            // Pipes and devices have no length either, and to open one may block for ever.
            if (info.Exists && info.Length == 0)
                return [];

            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            if (!stream.CanSeek)
                return [];
            if (stream.Length > Limits.Bytes)
                throw Failures.TooLarge(subject);
            var bytes = new byte[stream.Length];
            stream.ReadExactly(bytes);
            return bytes;
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
        catch (Exception fault) when (IsFault(fault))
        {
            throw Explain(fault, $"{subject} cannot be read");
        }
    }

    public static string ReadText(string path, string kind)
    {
        var bytes = Read(path, $"The {kind} {path}")
            ?? throw Failures.Failed($"The {kind} {path} does not exist.", "Create it, or correct its path.");
        var decoded = TextDecoder.Decode(bytes);
        return decoded.Fault is not { } fault
            ? WithLineFeeds(decoded.Text.Content)
            : throw new ClientException(
                ClientFailure.BadData,
                $"{path}:{decoded.Text.LineOf(fault.Span.Start) + 1}: {fault.Message}",
                fault.Help
            );
    }

    public static bool IsFault(Exception fault) => fault is IOException or UnauthorizedAccessException;

    public static ClientException Explain(Exception fault, string what) =>
        fault switch
        {
            UnauthorizedAccessException => Failures.Failed(
                $"{what}: permission is denied.",
                "Check the permissions of the file and its folder."
            ),
            PathTooLongException => Failures.Failed($"{what}: its name is too long.", "Use a shorter name."),
            _ => Failures.Failed(
                $"{what}: {Failures.Sentence(fault.Message)}",
                "Check the path, and that the disk is writable and has room."
            ),
        };

    // Neither SQLite nor DotNetEnv ends a comment at a lone CR. In a file that has line feeds, one is data.
    private static string WithLineFeeds(string text) => text.Contains('\n') ? text : text.Replace('\r', '\n');
}
