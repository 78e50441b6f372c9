using ContextEngine.Analysis;
using ContextEngine.Cli.Shell;

namespace ContextEngine.Cli.Checking;

/// <summary>Prints diagnostics as GitHub Actions workflow commands, which annotate the lines of a pull request.</summary>
internal static class GitHubReport
{
    public static void Print(CheckReport report, Terminal terminal)
    {
        var paths = new RepositoryPaths(terminal);
        foreach (var entry in report.Entries)
        {
            var diagnostic = entry.Diagnostic;
            var (_, _, start, end) = diagnostic.Location;
            var level = diagnostic.Severity == Severity.Info ? "notice" : entry.Level;
            // GitHub accepts columns only for a single-line range.
            var columns = start.Line == end.Line ? $",col={start.Column + 1},endColumn={end.Column + 1}" : "";
            terminal.Out.WriteLine(
                $"::{level} file={Property(paths.Of(diagnostic.Location.Path))},line={start.Line + 1},endLine={end.Line + 1}{columns},title={Property(diagnostic.Code)}"
                    + $"::{Data(diagnostic.FullMessage)}"
            );
        }
        terminal.Out.Flush();
        terminal.Error.WriteLine(report.Summary());
    }

    private static string Data(string text) => text.Replace("%", "%25").Replace("\r", "%0D").Replace("\n", "%0A");

    private static string Property(string text) => Data(text).Replace(":", "%3A").Replace(",", "%2C");
}
