using System.Text.Json;
using ContextEngine.Analysis;
using ContextEngine.Analysis.Rules;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators;

namespace ContextEngine.Cli.Checking;

/// <summary>Prints diagnostics as a SARIF 2.1.0 log, for code scanning.</summary>
internal static class SarifReport
{
    private const string Schema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

    public static void Print(CheckReport report, Terminal terminal) =>
        terminal.Out.WriteJson(writer =>
        {
            writer.WriteStartObject();
            writer.WriteString("$schema", Schema);
            writer.WriteString("version", "2.1.0");
            writer.WriteStartArray("runs");
            writer.WriteStartObject();
            WriteTool(writer);
            writer.WriteString("columnKind", "utf16CodeUnits");
            writer.WriteStartArray("results");
            var paths = new RepositoryPaths(terminal);
            foreach (var entry in report.Entries)
                WriteResult(writer, entry, paths);
            writer.WriteEndArray();
            writer.WriteEndObject();
            writer.WriteEndArray();
            writer.WriteEndObject();
        });

    private static void WriteTool(Utf8JsonWriter writer)
    {
        writer.WriteStartObject("tool");
        writer.WriteStartObject("driver");
        writer.WriteString("name", "context-engine");
        writer.WriteString("version", typeof(SarifReport).Assembly.GetName().Version!.ToString(3));
        writer.WriteStartArray("rules");
        foreach (var rule in RuleTable.All)
        {
            writer.WriteStartObject();
            writer.WriteString("id", rule.Code);
            WriteText(writer, "shortDescription", rule.Summary);
            WriteText(writer, "fullDescription", rule.Explanation.ReplaceLineEndings(" "));
            var examples = $"Wrong:\n\n```yaml\n{rule.WrongExample}\n```\n\nRight:\n\n```yaml\n{rule.RightExample}\n```";
            WriteText(writer, "help", rule.Explanation, markdown: $"{rule.Explanation}\n\n{examples}");
            writer.WriteStartObject("defaultConfiguration");
            writer.WriteString("level", LevelOf(rule.Level));
            writer.WriteEndObject();
            writer.WriteEndObject();
        }
        writer.WriteEndArray();
        writer.WriteEndObject();
        writer.WriteEndObject();
    }

    private static void WriteResult(Utf8JsonWriter writer, ReportEntry entry, RepositoryPaths paths)
    {
        var diagnostic = entry.Diagnostic;
        writer.WriteStartObject();
        writer.WriteString("ruleId", diagnostic.Code);
        writer.WriteNumber("ruleIndex", Array.FindIndex(RuleTable.All, rule => rule.Code == diagnostic.Code));
        writer.WriteString("level", LevelOf(diagnostic.Severity));
        WriteText(writer, "message", diagnostic.FullMessage);
        writer.WriteStartArray("locations");
        writer.WriteStartObject();
        WriteLocation(writer, paths.Of(diagnostic.Location.Path), diagnostic.Location);
        writer.WriteEndObject();
        writer.WriteEndArray();
        if (diagnostic.Related.Length > 0)
        {
            writer.WriteStartArray("relatedLocations");
            foreach (var (index, (location, message)) in diagnostic.Related.Index())
            {
                writer.WriteStartObject();
                writer.WriteNumber("id", index + 1);
                WriteLocation(writer, paths.Of(location.Path), location);
                WriteText(writer, "message", message);
                writer.WriteEndObject();
            }
            writer.WriteEndArray();
        }
        writer.WriteEndObject();
    }

    private static void WriteLocation(Utf8JsonWriter writer, string file, SourceLocation location)
    {
        writer.WriteStartObject("physicalLocation");
        writer.WriteStartObject("artifactLocation");
        writer.WriteString(
            "uri",
            Path.IsPathRooted(file) ? new Uri(file).AbsoluteUri : string.Join('/', file.Split('/').Select(Uri.EscapeDataString))
        );
        writer.WriteEndObject();
        writer.WriteStartObject("region");
        writer.WriteNumber("startLine", location.Start.Line + 1);
        writer.WriteNumber("startColumn", location.Start.Column + 1);
        writer.WriteNumber("endLine", location.End.Line + 1);
        writer.WriteNumber("endColumn", location.End.Column + 1);
        writer.WriteEndObject();
        writer.WriteEndObject();
    }

    private static void WriteText(Utf8JsonWriter writer, string name, string text, string? markdown = null)
    {
        writer.WriteStartObject(name);
        writer.WriteString("text", EscapeBraces(text));
        if (markdown is not null)
            writer.WriteString("markdown", EscapeBraces(markdown));
        writer.WriteEndObject();
    }

    // In a SARIF message, single braces mark an argument such as {0} (section 3.11.5 of the standard).
    private static string EscapeBraces(string text) => text.Replace("{", "{{").Replace("}", "}}");

    private static string LevelOf(Severity severity) =>
        severity switch
        {
            Severity.Error => "error",
            Severity.Warning => "warning",
            _ => "note",
        };
}
