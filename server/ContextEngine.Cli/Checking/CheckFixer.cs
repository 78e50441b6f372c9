using ContextEngine.Cli.Shell;
using ContextEngine.Clients;
using ContextEngine.Editor.Fixes;
using ContextEngine.Manifests.Compile;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces;

namespace ContextEngine.Cli.Checking;

/// <summary><c>check --fix</c>: applies the quick fixes that cannot change meaning, and writes each file once.</summary>
internal sealed class CheckFixer(Terminal terminal)
{
    /// <summary>Overlapping fixes, and fixes beyond a file's diagnostic limit, need another round.</summary>
    private const int MaxRounds = 100;

    private int _fixes;
    private int _files;

    /// <summary>Fixes the selected files, and returns the selections as they are on disk afterwards.</summary>
    public List<Selection> Fix(List<Selection> selections)
    {
        var updated = selections.ConvertAll(Fix);
        if (_files > 0)
            terminal.Error.WriteLine($"Made {Phrases.Count(_fixes, "change")} in {Phrases.Count(_files, "file")}.");
        return updated;
    }

    private Selection Fix(Selection selection)
    {
        var set = selection.Set;
        var manifests = selection.Manifests.ToArray();
        var counts = new int[manifests.Length];
        for (var round = 0; round < MaxRounds && FixOnce(set, manifests, counts); round++)
            set = With(set, manifests);
        for (var i = 0; i < manifests.Length; i++)
        {
            if (counts[i] > 0 && Write(selection.Manifests[i], manifests[i].Text))
            {
                _fixes += counts[i];
                _files++;
            }
            else
                manifests[i] = selection.Manifests[i];
        }
        return selection with { Set = With(set, manifests), Manifests = manifests };
    }

    private static bool FixOnce(WorkspaceSet set, Manifest[] manifests, int[] counts)
    {
        var changed = false;
        for (var i = 0; i < manifests.Length; i++)
        {
            // A fix in a file with syntax errors is not guaranteed to be safe.
            if (
                manifests[i].HasSyntaxErrors
                || QuickFixes.Safe(manifests[i], set.Analyze().DiagnosticsOf(manifests[i])) is not { Edits: [_, ..] } edits
            )
                continue;
            var updated = ManifestCompiler.Compile(
                manifests[i].Path,
                SyntaxTree.Parse(edits.Apply(), manifests[i].Syntax),
                set.Configuration?.Stores
            );
            if (updated.HasSyntaxErrors || !PathsIn(updated).SequenceEqual(PathsIn(manifests[i])))
                continue;
            manifests[i] = updated;
            changed = true;
            counts[i] += edits.Edits.Count;
        }
        return changed;
    }

    private static IEnumerable<string> PathsIn(Manifest manifest) => manifest.Placeholders.Select(placeholder => placeholder.Path);

    private static WorkspaceSet With(WorkspaceSet set, Manifest[] manifests) =>
        set.Next(new(manifests.UnionBy(set.Manifests.Manifests, manifest => manifest.Path)), set.Configuration);

    private bool Write(Manifest original, SourceText text)
    {
        string? reason;
        try
        {
            reason = ReplaceAsync(original, text).GetAwaiter().GetResult();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            reason = exception.Message;
        }
        if (reason is not null)
            terminal.Warn($"{terminal.DisplayPath(original.Path)} was not fixed. {reason}");
        return reason is null;
    }

    /// <summary>Replaces the file's content. Returns null on success, or the reason why the file was skipped.</summary>
    private static async Task<string?> ReplaceAsync(Manifest original, SourceText text)
    {
        // Write to the target of a symbolic link, so that the link is preserved.
        var file = new FileInfo(File.ResolveLinkTarget(original.Path, returnFinalTarget: true)?.FullName ?? original.Path);
        // On Unix, IsReadOnly is also true for a file of another user that root can write.
        if (OperatingSystem.IsWindows() ? file.IsReadOnly : !file.UnixFileMode.HasFlag(UnixFileMode.UserWrite))
            return "It is read-only.";
        using var writer = await FileWriter.AcquireAsync(file.FullName, CancellationToken.None);
        var bytes = await File.ReadAllBytesAsync(file.FullName);
        var (onDisk, encoding, _) = TextDecoder.Decode(bytes);
        if (onDisk.Content != original.Text.Content)
            return "It changed while it was being checked.";
        Overwrite(file.FullName, bytes, [.. encoding.Preamble, .. encoding.GetBytes(text.Content)]);
        return null;
    }

    /// <summary>
    /// Writes in place, because renaming a new file over the old one would change its owner and lose its ACLs and hard links.
    /// A backup exists while the file is incomplete, so a crash loses nothing.
    /// </summary>
    private static void Overwrite(string path, byte[] before, byte[] after)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        var backupPath = Path.Join(Path.GetDirectoryName(path), $"{FileWriter.ReservedPrefix}{Guid.NewGuid():N}.bak");
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            BufferSize = 0,
        };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = File.GetUnixFileMode(path);
        var isIntact = true;
        try
        {
            using (var backup = new FileStream(backupPath, options))
                SetContent(backup, before);
            isIntact = false;
            SetContent(file, after);
            isIntact = true;
        }
        catch (IOException) when (!isIntact)
        {
            SetContent(file, before);
            isIntact = true;
            throw;
        }
        finally
        {
            if (isIntact)
                File.Delete(backupPath);
        }
    }

    private static void SetContent(FileStream file, byte[] content)
    {
        file.Position = 0;
        file.Write(content);
        file.SetLength(content.Length);
        file.Flush(flushToDisk: true);
    }
}
