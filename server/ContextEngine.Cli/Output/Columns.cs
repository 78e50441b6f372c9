using ContextEngine.Cli.Shell;
using ContextEngine.Generators;

namespace ContextEngine.Cli.Output;

internal static class Columns
{
    private const int MaxNameWidth = 48;

    /// <summary>Prints names and remarks in two aligned columns. A very long name does not widen the first column.</summary>
    public static void WriteColumns(this Terminal terminal, IEnumerable<(string Name, string Remark)> rows)
    {
        var safe = rows.Select(row => (Name: DisplayText.Safe(row.Name), Remark: DisplayText.Safe(row.Remark))).ToList();
        var width = safe.Select(row => DisplayWidth.Of(row.Name)).Where(each => each <= MaxNameWidth).DefaultIfEmpty().Max();
        foreach (var (name, remark) in safe)
            terminal.Out.WriteLine(
                $"{terminal.OutStyle.Bold(name)}{new string(' ', Math.Max(width - DisplayWidth.Of(name), 0) + 2)}{remark}"
            );
    }
}
