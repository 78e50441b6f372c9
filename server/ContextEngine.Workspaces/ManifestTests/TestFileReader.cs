using ContextEngine.Analysis;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Evaluation;

namespace ContextEngine.Workspaces.ManifestTests;

/// <summary>Reads the syntax tree of a test file. docs/testing.md describes the format.</summary>
internal sealed class TestFileReader(TestFile file)
{
    private const string StepExample = "{ get: shop.user.name, value: Noor }";

    private static readonly string[] StepKinds = ["get", "set", "delete", "exists", "reset", "advance", "given", "stores"];
    private static readonly string[] Expectations = ["value", "error", "cause", "calls"];
    public static readonly string[] ClientNames =
    [
        .. Vocabulary.Clients.Where(client => client.Kind != ClientKind.State).Select(client => client.Name),
    ];

    private readonly TestFields _read = new(file);

    public static TestFile Read(string path, SyntaxTree syntax)
    {
        var file = new TestFile(path, syntax) { IsForeign = IsForeign(syntax.Root) };
        if (file.IsForeign)
            return file;
        file.Errors.AddRange(syntax.Errors.Select(error => file.ErrorAt(error.Span, error.Message, error.Help)));
        new TestFileReader(file).ReadRoot(syntax.Root);
        return file;
    }

    /// <summary>The client of that name, unless it makes no calls.</summary>
    public static ClientDefinition? ClientNamed(string name) =>
        Vocabulary.ClientNamed(name) is { Kind: not ClientKind.State } client ? client : null;

    // The test files of Prometheus and Helm have `tests` too.
    private static bool IsForeign(YamlMapping root) =>
        Array.Exists(root.Entries, entry => entry.Name is "rule_files" or "suite")
        || (
            Array.Exists(root.Entries, entry => entry.Name != "version")
            && !Array.Exists(root.Entries, entry => NearestName.Among(["tests", "steps", "profile", "manifests"], entry.Name) is not null)
        );

    private void ReadRoot(YamlMapping root)
    {
        var version = Array.Find(root.Entries, entry => entry.Name == "version").Value;
        if (_read.Number(version, "version", 1) is > TestFile.Version and var newer)
        {
            _read.Report(
                version.Span,
                $"The file has version {newer}, and this release reads version {TestFile.Version}.",
                "Update Context Engine."
            );
            return;
        }
        var fields = _read.Fields(root.Entries, "a test file", ["version", "profile", "manifests", "tests"]);
        file.Profile = _read.Text(fields.GetValueOrDefault("profile"), "profile", "local");
        file.Manifests = _read.Text(fields.GetValueOrDefault("manifests"), "manifests", "manifests/shop");
        var tests = _read.Items(fields.GetValueOrDefault("tests"), "tests", "tests: [{ name: …, steps: […] }]");
        if (tests.Length > TestFile.MaxTests)
            _read.Report(tests[TestFile.MaxTests].Span, $"The file has more than {TestFile.MaxTests} tests.", "Split it.");
        HashSet<string> names = [];
        foreach (var test in tests.Take(TestFile.MaxTests).Select(ReadTest).OfType<TestCase>())
        {
            if (names.Add(test.Name))
                file.Tests.Add(test);
            else
                _read.Report(test.NameSpan, "Another test in this file has the same name.", "Rename one of them.");
        }
        file.Objects = [.. _read.Objects];
        file.Uses = [.. _read.Uses.DistinctBy(use => use.Start).OrderBy(use => use.Start)];
    }

    private TestCase? ReadTest(YamlNode node)
    {
        var errors = file.Errors.Count;
        var fields = _read.Fields(_read.Entries(node, "A test", "{ name: …, steps: […] }"), "a test", ["name", "inputs", "given", "steps"]);
        var name = _read.Text(fields.GetValueOrDefault("name"), "name", "the cache is used");
        var inputs = _read.ByKey(fields.GetValueOrDefault("inputs"), "inputs");
        var given = ReadGiven(fields.GetValueOrDefault("given"));
        var steps = _read.Items(fields.GetValueOrDefault("steps"), "steps", $"steps: [{StepExample}]");
        if (steps.Length > TestFile.MaxSteps)
            _read.Report(steps[TestFile.MaxSteps].Span, $"The test has more than {TestFile.MaxSteps} steps.", "Split it.");
        TestStep[] read = [.. steps.Take(TestFile.MaxSteps).Select(ReadStep).OfType<TestStep>()];
        if (file.Errors.Count == errors && name is null)
            _read.Report(node.Span, "The test has no `name`.", "Add one that says what it shows.");
        else if (file.Errors.Count == errors && !Array.Exists(read, step => step is OperationStep or StoresStep))
            _read.Report(name!.Span, "The test has no step that can fail.", $"Add one to `steps`, like `{StepExample}`.");
        return name is null ? null : new(name.Value, name.Span, node.Span, inputs, given, read);
    }

