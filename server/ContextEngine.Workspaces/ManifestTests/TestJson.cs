using System.Text.Json;
using ContextEngine.Analysis;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Evaluation;

namespace ContextEngine.Workspaces.ManifestTests;

/// <summary>Writes test results as the JSON that <c>test</c> prints and the language server sends.</summary>
/// <param name="writer">The JSON writer.</param>
/// <param name="show">Converts a canonical path to the file name and URI of a location.</param>
internal sealed class TestJson(Utf8JsonWriter writer, Func<string, (string File, string? Uri)> show)
{
    public void Write(List<TestResult> results, Coverage? coverage)
    {
        writer.WriteStartObject();
        writer.WriteNumber("version", 1);
        writer.WriteNumber("passed", results.Count(result => result.Failure is null));
        writer.WriteNumber("failed", results.Count(result => result.Failure is not null));
        writer.WriteStartArray("tests");
        results.ForEach(Write);
        writer.WriteEndArray();
        if (coverage is not null)
        {
            writer.WriteStartArray("coverage");
            foreach (var item in coverage.Files.SelectMany(file => file))
                Write(item);
            writer.WriteEndArray();
        }
        writer.WriteEndObject();
    }

    private void Write(TestResult result)
    {
        writer.WriteStartObject();
        EvaluationJson.WriteText(writer, "name", result.Name);
        writer.WriteString("status", result.Failure is null ? "passed" : "failed");
        writer.WriteNumber("ms", Math.Round(result.Duration.TotalMilliseconds, 3));
        Write(result.Location);
        if (result.Failure is { } failure)
        {
            writer.WriteStartObject("failure");
            writer.WriteString("message", failure.Message);
            EvaluationJson.WriteText(writer, "help", failure.Help);
            EvaluationJson.WriteText(writer, "expected", failure.Expected);
            EvaluationJson.WriteText(writer, "actual", failure.Actual);
            Write(failure.Location);
            writer.WriteStartArray("trace");
            foreach (var step in failure.Trace)
                EvaluationJson.WriteStep(writer, step, show);
            writer.WriteEndArray();
            writer.WriteEndObject();
        }
        writer.WriteEndObject();
    }

    private void Write(CoverageItem item)
    {
        writer.WriteStartObject();
        writer.WriteString("kind", item.Kind);
        writer.WriteString("key", item.Key);
        writer.WriteNumber("hits", item.Hits);
        Write(item.Location);
        writer.WriteEndObject();
    }

    private void Write(SourceLocation at) =>
        EvaluationJson.WriteLocation(
            writer,
            new ManifestLocation(at.Path, at.Start.Line + 1, at.Start.Column + 1, at.End.Line + 1, at.End.Column + 1),
            show
        );
}
