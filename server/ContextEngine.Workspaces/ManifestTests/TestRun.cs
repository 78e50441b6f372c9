using ContextEngine.Analysis;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;
using ContextEngine.Runtime.Tracing;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Evaluation;

namespace ContextEngine.Workspaces.ManifestTests;

/// <summary>Runs the steps of one test on the real engine, up to the first that fails.</summary>
internal sealed class TestRun(TestFile file, ManifestSet set, ResolvedProfile profile, ScriptDatabases databases, Coverage? coverage)
{
    // Only a SQLite query can be slow. The profile's timeout is meant for servers, and would make tests fail on a busy machine.
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(30);

    private readonly TestClients _clients = new(profile, databases);
    private readonly ManifestCatalog _catalog = new(set);
    private Dictionary<string, Value> _inputs = profile.Inputs;
    private State _state = null!;

    /// <summary>The last operation's value, with its secrets.</summary>
    public Value? Value { get; private set; }

    public StateException? Error { get; private set; }

    public IReadOnlyList<TraceStep> Trace { get; private set; } = [];

    public int CallsTo(string client) => Trace.Count(step => step.Client == client);

    public Value Mask(Value value) => _state.Mask(value);

    public async Task<TestFailure?> RunAsync(TestCase test, CancellationToken cancellation)
    {
        try
        {
            await ApplyAsync(test.Given);
            StartRequest(test.Inputs);
            foreach (var step in test.Steps)
                await RunAsync(step, cancellation);
            return null;
        }
        catch (TestFailedException failed)
        {
            return failed.Failure with { Trace = Trace };
        }
    }

    private static string Describe(string kind, string? cause) => cause is null ? $"error {kind}" : $"error {kind}: {cause}";

    private async Task RunAsync(TestStep step, CancellationToken cancellation)
    {
        switch (step)
        {
            case ResetStep reset:
                StartRequest(reset.Inputs);
                break;
            case AdvanceStep advance:
                _clients.Advance(advance.Seconds);
                break;
            case GivenStep given:
                await ApplyAsync(given.Given);
                break;
            case StoresStep stores:
                foreach (var (client, entry) in stores.Expected)
                    await CheckStoreAsync(client, entry);
                break;
            case OperationStep operation:
                await PerformAsync(operation.Request, cancellation);
                Check(operation);
                break;
        }
    }

    private void StartRequest(TestEntry[] inputs)
    {
        var given = inputs.ToDictionary(input => KeyAt(input.Name, input.Span).Path, input => input.Value);
        _inputs = Evaluator.InputsOf(_inputs, given);
        var options = new StateOptions
        {
            Inputs = _inputs,
            Trace = true,
            MaxConcurrency = 1,
            Timeout = Timeout,
        };
        _state = new(_catalog, _clients.ForNewRequest(), options);
    }

    private async Task ApplyAsync(Given given)
    {
        foreach (var (client, (name, value, span)) in given.Stores)
        {
            try
            {
                await _clients.PutAsync(client, name, value.Kind == ValueKind.Null ? null : value);
            }
            catch (ClientException invalid)
            {
                throw Fail(span, invalid.Message, invalid.Help);
            }
        }
        foreach (var (name, value, span) in given.Loads)
        {
            var load = LoadOf(name, span);
            var isRows = load.Client == ClientKind.Db && value.Kind == ValueKind.List && value.Items.All(row => row.Kind == ValueKind.Map);
            if (load.Client is ClientKind.Db or ClientKind.Env && value.Kind is not (ValueKind.Map or ValueKind.Null) && !isRows)
                throw Fail(
                    span,
                    $"The stub of `{name}` is not an object.",
                    "Give what the load returns before its map, by column or variable."
                );
            _clients.Loads[load] = value;
        }
        if (given.Down is not { } down)
            return;
        _clients.Down.Clear();
        _clients.Down.UnionWith(down.Select(DownOf));
    }

    private object DownOf(YamlScalar name)
    {
        if (TestFileReader.ClientNamed(name.Value) is { } client)
            return client.Kind;
        return name.Value.Contains('.') || set.Find(name.Value).Key is not null
            ? LoadOf(name.Value, name.Span)
            : throw Fail(name.Span, $"Unknown client `{name.Value}`.", FieldChecker.Suggest(name.Value, TestFileReader.ClientNames));
    }

    private Block LoadOf(string path, TextSpan span) =>
        KeyAt(path, span).Load is { IsComplete: true, Client: not ClientKind.State } load
            ? load
            : throw Fail(
                span,
                $"`{path}` has no load that calls a client.",
                "Name the key that declares the load, or pass this one in `inputs`."
            );

    private Key KeyAt(string path, TextSpan span)
    {
        var lookup = set.Find(path);
        if (lookup.Reached?.Manifest is { SyntaxErrors: [var error, ..] } broken)
            throw new TestFailedException(new(SourceLocation.In(broken, error.Span), error.Message, error.Help));
        return lookup.Key ?? throw Fail(span, $"Unknown key `{path}`.", Suggest(path) ?? "Write the key's full path.");
    }

