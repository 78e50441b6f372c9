using System.Text.Json;
using ContextEngine.Analysis;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators;

namespace ContextEngine.Cli.Checking;

/// <summary>Prints diagnostics as JSON. Positions start at 1, columns count UTF-16 code units, and the end is exclusive.</summary>
internal static class JsonReport
{
    public static void Print(CheckReport report, Terminal terminal) =>
        terminal.Out.WriteJson(writer =>
        {
            writer.WriteStartObject();
            writer.WriteNumber("files", report.Files);
            writer.WriteStartArray("diagnostics");
            foreach (var entry in report.Entries)
                Write(writer, entry, terminal);
            writer.WriteEndArray();
            writer.WriteEndObject();
        });

    public static void PrintLines(CheckReport report, Terminal terminal)
    {
        foreach (var entry in report.Entries)
            terminal.Out.WriteJson(writer => Write(writer, entry, terminal), indented: false);
    }

    private static void Write(Utf8JsonWriter writer, ReportEntry entry, Terminal terminal)
    {
        var diagnostic = entry.Diagnostic;
        writer.WriteStartObject();
        WriteLocation(writer, entry.File, diagnostic.Location);
        writer.WriteString("severity", entry.Level);
        writer.WriteString("code", diagnostic.Code);
        writer.WriteString("message", diagnostic.FullMessage);
        if (diagnostic.Related.Length > 0)
        {
            writer.WriteStartArray("related");
            foreach (var (location, message) in diagnostic.Related)
            {
                writer.WriteStartObject();
                WriteLocation(writer, terminal.DisplayPath(location.Path), location);
                writer.WriteString("message", message);
                writer.WriteEndObject();
            }
            writer.WriteEndArray();
        }
        writer.WriteEndObject();
    }

    private static void WriteLocation(Utf8JsonWriter writer, string file, SourceLocation location)
    {
        writer.WriteString("file", file);
        writer.WriteNumber("line", location.Start.Line + 1);
        writer.WriteNumber("column", location.Start.Column + 1);
        writer.WriteNumber("endLine", location.End.Line + 1);
        writer.WriteNumber("endColumn", location.End.Column + 1);
    }
}
