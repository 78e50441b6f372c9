using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Sources;

namespace ContextEngine.Analysis.Tests;

/// <summary>Gives the rules a fixture's configuration and source files, through the workspace's own readers but without the disk.</summary>
internal static class FixtureSources
{
    public static string Root { get; } = Path.GetFullPath("/context-engine-fixture");

    /// <summary>The options with the fixture's sources and inputs added. A fixture that has only manifests has no sources.</summary>
    public static AnalysisOptions Options(this Fixture fixture, AnalysisOptions options = null)
    {
        options ??= AnalysisOptions.Default;
        if (fixture.Files.Count == fixture.Set.Manifests.Length)
            return options;
        var disk = new SourceDisk();
        foreach (var (name, text) in fixture.Files)
            disk.Buffers[Path.GetFullPath(name, Root)] = new(text);
        var path = Path.Join(Root, Configuration.FileName);
        if (!disk.Buffers.TryGetValue(path, out var written))
            return options with { Sources = new(Root, new SourceCache(disk), SourceSettings.None, null) };
        var configuration = ConfigurationReader.Read(path, written);
        Assert.Empty(configuration.Errors);
        return options with
        {
            Inputs = options.Inputs.Union(configuration.AnalysisOptions.Inputs).ToHashSet(),
            Sources = configuration.SourcesWith(new SourceCache(disk)),
        };
    }

    /// <summary>The diagnostics of the configuration and the source files.</summary>
    public static IEnumerable<Diagnostic> InOtherFiles(this SetAnalysis analysis) =>
        analysis.SourceDiagnostics.Concat(new ConfigurationCheck(analysis.Options, [analysis.Set]).Run()).Distinct();

    /// <summary>The name in the fixture of a diagnostic's file.</summary>
    public static string FileNameOf(SourceLocation location) =>
        Path.IsPathRooted(location.Path) ? Path.GetRelativePath(Root, location.Path).Replace('\\', '/') : location.Path;

    public static SourceText TextOf(this Fixture fixture, string fileName) => new(fixture.Files[fileName]);
}
