using ContextEngine.Analysis.Contracts;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators;
using ContextEngine.Generators.Contracts;

namespace ContextEngine.Cli.Diffing;

/// <summary>Prints a diff as coloured text. Keys that share a change are listed under it.</summary>
internal static class DiffPrinter
{
    public static void Print(SetDiff diff, Terminal terminal)
    {
        var output = terminal.Out;
        var style = terminal.OutStyle;
        PrintWarnings(diff, terminal);
        foreach (var section in diff.Changes.GroupBy(change => change.IsBreaking))
        {
            output.WriteLine(section.Key ? style.Red("Breaking") : style.Bold("Compatible"));
            foreach (var change in DiffReport.GroupByMessage(section))
                output.WriteLine($"  {DisplayText.Safe(change.Key)}\n    {FormatKeys([.. change])}");
            output.WriteLine();
        }
        if (diff.BrokenUses.Count > 0)
        {
            output.WriteLine(style.Red("Code that breaks"));
            foreach (var use in diff.BrokenUses)
                output.WriteLine($"  {DisplayText.Safe(use.Position)} uses {FormatKeys([use.Key])}");
            output.WriteLine();
        }
        if (diff.Migration.Count > 0)
        {
            output.WriteLine(style.Bold("Stored data"));
            foreach (var step in diff.Migration)
            {
                var risk = $"{DiffReport.Name(step.Outcome)}, {DiffReport.Name(step.Risk)} risk";
                output.WriteLine($"  {(step.Risk == Risk.High ? style.Red(risk) : style.Yellow(risk))}: {DisplayText.Safe(step.Record)}");
                output.WriteLine($"    {FormatKeys(step.Keys)}");
                output.WriteLine($"    {DisplayText.Safe(step.Message)}\n    To do: {DisplayText.Safe(step.Action)}");
            }
            output.WriteLine();
        }
        output.WriteLine(DiffReport.Summary(diff, style.Bold));

        string FormatKeys(List<string> keys) => style.Cyan(DiffReport.FormatKeys(keys, key => DisplayText.Safe(key)));
    }

    public static void PrintWarnings(SetDiff diff, Terminal terminal)
    {
        foreach (var warning in diff.Warnings)
            terminal.Out.WriteLine($"{terminal.OutStyle.Yellow("Warning")}: {DisplayText.Safe(warning)}\n");
    }
}
