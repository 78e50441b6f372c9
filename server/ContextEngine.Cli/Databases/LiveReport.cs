using ContextEngine.Analysis.Checking;
using ContextEngine.Cli.Checking;
using ContextEngine.Cli.Shell;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces.Databases;

namespace ContextEngine.Cli.Databases;

/// <summary>Adds the diagnostics of <c>check --live</c> to a report.</summary>
internal static class LiveReport
{
    /// <summary>Returns false if a query could not be checked, for example because its server cannot be reached.</summary>
    public static bool AddTo(CheckReport report, List<Selection> selections, string? profile, Terminal terminal)
    {
        var (prepared, isComplete) = (0, true);
        foreach (var (set, manifests) in selections)
        {
            using var check = new LiveCheck(set, profile);
            foreach (var manifest in manifests)
            {
                foreach (var diagnostic in check.RunAsync(manifest, CancellationToken.None).GetAwaiter().GetResult())
                    Merge(report.Entries, new(diagnostic, terminal.DisplayPath(manifest.Path), manifest, set));
            }
            foreach (var (name, error) in check.Unreachable)
                terminal.Fail($"The queries on `{name}` were not checked. {error.Message}", error.Help);
            foreach (var (load, error) in check.Skipped)
                terminal.Fail($"The query of {MessageText.Code(load.DeclaredOn)} was not checked. {error.Message}", error.Help);
            prepared += check.Prepared;
            isComplete &= check.Unreachable.Count == 0 && check.Skipped.Count == 0;
        }
        terminal.Error.WriteLine($"The database was asked about {Phrases.Count(prepared, "load")}.");
        return isComplete;
    }

    private static void Merge(List<ReportEntry> entries, ReportEntry live)
    {
        var found = live.Diagnostic;
        var same = entries.FindIndex(entry =>
            entry.Manifest == live.Manifest && entry.Diagnostic.Code == found.Code && found.Span.Contains(entry.Diagnostic.Span)
        );

        // Where the offline check found the same thing, it has the better suggestion, but the server decides the severity.
        if (same >= 0)
            entries[same] = entries[same] with { Diagnostic = entries[same].Diagnostic with { Severity = found.Severity } };
        else
            entries.Insert(IndexFor(entries, live), live);
    }

    /// <summary>The index that keeps the entries of a manifest together and in text order.</summary>
    private static int IndexFor(List<ReportEntry> entries, ReportEntry added)
    {
        var next = entries.FindIndex(entry =>
            entry.Manifest == added.Manifest && entry.Diagnostic.Span.Start > added.Diagnostic.Span.Start
        );
        if (next >= 0)
            return next;
        var last = entries.FindLastIndex(entry => entry.Manifest == added.Manifest);
        return last >= 0 ? last + 1 : entries.Count;
    }
}
