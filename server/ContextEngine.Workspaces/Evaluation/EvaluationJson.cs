using System.Text.Json;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.Evaluation;

/// <summary>Writes an evaluation result as the JSON that <c>eval</c> prints and the language server sends.</summary>
internal static class EvaluationJson
{
    /// <param name="writer">The JSON writer.</param>
    /// <param name="result">The result.</param>
    /// <param name="show">Converts a canonical path to the file name and URI of a location.</param>
    public static void Write(Utf8JsonWriter writer, EvaluationResult result, Func<string, (string File, string? Uri)> show)
    {
        writer.WriteStartObject();
        writer.WriteString("key", result.Key);
        writer.WriteString("status", result.Status);
        WriteValue(writer, "value", result.Value);
        if (result.Error is { } error)
            WriteError(writer, error, result.Key, show);
        WriteText(writer, "profile", result.Profile);
        writer.WriteStartArray("trace");
        foreach (var step in result.Trace)
            WriteStep(writer, step, show);
        writer.WriteEndArray();
        writer.WriteEndObject();
    }

    private static void WriteError(Utf8JsonWriter writer, EvaluationError error, string key, Func<string, (string, string?)> show)
    {
        writer.WriteStartObject("error");
        writer.WriteString("kind", error.Kind);
        WriteText(writer, "cause", error.Exception?.Cause?.ToString());
        writer.WriteString("message", error.Message);
        writer.WriteString("reason", error.Reason);
        WriteText(writer, "help", error.Help);
        writer.WriteString("key", error.Exception?.Key ?? key);
        writer.WriteStartArray("chain");
        foreach (var link in error.Exception?.Chain ?? [])
            writer.WriteStringValue(link);
        writer.WriteEndArray();
        WriteLocation(writer, error.Exception?.Location, show);
        writer.WriteEndObject();
    }

    public static void WriteStep(Utf8JsonWriter writer, TraceStep step, Func<string, (string, string?)> show)
    {
        writer.WriteStartObject();
        writer.WriteString("key", step.Key);
        writer.WriteNumber("depth", step.Depth);
        writer.WriteString("action", step.Action);
        WriteText(writer, "client", step.Client);
        WriteText(writer, "target", step.Target);
        WriteText(writer, "outcome", step.Outcome);
        writer.WriteNumber("ms", Math.Round(step.Duration.TotalMilliseconds, 3));
        writer.WriteNumber("startMs", Math.Round(step.Start.TotalMilliseconds, 3));
        WriteValue(writer, "value", step.Value);
        WriteValue(writer, "parameters", step.Parameters is null ? null : Value.List(step.Parameters));
        WriteText(writer, "message", step.Message);
        if (step.Missing is { } missing)
            WriteMissing(writer, missing);
        if (step.IsComputed)
            writer.WriteBoolean("computed", true);
        WriteLocation(writer, step.Location, show);
        writer.WriteEndObject();
    }

    private static void WriteMissing(Utf8JsonWriter writer, IReadOnlyList<MissingValue> values)
    {
        writer.WriteStartArray("missing");
        foreach (var missing in values)
        {
            writer.WriteStartObject();
            writer.WriteString("key", missing.Key);
            writer.WriteString("message", missing.Message);
            writer.WriteBoolean("warning", missing.IsWarning);
            writer.WriteEndObject();
        }
        writer.WriteEndArray();
    }

    public static void WriteLocation(Utf8JsonWriter writer, ManifestLocation? location, Func<string, (string, string?)> show)
    {
        if (location is null)
            return;
        var (file, uri) = show(location.File);
        writer.WriteStartObject("location");
        writer.WriteString("file", file);
        WriteText(writer, "uri", uri);
        writer.WriteNumber("line", location.Line);
        writer.WriteNumber("column", location.Column);
        writer.WriteNumber("endLine", location.EndLine);
        writer.WriteNumber("endColumn", location.EndColumn);
        writer.WriteEndObject();
    }

    public static void WriteText(Utf8JsonWriter writer, string name, string? text)
    {
        if (text is not null)
            writer.WriteString(name, text);
    }

    private static void WriteValue(Utf8JsonWriter writer, string name, Value? value)
    {
        if (value is null)
            return;
        writer.WritePropertyName(name);
        ValueJson.Write(writer, value);
    }
}
