using System.CommandLine;
using ContextEngine.Analysis;
using ContextEngine.Cli.Checking;
using ContextEngine.Cli.Contracts;
using ContextEngine.Cli.Shell;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var paths = new Argument<string[]>("PATH")
        {
            Description = "Folders to search for manifest sets, or manifests. Default: the working folder.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var manifests = Options.Manifests();
        manifests.Description = "One more PATH, written as for the other commands.";
        var format = Options.Format("text", "json", "jsonl", "sarif", "github");
        var denyWarnings = Options.Flag("--deny-warnings", "Exit with 1 on a warning too.");
        var fix = Options.Flag("--fix", "First make the fixes that cannot change meaning, such as a client's spelling.");
        var changedSince = new Option<string?>("--changed-since")
        {
            Description = "Report only on the files that differ from a git revision, and those that depend on them.",
            HelpName = "REV",
        };
        var today = new Option<string?>("--today")
        {
            Description = "The day that sunsets are compared with. Default: today, by UTC.",
            HelpName = "YYYY-MM-DD",
        };
        var command = new Command("check", "Report the mistakes in manifests. It contacts nothing.")
        {
            paths,
            manifests,
            format,
            denyWarnings,
            fix,
            changedSince,
            today,
        };
        command.SetAction(parsed =>
        {
            List<string> given = [.. parsed.GetValue(paths) ?? []];
            if (parsed.GetValue(manifests) is { } named)
                given.Add(named);
            var selections = SetLoader.All(terminal, given is [] ? ["."] : given);
            var day = DayOf(parsed.GetValue(today));
            if (parsed.GetValue(changedSince) is { } revision)
                selections = ChangedFiles.Since(revision, selections, terminal);
            if (parsed.GetValue(fix))
                selections = new CheckFixer(terminal).Fix(selections);
            if (day is not null)
                selections = selections.ConvertAll(each =>
                    each with
                    {
                        Set = new(each.Set.Path, each.Set.Manifests, each.Set.Configuration) { Today = day },
                    }
                );
            var report = CheckReport.Of(selections, terminal);
            Print(report, parsed.GetRequiredValue(format), terminal);
            var isDenied = parsed.GetValue(denyWarnings) && report.Count(Severity.Warning) > 0;
            return isDenied || report.Count(Severity.Error) > 0 ? ExitStatus.Findings : ExitStatus.Fine;
        });
        return command;
    }

    private static DateOnly? DayOf(string? written) =>
        written is null
            ? null
            : Scalars.Date(written) ?? throw new UsageException($"`--today` cannot be `{written}`.", "Write a day as 2030-01-31.");

    private static void Print(CheckReport report, string format, Terminal terminal)
    {
        Action<CheckReport, Terminal> print = format switch
        {
            "json" => JsonReport.Print,
            "jsonl" => JsonReport.PrintLines,
            "sarif" => SarifReport.Print,
            "github" => GitHubReport.Print,
            _ => TextReport.Print,
        };
        print(report, terminal);
    }
}
