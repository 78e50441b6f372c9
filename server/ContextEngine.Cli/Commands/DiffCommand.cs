using System.CommandLine;
using ContextEngine.Analysis.Contracts;
using ContextEngine.Cli.Code;
using ContextEngine.Cli.Diffing;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators.Contracts;

namespace ContextEngine.Cli.Commands;

internal static class DiffCommand
{
    public static Command Create(Terminal terminal)
    {
        var old = new Argument<string>("OLD") { Description = "A folder, a manifest, a git revision REV, or REV:PATH." };
        var @new = new Argument<string?>("NEW")
        {
            Description = "Same forms as OLD. Default: the set on disk.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var manifests = Options.Manifests();
        var format = Options.Format("text", "json", "markdown");
        var denyBreaking = Options.Flag("--deny-breaking", "Exit with 1 if a change is breaking.");
        var command = new Command("diff", "Compare two versions of a set, and report breaking changes and their effect on stored data.")
        {
            old,
            @new,
            manifests,
            format,
            denyBreaking,
        };
        command.SetAction(parsed =>
        {
            var (diff, current) = new DiffInputLoader(terminal, parsed.GetValue(manifests)).Compare(
                parsed.GetRequiredValue(old),
                parsed.GetValue(@new)
            );
            diff = diff with { BrokenUses = CodeUses.BrokenBy(terminal, diff.Before.Set, current) };
            switch (parsed.GetValue(format))
            {
                case "json":
                    DiffReport.WriteJson(diff, terminal.Out);
                    break;
                case "markdown":
                    DiffReport.WriteMarkdown(diff, terminal.Out);
                    break;
                default:
                    DiffPrinter.Print(diff, terminal);
                    break;
            }
            return parsed.GetValue(denyBreaking) && diff.RecommendedBump == VersionBump.Major ? ExitStatus.Failed : ExitStatus.Success;
        });
        return command;
    }
}
