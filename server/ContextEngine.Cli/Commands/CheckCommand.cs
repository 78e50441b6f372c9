using System.CommandLine;
using ContextEngine.Analysis;
using ContextEngine.Cli.Checking;
using ContextEngine.Cli.Code;
using ContextEngine.Cli.Databases;
using ContextEngine.Cli.Shell;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces.Revisions;

namespace ContextEngine.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var paths = new Argument<string[]>("PATH")
        {
            Description = "Manifest files, code files, or folders to search for manifest sets. Default: the working folder.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var manifests = Options.Manifests();
        manifests.Description = "An additional PATH. Accepted for consistency with the other commands.";
        var format = Options.Format("text", "json", "jsonl", "sarif", "github");
        var denyWarnings = Options.Flag("--deny-warnings", "Exit with 1 if there are warnings.");
        var fix = Options.Flag(
            "--fix",
            "First apply the quick fixes that cannot change meaning, such as the letter case of a client name."
        );
        var changedSince = new Option<string?>("--changed-since")
        {
            Description = "Report only on files changed since a git revision, and on files that depend on them.",
            HelpName = "REV",
        };
        var today = new Option<string?>("--today")
        {
            Description = "The date to compare sunset dates with. Default: today in UTC.",
            HelpName = "YYYY-MM-DD",
        };
        var unused = Options.Flag("--unused", "Also list the keys that neither application code nor another key uses.");
        var profile = Options.Profile();
        var live = Options.Flag("--live", "Also connect to the databases, and have them prepare each query without running it.");
        var command = new Command(
            "check",
            "Check manifests for errors and warnings, without connecting to anything unless --live is given."
        )
        {
            paths,
            manifests,
            format,
            denyWarnings,
            fix,
            changedSince,
            today,
            unused,
            profile,
            live,
        };
        command.SetAction(parsed =>
        {
            List<string> given = [.. parsed.GetValue(paths) ?? []];
            if (parsed.GetValue(manifests) is { } named)
                given.Add(named);
            if (given is [])
                given.Add(".");
            var codeFiles = given.FindAll(path => CodeLoader.IsCodeFile(terminal, path));
            given.RemoveAll(codeFiles.Contains);
            var selections = given is [] ? [] : SetLoader.LoadAll(terminal, given, parsed.GetValue(profile));
            var day = ParseDate(parsed.GetValue(today));
            var requested = selections;
            var changes = parsed.GetValue(changedSince) is { } revision ? new ChangedFiles(revision, terminal.GitOptions) : null;
            if (changes is not null)
                selections = SelectChanged(selections, changes);
            if (parsed.GetValue(fix))
                selections = new CheckFixer(terminal).Fix(selections);
            if (day is not null)
                selections = selections.ConvertAll(each =>
                    each with
                    {
                        Set = new(each.Set.Path, each.Set.Manifests, each.Set.Configuration) { Today = day, Sources = each.Set.Sources },
                    }
                );
            var code = new CodeCheck(terminal, requested, codeFiles.ConvertAll(terminal.Resolve), changes);
            var report = code.AddUses(CheckReport.Of(selections, terminal), selections, day);
            if (parsed.GetValue(unused))
                code.AddUnused(report, selections);
            var isIncomplete =
                parsed.GetValue(live) && !LiveReport.AddTo(report, selections, terminal.ProfileName(parsed.GetValue(profile)), terminal);
            Print(report, parsed.GetRequiredValue(format), terminal);
            var isDenied = parsed.GetValue(denyWarnings) && report.Count(Severity.Warning) > 0;
            return isDenied || isIncomplete || report.Count(Severity.Error) > 0 ? ExitStatus.Failed : ExitStatus.Success;
        });
        return command;
    }

    private static List<Selection> SelectChanged(List<Selection> selections, ChangedFiles changes) =>
        selections
            .ConvertAll(selection =>
                selection with
                {
                    Manifests = [.. selection.Manifests.Where(changes.AffectedIn(selection.Set).Contains)],
                }
            )
            .FindAll(selection => selection.Manifests.Count > 0);

    private static DateOnly? ParseDate(string? text) =>
        text is null
            ? null
            : Scalars.Date(text) ?? throw new UsageException($"Invalid value `{text}` for `--today`.", "Use the format 2030-01-31.");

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
