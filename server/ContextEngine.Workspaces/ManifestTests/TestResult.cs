using System.Text;
using ContextEngine.Analysis;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.ManifestTests;

/// <summary>The result of a test, or an error that keeps a file from running, which has no <paramref name="Name"/>.</summary>
internal sealed record TestResult(string? Name, SourceLocation Location, TimeSpan Duration, TestFailure? Failure);

/// <summary>Why a test failed. Secrets are masked.</summary>
internal sealed record TestFailure(SourceLocation Location, string Message, string? Help = null)
{
    public string? Expected { get; init; }

    public string? Actual { get; init; }

    /// <summary>The trace of the last operation.</summary>
    public IReadOnlyList<TraceStep> Trace { get; init; } = [];

    /// <summary>Formats a value with one field on each line, so that a diff shows which of them differ.</summary>
    public static string Show(Value value) => Encoding.UTF8.GetString(ValueJson.ToUtf8(value, indented: true));
}

/// <summary>Ends a test at its first failure.</summary>
internal sealed class TestFailedException(TestFailure failure) : Exception(failure.Message)
{
    public TestFailure Failure { get; } = failure;
}
