using ContextEngine.Cli.Checking;
using ContextEngine.Cli.Shell;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces.Databases;

namespace ContextEngine.Cli.Databases;

/// <summary>Adds the verdicts of <c>check --live</c> to a report.</summary>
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
                var file = terminal.DisplayPath(manifest.Path);
                foreach (var verdict in check.RunAsync(manifest, CancellationToken.None).GetAwaiter().GetResult())
                {
                    // Where the offline check found the same thing, it has the better suggestion, and the server has the last word on the severity.
                    var same = report.Entries.FindIndex(entry =>
                        entry.Manifest == manifest && entry.Diagnostic.Code == verdict.Code && verdict.Span.Contains(entry.Diagnostic.Span)
                    );
                    if (same >= 0)
                        report.Entries[same] = report.Entries[same] with
                        {
                            Diagnostic = report.Entries[same].Diagnostic with { Severity = verdict.Severity },
                        };
                    else
                    {
                        var before = report.Entries.FindIndex(entry =>
                            entry.Manifest == manifest && entry.Diagnostic.Span.Start > verdict.Span.Start
                        );
                        var after = report.Entries.FindLastIndex(entry => entry.Manifest == manifest);
                        report.Entries.Insert(
                            before >= 0 ? before
                                : after >= 0 ? after + 1
                                : report.Entries.Count,
                            new(verdict, file, manifest, set)
                        );
                    }
                }
            }
            foreach (var (name, error) in check.Unreachable)
                terminal.Fail($"The queries on `{name}` were not checked. {error.Message}", error.Help);
            prepared += check.Prepared;
            isComplete &= check.Unreachable.Count == 0;
        }
        terminal.Error.WriteLine($"The database was asked about {Phrases.Count(prepared, "load")}.");
        return isComplete;
    }
}
