using System.Runtime.ExceptionServices;
using ContextEngine.Analysis;
using ContextEngine.Cli.Shell;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces;

namespace ContextEngine.Cli.Checking;

/// <summary>A diagnostic with its file's display path, its manifest and its set. The manifest is null in any other file.</summary>
internal sealed record ReportEntry(Diagnostic Diagnostic, string File, Manifest? Manifest, WorkspaceSet Set)
{
    public string Level =>
        Diagnostic.Severity switch
        {
            Severity.Error => "error",
            Severity.Warning => "warning",
            _ => "info",
        };
}

/// <summary>The diagnostics of one <c>check</c> run, ordered by set, file and position.</summary>
internal sealed record CheckReport(int Files, int Sets, List<ReportEntry> Entries)
{
    /// <summary>The number of key uses that were checked in application code, or null if no code is linked.</summary>
    public int? CodeUses { get; init; }

    public static CheckReport Of(List<Selection> selections, Terminal terminal)
    {
        AnalyzeInParallel(selections);
        List<ReportEntry> entries = [];
        var files = 0;
        foreach (var (set, manifests) in selections)
        {
            files += manifests.Count;
            foreach (var manifest in manifests)
            {
                if (set.Analyze().DiagnosticsOf(manifest) is not { Length: > 0 } diagnostics)
                    continue;
                var file = terminal.DisplayPath(manifest.Path);
                foreach (var diagnostic in diagnostics)
                    entries.Add(new(diagnostic, file, manifest, set));
            }
        }
        if (selections.Count > 0)
            entries.AddRange(InOtherFiles(selections, terminal));
        return new(files, selections.Count, entries);
    }

    public int Count(Severity severity) => Entries.FindAll(entry => entry.Diagnostic.Severity == severity).Count;

    /// <summary>The summary line, such as <c>Checked 3 files: 1 error, 2 warnings.</c></summary>
    public string Summary()
    {
        List<string> counts = [];
        if (Count(Severity.Error) is > 0 and var errors)
            counts.Add(Phrases.Count(errors, "error"));
        if (Count(Severity.Warning) is > 0 and var warnings)
            counts.Add(Phrases.Count(warnings, "warning"));
        if (Count(Severity.Info) is > 0 and var notes)
            counts.Add(Phrases.Count(notes, "note"));
        var sets = Sets > 1 ? $" in {Phrases.Count(Sets, "set")}" : "";
        List<string> subjects = Files > 0 || CodeUses is null ? [$"{Phrases.Count(Files, "file")}{sets}"] : [];
        if (CodeUses is { } uses)
            subjects.Add($"{Phrases.Count(uses, "key use")} in code");
        return $"Checked {string.Join(" and ", subjects)}: {(counts.Count == 0 ? "no problems" : string.Join(", ", counts))}.";
    }

    private static IEnumerable<ReportEntry> InOtherFiles(List<Selection> selections, Terminal terminal)
    {
        var (snapshot, sets) = (selections[0].Snapshot, selections.ConvertAll(selection => selection.Set));
        var used = sets.Select(set => set.Configuration).ToHashSet();
        var configurations = Array.FindAll(snapshot.ConfigurationScopes, scope => used.Contains(scope.Configuration));
        return OtherDiagnostics
            .Of(configurations, snapshot.Sets, sets, CancellationToken.None)
            .OrderBy(file => file.Key, StringComparer.Ordinal)
            .SelectMany(
                file => file.Value,
                (file, diagnostic) => new ReportEntry(diagnostic, terminal.DisplayPath(file.Key), null, sets[0])
            );
    }

    private static void AnalyzeInParallel(List<Selection> selections)
    {
        try
        {
            Parallel.ForEach(selections, selection => selection.Set.Analyze());
        }
        catch (AggregateException exception)
        {
            // Runner chooses its message by the type of the original exception.
            ExceptionDispatchInfo.Throw(exception.InnerExceptions[0]);
        }
    }
}
