using System.CommandLine;
using ContextEngine.Analysis.Contracts;
using ContextEngine.Cli.Contracts;
using ContextEngine.Cli.Shell;

namespace ContextEngine.Cli.Commands;

internal static class DiffCommand
{
    public static Command Create(Terminal terminal)
    {
        var old = new Argument<string>("OLD") { Description = "A folder, a manifest, a git revision REV, or REV:PATH." };
        var @new = new Argument<string?>("NEW")
        {
            Description = "The same. Default: the set as it is on disk.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var manifests = Options.Manifests();
        var format = Options.Format("text", "json", "markdown");
        var denyBreaking = Options.Flag("--deny-breaking", "Exit with 1 if a change is breaking.");
        var command = new Command("diff", "Compare the meaning of two versions of a set, and say what becomes of stored data.")
        {
            old,
            @new,
            manifests,
            format,
            denyBreaking,
        };
        command.SetAction(parsed =>
        {
            var (before, after) = new DiffSides(terminal, parsed.GetValue(manifests)).Load(
                parsed.GetRequiredValue(old),
                parsed.GetValue(@new)
            );
            var diff = SetDiff.Of(before.Set, after.Set, before.Inputs.Concat(after.Inputs).ToHashSet());
            Action<SetDiff, Terminal> print = parsed.GetValue(format) switch
            {
                "json" => DiffReport.Json,
                "markdown" => DiffReport.Markdown,
                _ => DiffReport.Text,
            };
            print(diff, terminal);
            return parsed.GetValue(denyBreaking) && diff.Advice == Bump.Major ? ExitStatus.Findings : ExitStatus.Fine;
        });
        return command;
    }
}
