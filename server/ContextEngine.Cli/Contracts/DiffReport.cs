using System.Text.Json;
using ContextEngine.Analysis.Contracts;
using ContextEngine.Cli.Output;
using ContextEngine.Cli.Shell;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Cli.Contracts;

/// <summary>A diff as text, Markdown or JSON. For people, the keys that share a change are listed under it.</summary>
internal static class DiffReport
{
    private const int MostKeys = 12;

    // A comment on a pull request holds 65,536 characters.
    private const int LongestMarkdown = 60_000;

    public static void Text(SetDiff diff, Terminal terminal)
    {
        var output = terminal.Out;
        var style = terminal.OutStyle;
        foreach (var section in diff.Changes.GroupBy(change => change.IsBreaking))
        {
            output.WriteLine(section.Key ? style.Red("Breaking") : style.Bold("Compatible"));
            foreach (var same in Grouped(section))
                output.WriteLine($"  {DisplayText.Safe(same.Key)}\n    {style.Cyan(Keys([.. same], key => DisplayText.Safe(key)))}");
            output.WriteLine();
        }
        if (diff.Migration.Count > 0)
        {
            output.WriteLine(style.Bold("Stored data"));
            foreach (var step in diff.Migration)
            {
                var risk = $"{Name(step.Fate)}, {Name(step.Risk)} risk";
                output.WriteLine($"  {(step.Risk == Risk.High ? style.Red(risk) : style.Yellow(risk))}: {DisplayText.Safe(step.Record)}");
                output.WriteLine($"    {style.Cyan(Keys(step.Keys, key => DisplayText.Safe(key)))}");
                output.WriteLine($"    {step.Message}\n    To do: {DisplayText.Safe(step.Action)}");
            }
            output.WriteLine();
        }
        output.WriteLine(Summary(diff, style.Bold));
    }

    public static void Markdown(SetDiff diff, Terminal terminal)
    {
        List<string> lines = ["## Manifest changes", "", Summary(diff, word => $"**{word}**")];
        if (diff.Migration.Count > 0)
        {
            lines.AddRange(["", "### Stored data", "", "| risk | records | keys | what happens | what to do |", "|---|---|---|---|---|"]);
            lines.AddRange(
                diff.Migration.Select(step =>
                    Row($"{Name(step.Risk)}: {Name(step.Fate)}", Code(step.Record), Keys(step.Keys, Code), step.Message, step.Action)
                )
            );
        }
        foreach (var section in diff.Changes.GroupBy(change => change.IsBreaking))
        {
            lines.AddRange(["", section.Key ? "### Breaking" : "### Compatible", "", "| change | keys |", "|---|---|"]);
            lines.AddRange(Grouped(section).Select(same => Row(same.Key, Keys([.. same], Code))));
        }
        var length = 0;
        foreach (var line in lines)
        {
            length += line.Length + 1;
            if (length > LongestMarkdown)
            {
                terminal.Out.WriteLine("\nThe rest is left out. `--format json` has it all.");
                return;
            }
            terminal.Out.WriteLine(line);
        }
    }

    public static void Json(SetDiff diff, Terminal terminal) =>
        terminal.Out.WriteJson(json =>
        {
            json.WriteStartObject();
            json.WriteString("advice", Name(diff.Advice));
            json.WriteString("risk", Name(diff.Risk));
            json.WriteObjects("changes", diff.Changes, change => Write(json, change));
            json.WriteObjects("migration", diff.Migration, step => Write(json, step));
            json.WriteEndObject();
        });

    private static void Write(Utf8JsonWriter json, Change change)
    {
        json.WriteString("key", change.Key);
        json.WriteString("kind", Name(change.Kind));
        json.WriteBoolean("breaking", change.IsBreaking);
        json.WriteIfAny("before", change.Before);
        json.WriteIfAny("after", change.After);
        json.WriteString("message", change.Message);
    }

    private static void Write(Utf8JsonWriter json, MigrationStep step)
    {
        json.WriteString("fate", Name(step.Fate));
        json.WriteString("risk", Name(step.Risk));
        json.WriteString("record", step.Record);
        json.WriteStrings("keys", step.Keys);
        json.WriteString("message", step.Message);
        json.WriteString("action", step.Action);
    }

    private static IEnumerable<IGrouping<string, string>> Grouped(IEnumerable<Change> changes) =>
        changes.GroupBy(change => change.Message, change => change.Key);

    private static string Summary(SetDiff diff, Func<string, string> stress)
    {
        if (diff.Changes.Count == 0)
            return "No changes in meaning.";
        var counts = diff
            .Changes.GroupBy(change => change.IsBreaking)
            .Select(section => Phrases.Count(Grouped(section).Count(), section.Key ? "breaking change" : "compatible change"));
        return $"{string.Join(", ", counts)}. Advice: a {stress(Name(diff.Advice))} version. Risk to stored data: {stress(Name(diff.Risk))}.";
    }

    private static string Keys(List<string> keys, Func<string, string> show) =>
        string.Join(", ", keys.Take(MostKeys).Select(show)) + (keys.Count > MostKeys ? $" and {keys.Count - MostKeys} more" : "");

    private static string Name<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();

    // All that comes from a manifest stands in backticks and holds none, so it cannot become markup.
    private static string Code(string text) => $"`{Phrases.Shorten(text, 200).Replace('`', '\'')}`";

    private static string Row(params string[] cells) =>
        $"| {string.Join(" | ", cells.Select(cell => DisplayText.Safe(cell).Replace("\\|", "\\ |").Replace("|", "\\|")))} |";
}
