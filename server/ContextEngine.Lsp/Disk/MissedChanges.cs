namespace ContextEngine.Lsp.Disk;

/// <summary>Finds the changes that a watcher would have reported if it had started earlier, by their modification times.</summary>
internal static class MissedChanges
{
    // FAT records times in steps of two seconds, and other file systems use a clock that lags a little.
    private static readonly TimeSpan Resolution = TimeSpan.FromSeconds(2);

    /// <param name="folder">The folder. Its subfolders are not searched.</param>
    /// <param name="since">The UTC time from which changes count.</param>
    /// <param name="changed">Called with a path, and whether that path was created or deleted.</param>
    public static void Report(string folder, DateTime since, Action<string, bool> changed)
    {
        since -= Resolution;
        try
        {
            var info = new DirectoryInfo(folder);
            // A deleted file leaves no trace but the time of its folder.
            if (!info.Exists || info.LastWriteTimeUtc >= since)
            {
                changed(folder, true);
                return;
            }
            foreach (var file in info.EnumerateFiles().Where(file => file.LastWriteTimeUtc >= since))
                changed(file.FullName, false);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            changed(folder, true);
        }
    }
}
