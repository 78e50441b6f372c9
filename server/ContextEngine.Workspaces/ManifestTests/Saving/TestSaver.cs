using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Code;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;
using ContextEngine.Workspaces.Evaluation;

namespace ContextEngine.Workspaces.ManifestTests.Saving;

/// <summary>An evaluation cannot be saved as a test.</summary>
internal sealed class SaveTestException(string message, string? help) : Exception(message)
{
    public string? Help { get; } = help;
}

/// <summary>A test file's whole text after a test was added, and that test.</summary>
internal sealed record SavedTest(string Text, string Name, int Line);

/// <summary>Turns a recorded <c>get</c> into a test at the end of a file. It runs the test, and returns it only if it passes.</summary>
internal sealed class TestSaver
{
    private readonly Snapshot _snapshot;
    private readonly WorkspaceSet _set;
    private readonly WorkspaceTest _existing;

    /// <exception cref="SaveTestException">The file cannot take a test of this set.</exception>
    public TestSaver(Snapshot snapshot, WorkspaceSet set, string path)
    {
        (_snapshot, _set) = (snapshot, set);
        var name = Path.GetFileName(path);
        // The set may have been loaded apart from the snapshot.
        var own = ConfigurationOf(set);
        var configuration = Array.Find(snapshot.Configurations, each => each.Path == own.Path) ?? own;
        if (!FolderListing.IsTestFile(path))
            throw new SaveTestException($"{name} is not the name of a test file.", "End it in .test.yml.");
        if (new ConfigurationCache().FindNearest(FolderTree.FolderOf(path))?.Path != configuration.Path)
            throw new SaveTestException(
                $"{name} would not belong to the configuration of these manifests.",
                $"Put it under the folder of their {Configuration.FileName}."
            );
        _existing = new(new(path, snapshot.Buffers.GetValueOrDefault(path)?.Text), configuration);
        if (_existing.File.IsForeign)
            throw new SaveTestException($"{name} belongs to another tool.", "Choose another file.");
        if (_existing.ErrorsIn(snapshot) is [var error, ..])
            throw new SaveTestException($"{name}:{error.Location.Start.Line + 1}: {error.Message}", error.Help);
        if ((_existing.File.Tests.Count > 0 || _existing.File.Manifests is not null) && _existing.SetIn(snapshot)?.Path != set.Path)
            throw new SaveTestException($"{name} tests another manifest set.", "Choose another file.");
        if (Tests?.Value is YamlSequence { IsFlow: true, Items.Length: > 0 } || _existing.File.Syntax.Root.IsFlow)
            throw new SaveTestException($"The tests of {name} are written in brackets.", "Start each with `-`, or choose another file.");
    }

    private YamlEntry? Tests =>
        _existing.File.Syntax.Root.Entries.Where(entry => entry.Name == "tests").Cast<YamlEntry?>().FirstOrDefault();

    /// <exception cref="SaveTestException">The set has no configuration.</exception>
    public static Configuration ConfigurationOf(WorkspaceSet set) =>
        set.Configuration
        ?? throw new SaveTestException(
            $"Tests need a {Configuration.FileName}, and these manifests have none.",
            "Run `context-engine init` to create one."
        );

    /// <param name="recording">What the evaluation read.</param>
    /// <param name="live">Its result.</param>
    /// <param name="mask">Masks the secrets that it has seen.</param>
    /// <param name="cancellation">Cancels the test's runs.</param>
    /// <exception cref="SaveTestException">No test gives the same result.</exception>
    public async Task<SavedTest> SaveAsync(
        Recording recording,
        EvaluationResult live,
        Func<Value, Value> mask,
        CancellationToken cancellation = default
    )
    {
        if (
            live.Error is
            {
                Exception: null
                    or { Kind: StateErrorKind.KeyNotFound or StateErrorKind.ManifestLoadFailed }
                    or { Cause: StateErrorCause.ClientNotConfigured }
            } error
        )
            throw new SaveTestException($"No test was saved. {error.Reason}", error.Help);
        var name = Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(number => number == 1 ? live.Key : $"{live.Key} ({number})")
            .First(candidate => !_existing.File.Tests.Exists(test => test.Name == candidate));
        using var runner = new TestRunner(_snapshot);
        string? reason = null;
        foreach (var form in Enum.GetValues<StandInForm>())
        {
            var standIns = new StandIns(value => mask(recording.Masker.Show(value)), form);
            var test = SetupOf(recording, live, standIns, name);
            OrderedDictionary<string, Value> step = new() { ["get"] = live.Key };
            if (live.Error is not null)
                step["error"] = live.Error.Kind;

            var (_, run, failure) = await TryAsync();
            if (failure is null && AreEqual(live.Value, run!))
            {
                AddExpectations(step, run!, live, standIns);
                (var saved, _, failure) = await TryAsync();
                if (failure is null)
                    return saved;
            }
            reason ??= failure?.Message;

            async Task<(SavedTest Saved, TestRun? Run, TestFailure? Failure)> TryAsync()
            {
                test["steps"] = Value.List([Value.Map(step)]);
                var text = Insert(Value.Map(test), live.Profile);
                var source = _existing with { Source = new(_existing.Path, text) };
                if (source.ErrorsIn(_snapshot) is [var invalid, ..])
                    throw new SaveTestException($"No test was saved. {invalid.Message}", invalid.Help);
                var added = source.File.Tests[^1];
                var (tried, failed) = await runner.RunAsync(source, runner.SetOf(source), added, cancellation);
                return (new(text.Content, name, text.LineOf(added.Span.Start) + 1), tried, failed);
            }
        }
        throw new SaveTestException(
            $"No test was saved, because it would not give the same result. {reason}".TrimEnd(),
            "The result may depend on the exact value of a secret. Write this test with made-up values."
        );
    }