    private Given ReadGiven(YamlNode? node)
    {
        if (node is null)
            return Given.Nothing;
        string[] known = [.. Given.Sections.Select(section => section.Name), "loads", "down"];
        var fields = _read.Fields(_read.Entries(node, "`given`", "given: { down: [Db] }"), "`given`", known);
        var down = fields.TryGetValue("down", out var list) ? _read.Items(list, "down", "down: [Db]").Select(ReadDown) : null;
        return new(ReadStores(fields), _read.ByKey(fields.GetValueOrDefault("loads"), "loads"), down?.OfType<YamlScalar>().ToArray());
    }

    private YamlScalar? ReadDown(YamlNode node)
    {
        var name = _read.Text(node, "down", "[Db]");
        // Anything else is a client, or more likely a misspelled one than a key.
        if (name is not null && ClientNamed(name.Value) is null && (name.Value.Contains('.') || !char.IsUpper(name.Value[0])))
            _read.AddUse(name);
        return name;
    }

    private StoreEntry[] ReadStores(Dictionary<string, YamlNode> fields)
    {
        List<StoreEntry> stores = [];
        foreach (var (name, client) in Given.Sections)
        {
            foreach (var entry in _read.Entries(fields.GetValueOrDefault(name), $"`{name}`", $"{name}: {{ name: value }}"))
            {
                var value = TestFields.ValueOf(entry.Value);
                _read.AddObject(null, entry.Value);
                // A variable is text, so 007 and 1.10 stay as they are written.
                if (client == ClientKind.Env && !entry.Value.IsNull)
                    value = entry.Value is YamlScalar scalar ? scalar.Value : _read.Text(entry.Value, entry.Name, "\"[1, 2]\"")?.Value;
                stores.Add(new(client, new(entry.Name, value, entry.Key.Span)));
            }
        }
        return [.. stores];
    }

    private TestStep? ReadStep(YamlNode node)
    {
        if (node is YamlScalar { Value: "reset" })
            return new ResetStep(node.Span, []);
        var entries = (node as YamlMapping)?.Entries ?? [];
        if (Array.FindAll(entries, entry => StepKinds.Contains(entry.Name)) is not [var main, .. var others])
        {
            var written = entries is [var first, ..] ? first.Key : node as YamlScalar;
            var help =
                NearestName.Among(StepKinds, written?.Value ?? "") is { } nearest && nearest != written!.Value
                    ? $"Did you mean `{nearest}`?"
                    : $"Write it like `{StepExample}`. The steps are: {string.Join(", ", StepKinds)}.";
            _read.Report((written ?? node).Span, "The step does not say what to do.", help);
            return null;
        }
        if (others is [var second, ..])
        {
            _read.Report(second.Key.Span, $"The step has both `{main.Name}` and `{second.Name}`.", "Start a new step with `-`.");
            return null;
        }
        string[] known = main.Name switch
        {
            "get" => ["get", .. Expectations, "miss"],
            "set" => ["set", .. Expectations, "ttl", "returns"],
            "delete" or "exists" => [main.Name, .. Expectations],
            _ => [main.Name],
        };
        var fields = _read.Fields(entries, $"this `{main.Name}` step", known);
        return main.Name switch
        {
            "reset" => ReadReset(node, main.Value),
            "advance" => new AdvanceStep(node.Span, _read.Number(main.Value, "advance", 1) ?? 0),
            "given" => new GivenStep(node.Span, ReadGiven(main.Value)),
            "stores" => ReadExpectedStores(node, main.Value),
            _ => ReadOperation(node, main, fields),
        };
    }

