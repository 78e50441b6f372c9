using ContextEngine.Cli.Shell;

namespace ContextEngine.Cli.Output;

internal static class Columns
{
    private const int Widest = 48;

    /// <summary>Prints names with a remark beside each. One very long name does not push all the remarks aside.</summary>
    public static void WriteColumns(this Terminal terminal, IEnumerable<(string Name, string Remark)> rows)
    {
        var safe = rows.Select(row => (Name: DisplayText.Safe(row.Name), Remark: DisplayText.Safe(row.Remark))).ToList();
        var width = safe.Select(row => DisplayText.Width(row.Name)).Where(each => each <= Widest).DefaultIfEmpty().Max();
        foreach (var (name, remark) in safe)
            terminal.Out.WriteLine(
                $"{terminal.OutStyle.Bold(name)}{new string(' ', Math.Max(width - DisplayText.Width(name), 0) + 2)}{remark}"
            );
    }
}