    private static bool AreEqual(Value? live, TestRun run) =>
        live is null || run.Value is null
            ? live == run.Value
            : run.Mask(run.Value) is var masked && ValueMatch.Matches(live, masked, masked);

    private static void AddExpectations(OrderedDictionary<string, Value> step, TestRun run, EvaluationResult live, StandIns standIns)
    {
        if (run.Value is { } value)
            step["value"] = standIns.Expect(value, run.Mask(value));
        else if (run.Error is null)
            step["miss"] = true;
        else if (run.Error.Cause is { } cause && cause == live.Error!.Exception!.Cause)
            step["cause"] = cause.ToString();
        string[] remote = ["Db", "HTTP"];
        var calls = Value.Map(
            remote.Where(client => run.CallsTo(client) > 0).Select(client => KeyValuePair.Create(client, (Value)run.CallsTo(client)))
        );
        if (calls.Fields.Count > 0)
            step["calls"] = calls;
    }

    private OrderedDictionary<string, Value> SetupOf(Recording recording, EvaluationResult live, StandIns standIns, string name)
    {
        OrderedDictionary<string, Value> inputs = [],
            given = [],
            test = new() { ["name"] = name };
        var used = live.Trace.Where(step => step.Action == TraceActions.Input).Select(step => _set.Manifests.Find(step.Key).Key).ToList();
        foreach (var (path, value) in recording.Inputs)
        {
            if (_set.Manifests.Find(path).Key is { } key && used.Exists(other => other is not null && key.Contains(other)))
                inputs[path] = standIns.Replace(recording.Masker.Mark(value, key));
        }
        foreach (var section in recording.Entries.GroupBy(entry => entry.Section))
        {
            given[section.Key] = Value.Map(
                section.Select(entry =>
                    KeyValuePair.Create(
                        (section.Key is "loads" or "env" ? entry.Name : standIns.Replace(entry.Name)).Text!,
                        standIns.Replace(entry.Value)
                    )
                )
            );
        }
        if (recording.Down.Count > 0)
            given["down"] = Value.List(recording.Down.Select(down => (Value)down));
        if (inputs.Count > 0)
            test["inputs"] = Value.Map(inputs);
        if (given.Count > 0)
            test["given"] = Value.Map(given);
        return test;
    }

    private SourceText Insert(Value test, string? profile)
    {
        var (file, text) = (_existing.File, _existing.File.Syntax.Text);
        var item = TestText.Item(test, isBlock: true);
        if (Tests is { Value: YamlSequence { Items: [_, ..] } list } entry)
        {
            var dashLine = text[text.LineSpan(text.LineOf(text.Content.LastIndexOf('-', list.Span.Start)))];
            var indent = new string(' ', dashLine.Length - dashLine.TrimStart(' ').Length);
            var end = text.LineSpan(text.LineOf(entry.End - 1)).End;
            return text.Replace(new(end, end), text.NewLine + string.Concat(item.Select(line => text.NewLine + indent + line)));
        }
        List<string> lines = [];
        if (!Array.Exists(file.Syntax.Root.Entries, field => field.Name == "version"))
            lines.Add($"version: {TestFile.Version}");
        // The test has all that it read from the profile, but a file must name one if there is no default.
        if (file.Profile is null && profile is not null && profile != _existing.Configuration.DefaultProfile?.Name)
            lines.Add($"profile: {TestText.Scalar(profile)}");
        if (file.Manifests is null && KeyUseIndex.SetsOf(_snapshot, _existing.Configuration).Length > 1)
            lines.Add($"manifests: {TestText.Scalar(_existing.NameOf(_set))}");
        var added = string.Join(text.NewLine, [.. lines, "tests:", .. item.Select(line => $"  {line}")]);
        if (Tests is { } empty)
            return text.Replace(empty.Span, added);
        return new($"{text.Content}{(text.Content is [] or [.., '\n' or '\r'] ? "" : text.NewLine)}{added}{text.NewLine}");
    }
}
