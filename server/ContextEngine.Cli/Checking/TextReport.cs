using ContextEngine.Analysis;
using ContextEngine.Cli.Output;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Cli.Checking;

/// <summary>Prints diagnostics as text, each with its source line, related locations and help.</summary>
internal static class TextReport
{
    private const int MaxRelated = 6;

    public static void Print(CheckReport report, Terminal terminal)
    {
        foreach (var entry in report.Entries)
            Print(entry, terminal);
        terminal.Out.WriteLine(terminal.OutStyle.Bold(report.Summary()));
    }

    private static void Print(ReportEntry entry, Terminal terminal)
    {
        var output = terminal.Out;
        var style = terminal.OutStyle;
        var diagnostic = entry.Diagnostic;
        Func<string, string> paint = diagnostic.Severity switch
        {
            Severity.Error => style.Red,
            Severity.Warning => style.Yellow,
            _ => style.Cyan,
        };
        var others = Array.FindAll(diagnostic.Related, related => related.Location != diagnostic.Location);
        var shown = others[..Math.Min(others.Length, MaxRelated)];
        var snippet = new Snippet(
            output,
            style,
            shown.Aggregate(diagnostic.Location.Start.Line, (line, next) => Math.Max(line, next.Location.Start.Line)) + 1
        );

        output.WriteLine($"{paint($"{entry.Level}[{diagnostic.Code}]")}{style.Bold($": {DisplayText.Safe(diagnostic.Message)}")}");
        if (entry.Manifest is null)
        {
            // The line is not quoted, because only manifests can be masked, and a configuration, data or code file may contain passwords.
            snippet.Location("-->", entry.File, diagnostic.Location.Start);
            snippet.Note("help", diagnostic.Help);
            output.WriteLine();
            return;
        }
        snippet.Location("-->", entry.File, entry.Manifest, diagnostic.Span);
        snippet.Gap();
        snippet.Line(
            entry.Manifest,
            diagnostic.Span,
            '^',
            paint,
            Array.Find(diagnostic.Related, related => related.Location == diagnostic.Location)?.Message
        );
        var file = entry.Manifest;
        foreach (var (location, message) in shown)
        {
            if (entry.Set.ManifestAt(location.Path) is not { } manifest)
                continue;
            if (manifest != file)
                snippet.Location(":::", terminal.DisplayPath(location.Path), manifest, location.Span);
            file = manifest;
            snippet.Line(manifest, location.Span, '-', style.Blue, message);
        }
        if (others.Length > shown.Length)
            snippet.Note("note", $"{Phrases.Count(others.Length - shown.Length, "more location")} in `--format json`.");
        if (diagnostic.Help.Length > 0)
            snippet.Note("help", diagnostic.Help);
        output.WriteLine();
    }
}
