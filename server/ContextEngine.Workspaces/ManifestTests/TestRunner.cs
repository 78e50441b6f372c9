using System.Diagnostics;
using ContextEngine.Clients;
using ContextEngine.Manifests.Compile;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Workspaces.ManifestTests;

/// <summary>Runs the test files of a snapshot, one test after another. Tests share only what they cannot change.</summary>
internal sealed class TestRunner(Snapshot snapshot, Coverage? coverage = null) : IDisposable
{
    private readonly ScriptDatabases _databases = new();
    private readonly Dictionary<(Configuration, string?), ResolvedProfile> _profiles = [];

    /// <summary>Runs the selected tests of a file. If the file has errors, there is one result for each of those instead.</summary>
    public async Task<List<TestResult>> RunAsync(
        WorkspaceTest source,
        Func<TestCase, bool> isSelected,
        CancellationToken cancellation = default
    )
    {
        var file = source.File;
        var errors = source.Configuration.Errors.Count > 0 ? source.Configuration.Diagnostics : source.ErrorsIn(snapshot);
        List<TestResult> results =
        [
            .. errors.Select(error => new TestResult(
                null,
                file.LocationOf(default),
                default,
                new(error.Location, error.Message, error.Help)
            )),
        ];
        if (results.Count > 0 || file.Tests.Count == 0)
            return results;
        var set = SetOf(source);
        coverage?.Include(set);
        foreach (var test in file.Tests.Where(isSelected))
        {
            cancellation.ThrowIfCancellationRequested();
            var started = Stopwatch.GetTimestamp();
            var (_, failure) = await RunAsync(source, set, test, cancellation);
            results.Add(new(test.Name, file.LocationOf(test.NameSpan), Stopwatch.GetElapsedTime(started), failure));
        }
        return results;
    }

    /// <summary>Runs one test of a file without errors. The run is null if the test could not start.</summary>
    public async Task<(TestRun? Run, TestFailure? Failure)> RunAsync(
        WorkspaceTest source,
        ManifestSet set,
        TestCase test,
        CancellationToken cancellation
    )
    {
        try
        {
            var run = new TestRun(source.File, set, ProfileOf(source, test), _databases, coverage);
            return (run, await run.RunAsync(test, cancellation));
        }
        catch (ConfigurationException invalid)
        {
            return (null, new(source.File.LocationOf(test.NameSpan), invalid.Message, invalid.Help));
        }
    }

    /// <summary>The manifests under test, with the files of defaults that the tests name.</summary>
    public ManifestSet SetOf(WorkspaceTest source)
    {
        var found = source.SetIn(snapshot)!;
        var set = found.Manifests;
        foreach (var name in source.File.Uses.Select(use => use.Path.Split('.')[0]).Distinct())
        {
            if (WorkspaceTest.FileOfDefaults(found, name) is not { } path)
                continue;
            var text = snapshot.Buffers.GetValueOrDefault(path)?.Text;
            var syntax = text is null ? SyntaxTree.Parse(ReadOrEmpty(path)) : SyntaxTree.Parse(text);
            if (ManifestCompiler.Compile(path, syntax) is { Dialect.KeysStartWithFileName: true } manifest)
                set = set.With(manifest);
        }
        return set;
    }

    public void Dispose() => _databases.Dispose();

    // The test then fails, because the key is not declared.
    private static byte[] ReadOrEmpty(string path)
    {
        try
        {
            return LocalFile.Read(path, "The file") ?? [];
        }
        catch (ClientException)
        {
            return [];
        }
    }

    private ResolvedProfile ProfileOf(WorkspaceTest source, TestCase test)
    {
        var (configuration, name) = (source.Configuration, source.File.Profile?.Value);
        // The test's variables take the place of the process's, so the profile may depend on them.
        var variables = test
            .Given.Stores.Where(given => given is { Client: ClientKind.Env, Entry.Value.Text: not null })
            .ToDictionary(given => given.Entry.Name, given => given.Entry.Value.Text!);
        if (variables.Count > 0)
            return ProfileResolver.ResolveForTest(configuration, name, variables);
        return _profiles.GetValueOrDefault((configuration, name))
            ?? (_profiles[(configuration, name)] = ProfileResolver.ResolveForTest(configuration, name, variables));
    }
}
