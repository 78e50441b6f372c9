using ContextEngine.Cli.Shell;
using ContextEngine.Generators;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;
using ContextEngine.Workspaces.ManifestTests;

namespace ContextEngine.Cli.ManifestTests;

/// <summary>Finds the tests under a path, runs them and reports the results.</summary>
internal sealed class TestCommandRun(Terminal terminal)
{
    public string? Filter { get; init; }

    public required string Format { get; init; }

    public bool ShowsCoverage { get; init; }

    public string? LcovFile { get; init; }

    /// <summary>Loads a path together with all sets of its configuration, which may be outside it.</summary>
    public static Snapshot Load(Terminal terminal, string path)
    {
        var workspace = new Workspace(terminal.Paths);
        var isFolder = Directory.Exists(path);
        if (isFolder)
            workspace.AddFolder(path);
        else if (File.Exists(path))
            workspace.AddFile(path);
        if (new ConfigurationCache().FindNearest(isFolder ? path : FolderTree.FolderOf(path)) is { } configuration)
            workspace.AddFolder(configuration.Folder);
        return workspace.Index();
    }

    public int Run(string argument)
    {
        var path = terminal.Resolve(argument);
        if (!Path.Exists(path) || !(Directory.Exists(path) || FolderListing.IsTestFile(path)))
            throw new UsageException(
                $"{argument} {(Path.Exists(path) ? "is not a test file" : "does not exist")}.",
                "Pass a folder, or a *.test.yml file."
            );
        var snapshot = Load(terminal, path);
        var files = Array.FindAll(snapshot.Tests, test => CanonicalPath.IsWithin(test.Path, path));
        if (files.Select(test => test.Configuration).Distinct().Where(each => each.Errors.Count > 0).ToList() is [_, ..] invalid)
            throw new ConfigurationException(invalid);
        foreach (var foreign in files.Where(test => test.File.IsForeign))
            terminal.Warn($"{terminal.DisplayPath(foreign.Path)} has no manifest tests, so it was skipped.");

        var coverage = ShowsCoverage || LcovFile is not null ? new Coverage() : null;
        using var runner = new TestRunner(snapshot, coverage);
        List<TestResult> results = [.. files.SelectMany(file => runner.RunAsync(file, IsSelected).GetAwaiter().GetResult())];
        if (results.Count == 0)
            throw NoTests(snapshot, argument, files.Sum(test => test.File.Tests.Count));
        Report(results, coverage);
        return results.Exists(result => result.Failure is not null) ? ExitStatus.Failed : ExitStatus.Success;
    }

    private bool IsSelected(TestCase test) => test.Name.Contains(Filter ?? "", StringComparison.OrdinalIgnoreCase);

    private UsageException NoTests(Snapshot snapshot, string argument, int unselected) =>
        unselected > 0
            ? new($"No test's name contains `{Filter}`.", "Shorten the text, or leave out `--filter`.")
            : new(
                $"No tests were found in {(argument == "." ? "the working folder" : argument)}.",
                snapshot.Configurations.Length == 0
                    ? $"Tests are in *.test.yml files under the folder of a {Configuration.FileName}. Run `context-engine init` to create one."
                    : "Write a *.test.yml file, or run `context-engine eval KEY --save-test tests/NAME.test.yml`."
            );

    private void Report(List<TestResult> results, Coverage? coverage)
    {
        if (Format == "json")
            terminal.Out.WriteJson(writer =>
                new TestJson(writer, path => (terminal.DisplayPath(path), null)).Write(results, ShowsCoverage ? coverage : null)
            );
        else if (Format == "junit")
            JUnitReport.Write(terminal, results);
        else
            new TestTextReport(terminal, terminal.Out, terminal.OutStyle).Write(results);

        if (ShowsCoverage && Format != "json")
            CoverageReport.WriteText(terminal, Format == "text" ? terminal.Out : terminal.Error, coverage!);
        terminal.Out.Flush();
        if (LcovFile is not null)
            CoverageReport.WriteLcov(terminal, terminal.Resolve(LcovFile), coverage!);
    }
}
