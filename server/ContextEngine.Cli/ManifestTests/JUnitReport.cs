using System.Globalization;
using System.Security;
using ContextEngine.Cli.Output;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators;
using ContextEngine.Workspaces.ManifestTests;

namespace ContextEngine.Cli.ManifestTests;

/// <summary>Writes results as JUnit XML, with one suite for each file.</summary>
internal static class JUnitReport
{
    public static void Write(Terminal terminal, List<TestResult> results)
    {
        var output = terminal.Out;
        output.WriteLine("""<?xml version="1.0" encoding="UTF-8"?>""");
        output.WriteLine($"""<testsuites name="context-engine" {Totals(results)}>""");
        foreach (var suite in results.GroupBy(result => result.Location.Path))
        {
            var file = Escape(terminal.DisplayPath(suite.Key));
            output.WriteLine($"""  <testsuite name="{file}" {Totals([.. suite])}>""");
            foreach (var (name, location, duration, failure) in suite)
            {
                output.Write(
                    $"""    <testcase name="{(name is null ? file : Escape(name))}" classname="{file}" file="{file}" line="{location.Start.Line + 1}" time="{Seconds(duration.TotalSeconds)}" """
                );
                output.WriteLine(failure is null ? "/>" : $">{Describe(terminal, name is null ? "error" : "failure", failure)}</testcase>");
            }
            output.WriteLine("  </testsuite>");
        }
        output.WriteLine("</testsuites>");
    }

    private static string Describe(Terminal terminal, string element, TestFailure failure)
    {
        using var details = new StringWriter { NewLine = "\n" };
        new TestTextReport(terminal, details, Style.Plain).Write(failure);
        var text = string.Join('\n', details.ToString().TrimEnd().Split('\n').Select(Escape));
        return $"""<{element} message="{Escape(failure.Message)}">{text}</{element}>""";
    }

    private static string Totals(List<TestResult> results)
    {
        var errors = results.Count(result => result.Name is null);
        var failures = results.Count(result => result.Failure is not null) - errors;
        var time = Seconds(results.Sum(result => result.Duration.TotalSeconds));
        return $"tests=\"{results.Count}\" failures=\"{failures}\" errors=\"{errors}\" time=\"{time}\"";
    }

    private static string Seconds(double seconds) => seconds.ToString("0.000", CultureInfo.InvariantCulture);

    // XML cannot contain control characters or these two noncharacters, even escaped.
    private static string Escape(string text) =>
        SecurityElement.Escape(DisplayText.Safe(text).Replace('\uFFFE', '\uFFFD').Replace('\uFFFF', '\uFFFD'));
}
