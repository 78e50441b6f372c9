using System.Text.Json;
using ContextEngine.Analysis.Contracts;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Generators.Contracts;

/// <summary>Writes a diff as Markdown or JSON. Markdown groups the keys that share a change.</summary>
internal static class DiffReport
{
    private const int MaxKeys = 12;

    // A GitHub pull request comment is limited to 65,536 characters.
    private const int MaxMarkdownLength = 60_000;

    public static void WriteMarkdown(SetDiff diff, TextWriter output)
    {
        List<string> lines =
        [
            "## Manifest changes",
            "",
            .. diff.Warnings.Select(warning => $"> **Warning:** {DisplayText.Safe(warning)}\n"),
            Summary(diff, word => $"**{word}**"),
        ];
        if (diff.Migration.Count > 0)
        {
            lines.AddRange(["", "### Stored data", "", "| risk | records | keys | what happens | what to do |", "|---|---|---|---|---|"]);
            lines.AddRange(
                diff.Migration.Select(step =>
                    Row(
                        $"{Name(step.Risk)}: {Name(step.Outcome)}",
                        Code(step.Record),
                        FormatKeys(step.Keys, Code),
                        step.Message,
                        step.Action
                    )
                )
            );
        }
        if (diff.BrokenUses.Count > 0)
        {
            lines.AddRange(["", "### Code that breaks", "", "| line | key |", "|---|---|"]);
            lines.AddRange(diff.BrokenUses.Select(use => Row(Code($"{use.File}:{use.Line}"), Code(use.Key))));
        }
        foreach (var section in diff.Changes.GroupBy(change => change.IsBreaking))
        {
            lines.AddRange(["", section.Key ? "### Breaking" : "### Compatible", "", "| change | keys |", "|---|---|"]);
            lines.AddRange(GroupByMessage(section).Select(same => Row(same.Key, FormatKeys([.. same], Code))));
        }
        var length = 0;
        foreach (var line in lines)
        {
            length += line.Length + 1;
            if (length > MaxMarkdownLength)
            {
                output.WriteLine("\nThe report was truncated. Use `--format json` for the full report.");
                return;
            }
            output.WriteLine(line);
        }
    }

    public static void WriteJson(SetDiff diff, TextWriter output) =>
        output.WriteJson(json =>
        {
            json.WriteStartObject();
            json.WriteString("advice", Name(diff.RecommendedBump));
            json.WriteString("risk", Name(diff.Risk));
            if (diff.Warnings.Count > 0)
                json.WriteStrings("warnings", diff.Warnings);
            json.WriteObjects("changes", diff.Changes, change => Write(json, change));
            json.WriteObjects("migration", diff.Migration, entry => Write(json, entry));
            if (diff.BrokenUses.Count > 0)
                WriteUses(json, diff.BrokenUses);
            json.WriteEndObject();
        });

    public static void WriteUses(Utf8JsonWriter json, IEnumerable<CodeLine> uses) => json.WriteObjects("uses", uses, use =>
        {
            json.WriteString("key", use.Key);
            json.WriteString("file", use.File);
            json.WriteNumber("line", use.Line);
            json.WriteNumber("column", use.Column);
        });

    private static void Write(Utf8JsonWriter json, Change change)
    {
        json.WriteString("key", change.Key);
        json.WriteString("kind", Name(change.Kind));
        json.WriteBoolean("breaking", change.IsBreaking);
        json.WriteIfNotNull("before", change.Before);
        json.WriteIfNotNull("after", change.After);
        json.WriteString("message", change.Message);
    }

    private static void Write(Utf8JsonWriter json, PlanEntry entry)
    {
        json.WriteString("fate", Name(entry.Outcome));
        json.WriteString("risk", Name(entry.Risk));
        json.WriteString("record", entry.Record);
        json.WriteStrings("keys", entry.Keys);
        json.WriteString("message", entry.Message);
        json.WriteString("action", entry.Action);
        json.WriteObjects("steps", entry.Steps, step => Write(json, step));
    }

    private static void Write(Utf8JsonWriter json, MigrationStep step)
    {
        json.WriteString("kind", JsonNamingPolicy.KebabCaseLower.ConvertName($"{step.Kind}"));
        json.WriteIfNotNull("field", step.Field.Length == 0 ? null : step.Field);
        json.WriteIfNotNull("to", step.To?.Shown);
        json.WriteIfNotNull("toField", step.NewField.Length == 0 ? null : step.NewField);
        json.WriteIfNotNull("type", step.Type);
        if (step.Keep.Count > 0)
            json.WriteStrings("keep", step.Keep);
        json.WriteString("message", StepText.Of(step));
    }

    /// <summary>The changed keys, grouped by the message of their change.</summary>
    public static IEnumerable<IGrouping<string, string>> GroupByMessage(IEnumerable<Change> changes) =>
        changes.GroupBy(change => change.Message, change => change.Key);

    public static string Summary(SetDiff diff, Func<string, string> emphasize)
    {
        if (diff.Changes.Count == 0)
            return "No changes in meaning.";
        var counts = diff
            .Changes.GroupBy(change => change.IsBreaking)
            .Select(section => Phrases.Count(GroupByMessage(section).Count(), section.Key ? "breaking change" : "compatible change"));
        return $"{string.Join(", ", counts)}. Advice: a {emphasize(Name(diff.RecommendedBump))} version. Risk to stored data: {emphasize(Name(diff.Risk))}.";
    }

    public static string FormatKeys(List<string> keys, Func<string, string> show) => Phrases.FirstFew(keys, MaxKeys, show);

    public static string Name<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();

    // Text from a manifest is put in a code span with its own backticks replaced, so it cannot become markup.
    private static string Code(string text) => $"`{Phrases.Shorten(text, 200).Replace('`', '\'')}`";

    private static string Row(params string[] cells) =>
        $"| {string.Join(" | ", cells.Select(cell => DisplayText.Safe(cell).Replace("\\|", "\\ |").Replace("|", "\\|")))} |";
}