    private ResetStep ReadReset(YamlNode step, YamlNode node)
    {
        var fields = _read.Fields(_read.Entries(node, "`reset`", "reset: { inputs: { shop.user_id: 7 } }"), "`reset`", ["inputs"]);
        return new(step.Span, _read.ByKey(fields.GetValueOrDefault("inputs"), "inputs"));
    }

    private StoresStep ReadExpectedStores(YamlNode step, YamlNode node)
    {
        const string Example = "stores: { kvs: { \"user:7\": { name: Noor } } }";
        var errors = file.Errors.Count;
        var expected = ReadStores(_read.Fields(_read.Entries(node, "`stores`", Example), "`stores`", ["kvs", "memory", "files", "http"]));
        if (expected.Length == 0 && file.Errors.Count == errors)
            _read.Report(step.Span, "`stores` lists no entry, so it checks nothing.", $"Write it like `{Example}`. Null means no entry.");
        return new(step.Span, expected);
    }

    private OperationStep ReadOperation(YamlNode node, YamlEntry main, Dictionary<string, YamlNode> fields)
    {
        var operation = Enum.Parse<Operation>(main.Name, ignoreCase: true);
        var error = _read.Choice(fields.GetValueOrDefault("error"), "error", Enum.GetNames<StateErrorKind>());
        var cause = _read.Choice(fields.GetValueOrDefault("cause"), "cause", Enum.GetNames<StateErrorCause>());
        if (error is not (nameof(StateErrorKind.KeyNotFound) or nameof(StateErrorKind.ManifestLoadFailed)))
            _read.AddUse(main.Value);
        var request = new EvaluationRequest(_read.Text(main.Value, main.Name, "shop.user.name")?.Value ?? "", operation);

        var result = operation == Operation.Set ? "returns" : "value";
        if (Array.FindAll([result, "miss", "error"], fields.ContainsKey) is [var one, var other, ..])
            _read.Report(fields[other].Span, $"The step expects both `{one}` and `{other}`.", "Remove one of them.");
        if (cause is not null && error is null)
            _read.Report(fields["cause"].Span, "`cause` needs an `error`.", "Add the error's kind, such as `error: LoadFailed`.");
        if (fields.GetValueOrDefault("miss") is { } miss && TestFields.ValueOf(miss) is not { Kind: ValueKind.Boolean, Text: "true" })
            _read.Report(miss.Span, "`miss` can only be true.", "To expect a value, write `value`.");

        var value = fields.GetValueOrDefault("value");
        _read.AddObject(request.Key, value);
        var expected =
            operation == Operation.Get && value is not null
                ? TestFields.ValueOf(value)
                : _read.Boolean(fields.GetValueOrDefault(result), result);
        if (value is null && operation == Operation.Set)
            _read.Report(main.Key.Span, "`set` has no `value`.", "Add the value to write.");
        else if (value is null && error is null && operation == Operation.Exists)
            _read.Report(main.Key.Span, "`exists` has no expected result.", "Add `value: true` or `value: false`.");
        else if (operation == Operation.Set)
        {
            var ttl = _read.Number(fields.GetValueOrDefault("ttl"), "ttl", 1);
            request = request with { Value = TestFields.ValueOf(value!), Ttl = ttl is null ? null : TimeSpan.FromSeconds(ttl.Value) };
            // A set on a key without a store changes nothing, which a test should not overlook.
            expected ??= error is null ? (Value)true : null;
        }
        return new(node.Span, request)
        {
            Value = expected,
            IsMiss = fields.ContainsKey("miss"),
            Error = error,
            Cause = cause,
            Calls = Array.ConvertAll(_read.Entries(fields.GetValueOrDefault("calls"), "`calls`", "calls: { Db: 1 }"), ReadCalls),
        };
    }

    private (string, int) ReadCalls(YamlEntry entry)
    {
        var client = ClientNamed(entry.Name);
        if (client is null)
            _read.Report(entry.Key.Span, $"Unknown client `{entry.Name}`.", FieldChecker.Suggest(entry.Name, ClientNames));
        return (client?.Name ?? "", _read.Number(entry.Value, entry.Name, 0) ?? 0);
    }
}