    private string? Suggest(string path) => NearestName.DidYouMean(set.Keys.Select(key => key.Path), path);

    private async Task PerformAsync(EvaluationRequest request, CancellationToken cancellation)
    {
        try
        {
            (Value, Error) = (await EvaluationSession.PerformAsync(_state, request, cancellation), null);
        }
        catch (StateException error)
        {
            (Value, Error) = (null, error);
        }
        Trace = _state.TakeTrace();
        coverage?.Add(Trace);
    }

    private void Check(OperationStep step)
    {
        if (_clients.Unanswered?.Invoke(Mask) is var (message, help))
            throw Fail(step.Span, message, help);
        var isExpected = step switch
        {
            { Error: { } kind } => kind == Error?.Kind.ToString() && (step.Cause is null || step.Cause == Error.Cause?.ToString()),
            { IsMiss: true } => Error is null && Value is null,
            { Value: { } value } => Value is not null && ValueMatch.Matches(value, Value, Mask(Value)),
            _ => Error is null,
        };
        if (!isExpected)
            throw WrongResult(step);
        if (Array.TrueForAll(step.Calls, expected => CallsTo(expected.Client) == expected.Count))
            return;
        throw Differs(
            new(file.LocationOf(step.Span), $"`{step}` made another number of calls."),
            string.Join(", ", step.Calls.Select(expected => $"{expected.Client}: {expected.Count}")),
            string.Join(", ", step.Calls.Select(expected => $"{expected.Client}: {CallsTo(expected.Client)}"))
        );
    }

    private TestFailedException WrongResult(OperationStep step)
    {
        var key = step.Request.Operation == Operation.Get ? set.Find(step.Request.Key).Key : null;
        var expected = step switch
        {
            { Error: { } kind } => Describe(kind, step.Cause),
            { IsMiss: true } => "a miss",
            { Value: { } value } => Show(value, key, Value),
            _ => "no error",
        };
        var location = file.LocationOf(step.Span);
        if (Error is { } error)
        {
            var help = error.Kind == StateErrorKind.KeyNotFound ? Suggest(error.Key) ?? error.Help : error.Help;
            var where = error.Key == step.Request.Key ? "" : $" at `{error.Key}`";
            return Differs(
                new(location, $"`{step}` failed{where}. {error.Reason}", help),
                expected,
                Describe($"{error.Kind}", error.Cause?.ToString())
            );
        }
        var isUnstored = step.Request.Operation == Operation.Set && Value!.Text == "false";
        return Differs(
            new(location, $"`{step}` gave another result.", isUnstored ? "The key has no store, so nothing was written." : null),
            expected,
            Value is null ? "a miss" : TestFailure.Show(Mask(Value))
        );
    }

    private async Task CheckStoreAsync(ClientKind client, TestEntry expected)
    {
        const string Nothing = "no entry";
        Value? actual;
        try
        {
            actual = await _clients.PeekAsync(client, expected.Name);
        }
        catch (ClientException unreadable)
        {
            throw Fail(expected.Span, unreadable.Message, unreadable.Help);
        }
        var call = _clients.RecordCalls.GetValueOrDefault((client, expected.Name));
        var owner = call?.Key.Record?.Owner;
        actual = actual is null ? null : new Masker(reveal: false).Mark(actual, owner);
        var isAbsent = expected.Value.Kind == ValueKind.Null;
        if (actual is null ? isAbsent : !isAbsent && ValueMatch.Matches(expected.Value, actual, Mask(actual)))
            return;
        var name = Mask(call?.StoreKey ?? Secrets.MaskUrls(expected.Name)).Text;
        string[] used =
        [
            .. _clients
                .RecordCalls.Values.Where(other => other.Block.Client == client)
                .Take(5)
                .Select(other => $"`{Mask(other.StoreKey!).Text}`"),
        ];
        var help = call is null && used.Length > 0 ? $"The test has used {Phrases.List(used)}." : null;
        throw Differs(
            new(file.LocationOf(expected.Span), $"`{name}` in `{Given.SectionOf(client)}` has other contents.", help),
            isAbsent ? Nothing : Show(expected.Value, owner, actual),
            actual is null ? Nothing : TestFailure.Show(Mask(actual))
        );
    }

    /// <summary>Formats an expected value, masked wherever the key or the actual value has a secret.</summary>
    private string Show(Value expected, Key? key, Value? actual)
    {
        return TestFailure.Show(Mask(Like(new Masker(reveal: false).Mark(expected, key), actual)));

        static Value Like(Value value, Value? model) =>
            model?.InlineMask == Secrets.Mask
                ? value.WithMask(Secrets.Mask)
                : value.Select((name, part) => Like(part, name is null ? model?.Items.ElementAtOrDefault(0) : model?[name]));
    }

    private static TestFailedException Differs(TestFailure failure, string expected, string actual) =>
        new(
            failure with
            {
                Expected = expected,
                Actual = actual,
                Help = expected == actual ? "They differ in a secret, which is masked." : failure.Help,
            }
        );

    private TestFailedException Fail(TextSpan span, string message, string? help) => new(new(file.LocationOf(span), message, help));
}
