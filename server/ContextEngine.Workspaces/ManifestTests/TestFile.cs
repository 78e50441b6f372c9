using ContextEngine.Analysis;
using ContextEngine.Analysis.KeyUses;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Evaluation;

namespace ContextEngine.Workspaces.ManifestTests;

/// <summary>A parsed <c>*.test.yml</c>. If it has errors, it contains everything that could be read, but is not run.</summary>
internal sealed class TestFile(string path, SyntaxTree syntax)
{
    public const int Version = 1;
    public const int MaxTests = 10_000;
    public const int MaxSteps = 1000;
    public const string DiagnosticCode = "invalid-test";

    public string Path { get; } = path;

    public SyntaxTree Syntax { get; } = syntax;

    /// <summary>Whether the file belongs to another tool, as <c>docker-compose.test.yml</c> does. It then has no tests and no errors.</summary>
    public bool IsForeign { get; set; }

    public YamlScalar? Profile { get; set; }

    public YamlScalar? Manifests { get; set; }

    public List<TestCase> Tests { get; } = [];

    public List<Diagnostic> Errors { get; } = [];

    public KeyUse[] Uses { get; set; } = [];

    public ObjectUse[] Objects { get; set; } = [];

    public SourceLocation LocationOf(TextSpan span) => SourceLocation.In(Path, Syntax.Text, span);

    public Diagnostic ErrorAt(TextSpan span, string message, string help) =>
        new(DiagnosticCode, Severity.Error, LocationOf(span), message, help);
}

internal sealed record TestCase(string Name, TextSpan NameSpan, TextSpan Span, TestEntry[] Inputs, Given Given, TestStep[] Steps);

/// <summary>A name and its value in a test file. The span is that of the name.</summary>
internal sealed record TestEntry(string Name, Value Value, TextSpan Span);

/// <summary>An entry of a store, or a variable. A null value means that there is none.</summary>
internal sealed record StoreEntry(ClientKind Client, TestEntry Entry);

/// <summary>What the stores contain and the sources return.</summary>
/// <param name="Stores">Entries and variables.</param>
/// <param name="Loads">What loads return before their map, by key.</param>
/// <param name="Down">The clients and loads that fail. Null leaves them as they are.</param>
internal sealed record Given(StoreEntry[] Stores, TestEntry[] Loads, YamlScalar[]? Down)
{
    public static Given Nothing { get; } = new([], [], null);

    /// <summary>The name under which a test lists each client's entries.</summary>
    public static (string Name, ClientKind Client)[] Sections { get; } =
    [
        ("env", ClientKind.Env),
        ("memory", ClientKind.InMemory),
        ("kvs", ClientKind.Kvs),
        ("files", ClientKind.File),
        ("http", ClientKind.Http),
    ];

    public static string SectionOf(ClientKind client) => Array.Find(Sections, section => section.Client == client).Name;
}

internal abstract record TestStep(TextSpan Span);

internal sealed record ResetStep(TextSpan Span, TestEntry[] Inputs) : TestStep(Span);

internal sealed record AdvanceStep(TextSpan Span, int Seconds) : TestStep(Span);

internal sealed record GivenStep(TextSpan Span, Given Given) : TestStep(Span);

internal sealed record StoresStep(TextSpan Span, StoreEntry[] Expected) : TestStep(Span);

/// <summary>An operation and what it should give. Without an expected result, it only must not fail.</summary>
internal sealed record OperationStep(TextSpan Span, EvaluationRequest Request) : TestStep(Span)
{
    public Value? Value { get; init; }

    public bool IsMiss { get; init; }

    public string? Error { get; init; }

    public string? Cause { get; init; }

    /// <summary>The expected number of calls in this step, by the client's name.</summary>
    public (string Client, int Count)[] Calls { get; init; } = [];

    public override string ToString() => $"{Request.Operation.ToString().ToLowerInvariant()} {Request.Key}";
}
