using System.Globalization;
using System.Text.Json;
using ContextEngine.Cli.Output;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.StoredData;

namespace ContextEngine.Cli.StoredData;

internal static class AuditReport
{
    public static void Print(Auditor audit, Terminal terminal)
    {
        var output = terminal.Out;
        terminal.WriteColumns(
            audit.Scanned.Select(each =>
                (each.StoreKey.Shown, each.Skipped is null ? Phrases.Count(each.Records, "record") : $"Skipped. {each.Skipped}")
            )
        );
        output.WriteLine();
        if (audit.Statistics.Any(each => each.Count > 0))
        {
            terminal.WriteColumns(audit.Statistics.Select(each => (each.Key.Path, Describe(each))));
            output.WriteLine();
        }
        foreach (var violation in audit.Violations)
        {
            output.WriteLine(
                $"{terminal.OutStyle.Red(violation.Rule)}: {terminal.OutStyle.Bold(DisplayText.Safe(violation.Key.Path))}, in {Phrases.Count(violation.Count, "record")}"
            );
            foreach (var sample in violation.Samples)
                output.WriteLine($"  {SampleText.Of(sample)}");
            output.WriteLine();
        }
        foreach (var note in audit.Notes)
            output.WriteLine(DisplayText.Safe(note));
        var violations = audit.Violations.Sum(each => each.Count);
        var skipped = audit.Scanned.Count(each => each.Skipped is not null) is > 0 and var count
            ? $" Skipped {Phrases.Count(count, "store key")}."
            : "";
        output.WriteLine(
            $"Audited {Phrases.Count(audit.Scanned.Sum(each => each.Records), "record")}: {(violations == 0 ? "no violations" : Phrases.Count(violations, "violation"))}.{skipped}"
        );
    }

    public static void PrintJson(Auditor audit, Terminal terminal) =>
        terminal.Out.WriteJson(json =>
        {
            json.WriteStartObject();
            json.WriteObjects("stores", audit.Scanned, each =>
            {
                json.WriteString("storeKey", each.StoreKey.Shown);
                json.WriteNumber("records", each.Records);
                json.WriteIfNotNull("skipped", each.Skipped);
            });
            json.WriteObjects("keys", audit.Statistics, each => Write(json, each));
            json.WriteObjects("violations", audit.Violations, each => Write(json, each));
            json.WriteEndObject();
        });

    private static string Describe(KeyStatistics values)
    {
        if (values.Count == 0)
            return "0 values";
        var range = values.Minimum is null ? "" : $", from {values.Minimum} to {values.Maximum}";
        var nulls = (values.NullShare * 100).ToString("0.#", CultureInfo.InvariantCulture);
        return $"{Phrases.Count(values.Count, "value")}, {nulls}% null{range}, {Phrases.Count(values.Bytes, "byte")} (largest {Phrases.Number(values.MaxBytes)})";
    }

    private static void Write(Utf8JsonWriter json, KeyStatistics values)
    {
        json.WriteString("key", values.Key.Path);
        json.WriteNumber("count", values.Count);
        json.WriteNumber("nullShare", values.NullShare);
        Write(json, "min", values.Minimum);
        Write(json, "max", values.Maximum);
        json.WriteNumber("bytes", values.Bytes);
        json.WriteNumber("maxBytes", values.MaxBytes);
    }

    private static void Write(Utf8JsonWriter json, AuditViolation violation)
    {
        json.WriteString("key", violation.Key.Path);
        json.WriteString("rule", violation.Rule);
        json.WriteNumber("count", violation.Count);
        json.WriteObjects("samples", violation.Samples, sample =>
        {
            json.WriteString("record", sample.Record);
            json.WriteString("message", sample.Reason);
            Write(json, "value", sample.Value);
        });
    }

    private static void Write(Utf8JsonWriter json, string name, Value? value)
    {
        if (value is null)
            return;
        json.WritePropertyName(name);
        ValueJson.Write(json, value);
    }
}
