using ContextEngine.Cli.Evaluating;
using ContextEngine.Cli.Output;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces.ManifestTests;

namespace ContextEngine.Cli.ManifestTests;

/// <summary>Prints one line for each file, each failure in full, and the totals.</summary>
internal sealed class TestTextReport(Terminal terminal, TextWriter output, Style style)
{
    private const int MaxValueLines = 200;

    public void Write(List<TestResult> results)
    {
        foreach (var file in results.GroupBy(result => result.Location.Path))
        {
            var status = file.All(result => result.Failure is null) ? style.Green("ok  ") : style.Red("FAIL");
            var count = file.First().Name is null ? "not run" : Phrases.Count(file.Count(), "test");
            output.WriteLine($"{status} {DisplayText.Safe(terminal.DisplayPath(file.Key))} {style.Dim($"({count})")}");
        }
        output.WriteLine();
        var failed = results.FindAll(result => result.Failure is not null);
        foreach (var result in failed)
        {
            output.WriteLine(
                style.Red(result.Name is null ? "error" : "failed")
                    + style.Bold($": {DisplayText.Safe(result.Name ?? "the file cannot run")}")
            );
            Write(result.Failure!);
        }
        output.WriteLine($"{results.Count - failed.Count} passed, {failed.Count} failed");
    }

    // The line is not quoted, because only the engine can tell which of its values are secret.
    public void Write(TestFailure failure)
    {
        var (path, _, start, _) = failure.Location;
        output.WriteLine($"  {style.Blue("-->")} {DisplayText.Safe(terminal.DisplayPath(path))}:{start.Line + 1}:{start.Column + 1}");
        output.WriteLine($"  {DisplayText.Safe(failure.Message)}");
        WriteValue("expected:", failure.Expected, failure.Actual, style.Green);
        WriteValue("actual:  ", failure.Actual, failure.Expected, style.Red);
        if (failure.Help is not null)
            output.WriteLine($"  {style.Cyan("help")}: {DisplayText.Safe(failure.Help)}");
        output.WriteLine();
        if (failure.Trace.Count > 0)
            new TraceTree(output, style).Print(failure.Trace);
    }

    /// <summary>Prints a value, and colours the lines that the other value lacks.</summary>
    private void WriteValue(string label, string? value, string? other, Func<string, string> paint)
    {
        var lines = value?.Split('\n') ?? [];
        var shared = (other ?? "").Split('\n').Select(line => line.TrimEnd(',')).ToHashSet();
        foreach (var (i, line) in lines.Take(MaxValueLines).Index())
        {
            var text = DisplayText.Safe(line);
            output.WriteLine($"  {(i == 0 ? label : new(' ', label.Length))} {(shared.Contains(line.TrimEnd(',')) ? text : paint(text))}");
        }
        if (lines.Length > MaxValueLines)
            output.WriteLine(style.Dim($"  … and {Phrases.Count(lines.Length - MaxValueLines, "more line")}, which `--format json` shows"));
    }
}
