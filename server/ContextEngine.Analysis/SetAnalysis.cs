using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Graph;
using ContextEngine.Analysis.Rules;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis;

/// <summary>The diagnostics of one set. It is immutable, and keeps no reference to the previous analysis.</summary>
internal sealed class SetAnalysis
{
    private const int MinFilesPerThread = 100;

    private readonly SetGraph _graph;
    private readonly StoreKeyIndex _storeKeys;
    private readonly CheckedFile[] _files;

    private SetAnalysis(SetCheck check, CheckedFile[] files)
    {
        Options = check.Options;
        _graph = check.Graph;
        _storeKeys = check.StoreKeys;
        _files = files;
        Graph = new(check.Summaries);
    }

    public ManifestSet Set => _graph.Set;

    public AnalysisOptions Options { get; }

    public DependencyGraph Graph { get; }

    /// <summary>The number of files that the rules ran on. The other files kept their previous diagnostics.</summary>
    public int FilesChecked { get; private init; }

    /// <summary>The diagnostics of the source files that the rules could not use.</summary>
    public Diagnostic[] SourceDiagnostics => field ??= FindSourceDiagnostics();

    /// <summary>Checks a set. Given a previous analysis, it checks only what changed and what depends on the change.</summary>
    public static SetAnalysis Of(
        ManifestSet set,
        AnalysisOptions options,
        SetAnalysis? previous = null,
        CancellationToken cancellation = default
    )
    {
        var edited = previous is not null && previous.Options == options ? EditedFiles(previous.Set, set) : null;
        if (edited is null)
            return CheckAll(set, options, previous, cancellation);
        return edited.Count == 0 && previous!.Set == set ? previous : previous!.CheckAfterEdit(edited, set, cancellation);
    }

    /// <summary>
    /// The diagnostics of the file with the manifest's file name, in text order. If they are unchanged, this is the same array instance as
    /// in the previous analysis.
    /// </summary>
    public Diagnostic[] DiagnosticsOf(Manifest manifest) => _graph.FileNamed(manifest.FileName) is { } file ? _files[file].Diagnostics : [];

    /// <summary>The diagnostics of the file with this index in <see cref="ManifestSet.Manifests"/>.</summary>
    public Diagnostic[] DiagnosticsAt(int file) => _files[file].Diagnostics;

    private Diagnostic[] FindSourceDiagnostics()
    {
        List<Diagnostic> found = [];
        foreach (var file in _files)
        {
            foreach (var error in file.SourceErrors)
            {
                if (InvalidSourceRule.DiagnosticOf(error, Options) is { } diagnostic && !found.Contains(diagnostic))
                    found.Add(diagnostic);
            }
        }
        return [.. found];
    }

    // Returns null if files were added or removed, which can change the meaning of any path.
    private static List<int>? EditedFiles(ManifestSet before, ManifestSet after)
    {
        if (before.Manifests.Length != after.Manifests.Length)
            return null;
        var edited = new List<int>();
        for (var file = 0; file < after.Manifests.Length; file++)
        {
            if (before.Manifests[file] == after.Manifests[file])
                continue;
            if (before.Manifests[file].FileName != after.Manifests[file].FileName)
                return null;
            edited.Add(file);
        }
        return edited;
    }

    private static SetAnalysis CheckAll(ManifestSet set, AnalysisOptions options, SetAnalysis? previous, CancellationToken cancellation)
    {
        var check = new SetCheck(new(set), StoreKeyIndex.Of(set), options, cancellation);
        var files = new CheckedFile[set.Manifests.Length];
        var threads = Math.Min(files.Length / MinFilesPerThread, Environment.ProcessorCount);
        var taken = -1;
        if (threads <= 1)
            CheckRemaining(check);
        else
            Parallel.For(0, threads, new ParallelOptions { CancellationToken = cancellation }, thread =>
                CheckRemaining(thread == 0 ? check : new(check.Graph.ForAnotherThread(), check.StoreKeys, options, cancellation))
            );
        return new(check, files) { FilesChecked = files.Length };

        void CheckRemaining(SetCheck own)
        {
            while (Interlocked.Increment(ref taken) is var file && file < files.Length)
                files[file] = own.Run(file, previous?.DiagnosticsOf(set.Manifests[file]), CleanSectionCache.Empty);
        }
    }

    private SetAnalysis CheckAfterEdit(List<int> edited, ManifestSet set, CancellationToken cancellation)
    {
        var dirty = new HashSet<int>(edited);
        var check = new SetCheck(_graph.AfterEdit(edited, set), _storeKeys.AfterEdit(edited, set, dirty), Options, cancellation);
        CheckedFile[] files = [.. _files];
        var isChecked = new bool[files.Length];
        var count = 0;
        while (dirty.Count > 0)
        {
            var wasRechecked = new bool[files.Length];
            foreach (var file in dirty)
            {
                files[file] = check.Run(file, files[file].Diagnostics, files[file].CleanSections);
                isChecked[file] = wasRechecked[file] = true;
            }
            count += dirty.Count;
            dirty.Clear();
            for (var file = 0; file < files.Length; file++)
            {
                if (!isChecked[file] && files[file].IsOutdatedBy(wasRechecked, check))
                    dirty.Add(file);
            }
        }
        return new(check, files) { FilesChecked = count };
    }
}
