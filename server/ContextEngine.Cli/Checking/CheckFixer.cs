using ContextEngine.Cli.Shell;
using ContextEngine.Clients;
using ContextEngine.Editor.Fixes;
using ContextEngine.Manifests.Compile;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces;

namespace ContextEngine.Cli.Checking;

/// <summary><c>check --fix</c>: applies the quick fixes that cannot change meaning, and writes each file once, atomically.</summary>
internal sealed class CheckFixer(Terminal terminal)
{
    /// <summary>Overlapping fixes, and fixes beyond a file's diagnostic limit, need another round.</summary>
    private const int MostRounds = 100;

    private int _fixes;
    private int _files;

    /// <summary>Fixes the selected files, and returns the selections as they are on disk afterwards.</summary>
    public List<Selection> Fix(List<Selection> selections)
    {
        var mended = selections.ConvertAll(Fix);
        if (_files > 0)
            terminal.Error.WriteLine($"Made {Phrases.Count(_fixes, "change")} in {Phrases.Count(_files, "file")}.");
        return mended;
    }

    private Selection Fix(Selection selection)
    {
        var set = selection.Set;
        var drafts = selection.Manifests.ToArray();
        var counts = new int[drafts.Length];
        for (var round = 0; round < MostRounds && FixOnce(set, drafts, counts); round++)
            set = With(set, drafts);
        for (var i = 0; i < drafts.Length; i++)
        {
            if (counts[i] > 0 && Write(selection.Manifests[i], drafts[i].Text))
            {
                _fixes += counts[i];
                _files++;
            }
            else
                drafts[i] = selection.Manifests[i];
        }
        return new(With(set, drafts), drafts);
    }

    private static bool FixOnce(WorkspaceSet set, Manifest[] drafts, int[] counts)
    {
        var changed = false;
        for (var i = 0; i < drafts.Length; i++)
        {
            // A fix in a file with syntax errors is not guaranteed to be safe.
            if (drafts[i].IsBroken || QuickFixes.Safe(drafts[i], set.Analyze().DiagnosticsOf(drafts[i])) is not { Edits: [_, ..] } edits)
                continue;
            var mended = ManifestCompiler.Compile(
                drafts[i].Path,
                SyntaxTree.Parse(edits.Apply(), drafts[i].Syntax),
                set.Configuration?.Stores
            );
            if (mended.IsBroken || !PathsIn(mended).SequenceEqual(PathsIn(drafts[i])))
                continue;
            drafts[i] = mended;
            changed = true;
            counts[i] += edits.Edits.Count;
        }
        return changed;
    }

    private static IEnumerable<string> PathsIn(Manifest manifest) => manifest.Placeholders.Select(placeholder => placeholder.Path);

    private static WorkspaceSet With(WorkspaceSet set, Manifest[] drafts) =>
        set.Next(new(drafts.UnionBy(set.Manifests.Manifests, manifest => manifest.Path)), set.Configuration);

    private bool Write(Manifest original, SourceText text)
    {
        string? obstacle;
        try
        {
            obstacle = ReplaceAsync(original, text).GetAwaiter().GetResult();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            obstacle = fault.Message;
        }
        if (obstacle is not null)
            terminal.Warn($"{terminal.Shown(original.Path)} was not fixed. {obstacle}");
        return obstacle is null;
    }

    /// <summary>Replaces the file's content. Returns null on success, or the reason why the file was skipped.</summary>
    private static async Task<string?> ReplaceAsync(Manifest original, SourceText text)
    {
        // Write to the target of a symbolic link, so that the link is preserved.
        var file = new FileInfo(File.ResolveLinkTarget(original.Path, returnFinalTarget: true)?.FullName ?? original.Path);
        if (file.IsReadOnly)
            return "It is read-only.";
        using var writer = await FileWriter.AcquireAsync(file.FullName, CancellationToken.None);
        var (onDisk, encoding, _) = TextDecoder.Decode(await File.ReadAllBytesAsync(file.FullName));
        if (onDisk.Content != original.Text.Content)
            return "It changed while it was being checked.";
        await writer.ReplaceAsync([.. encoding.Preamble, .. encoding.GetBytes(text.Content)], CancellationToken.None);
        return null;
    }
}
