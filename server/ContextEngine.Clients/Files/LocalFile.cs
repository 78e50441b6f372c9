using ContextEngine.Manifests;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Clients;

/// <summary>Reads files up to the size limit, replaces them, and translates I/O exceptions to <see cref="ClientException"/>.</summary>
internal static class LocalFile
{
    /// <summary>Reads a file, or returns null if it does not exist. Error messages call the file <paramref name="subject"/>.</summary>
    public static byte[]? Read(string path, string subject)
    {
        try
        {
            var info = new FileInfo(path);
            if (info.LinkTarget is not null)
                info = (FileInfo)info.ResolveLinkTarget(returnFinalTarget: true)!;
            if (Directory.Exists(path))
                throw ClientErrors.Failed($"{subject} is a folder.", "Use the path of a file.");
            // Pipes and devices also report a length of 0, and opening one may block forever.
            if (info.Exists && info.Length == 0)
                return [];

            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            if (!stream.CanSeek)
                return [];
            if (stream.Length > Limits.MaxBytes)
                throw ClientErrors.TooLarge(subject);
            var bytes = new byte[stream.Length];
            stream.ReadExactly(bytes);
            return bytes;
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
        catch (Exception error) when (IsFileError(error))
        {
            throw TranslateError(error, $"{subject} cannot be read");
        }
    }

    public static string ReadText(string path, string kind)
    {
        var bytes = Read(path, $"The {kind} {path}")
            ?? throw ClientErrors.Failed($"The {kind} {path} does not exist.", "Create it, or correct its path.");
        var decoded = TextDecoder.Decode(bytes);
        return decoded.Error is not { } error
            ? WithLineFeeds(decoded.Text.Content)
            : throw new ClientException(
                ClientFailure.BadData,
                $"{path}:{decoded.Text.LineOf(error.Span.Start) + 1}: {error.Message}",
                error.Help
            );
    }

    /// <summary>Creates or replaces a file atomically. It takes no lock, so of two writers the last one wins. I/O exceptions are not translated.</summary>
    public static void Replace(string path, string text)
    {
        var temporary = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            File.WriteAllText(temporary, text);
            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    public static bool IsFileError(Exception error) => error is IOException or UnauthorizedAccessException;

    public static ClientException TranslateError(Exception error, string what) =>
        error switch
        {
            UnauthorizedAccessException => ClientErrors.Failed(
                $"{what}: permission is denied.",
                "Check the permissions of the file and its folder."
            ),
            PathTooLongException => ClientErrors.Failed($"{what}: its name is too long.", "Use a shorter name."),
            _ => ClientErrors.Failed(
                $"{what}: {ClientErrors.ToSentence(error.Message)}",
                "Check the path, and that the disk is writable and has free space."
            ),
        };

    /// <summary>Neither SQLite nor the .env parser treats a lone CR as the end of a comment. If the file has line feeds, a lone CR is data.</summary>
    public static string WithLineFeeds(string text) => text.Contains('\n') ? text : text.Replace('\r', '\n');
}
