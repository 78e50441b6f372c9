using ContextEngine.Analysis;
using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces;

/// <summary>A configuration with its sources, and whether every set that uses it is loaded.</summary>
internal sealed record ConfigurationScope(Configuration Configuration, SetSources Sources, bool HasAllSets);

/// <summary>Collects the diagnostics of the files that are not manifests: configurations, and source files that cannot be used.</summary>
internal static class OtherDiagnostics
{
    /// <param name="configurations">The configurations to check.</param>
    /// <param name="sets">Every loaded set.</param>
    /// <param name="checkedSets">The sets whose source files to report on. They are analyzed if they have not been yet.</param>
    /// <param name="cancellation">Cancels the analysis.</param>
    public static Dictionary<string, Diagnostic[]> Of(
        IEnumerable<ConfigurationScope> configurations,
        IEnumerable<WorkspaceSet> sets,
        IEnumerable<WorkspaceSet> checkedSets,
        CancellationToken cancellation
    )
    {
        List<Diagnostic> found = [];
        foreach (var set in checkedSets)
            found.AddRange(set.Analyze(cancellation).SourceDiagnostics);
        ILookup<Configuration?, ManifestSet>? users = null;
        foreach (var (configuration, sources, hasAllSets) in configurations)
        {
            if (configuration.Errors.Count > 0)
            {
                found.AddRange(configuration.Diagnostics);
                continue;
            }
            users ??= sets.ToLookup(set => set.Configuration, set => set.Manifests);
            var options = configuration.AnalysisOptions with { Sources = sources };
            found.AddRange(new ConfigurationCheck(options, hasAllSets ? [.. users[configuration]] : null).Run());
        }

        Dictionary<string, Diagnostic[]> byPath = new(CanonicalPath.Comparer);
        if (found.Count == 0)
            return byPath;
        foreach (var file in found.Distinct().GroupBy(diagnostic => diagnostic.Location.Path, CanonicalPath.Comparer))
            byPath[file.Key] = [.. file.OrderBy(diagnostic => diagnostic.Span.Start).Take(FileCheck.MaxDiagnostics)];
        return byPath;
    }
}
