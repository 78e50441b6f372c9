using System.CommandLine;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators.Docs;

namespace ContextEngine.Cli.Commands;

internal static class DocsCommand
{
    public static Command Create(Terminal terminal)
    {
        var manifests = Options.Manifests();
        var title = new Option<string>("--title")
        {
            Description = "The page's heading.",
            HelpName = "TEXT",
            DefaultValueFactory = _ => "Key reference",
        };
        var command = new Command("docs", "Print a reference of all keys in Markdown.") { manifests, title };
        command.SetAction(parsed =>
        {
            var set = SetLoader.LoadWithDefaults(terminal, parsed.GetValue(manifests));
            if (!SetCompleteness.Check(set.Manifests, terminal, terminal.Fail))
                return ExitStatus.Failed;
            new ReferencePage(set.Analyze(), parsed.GetRequiredValue(title), terminal.Out).Write();
            return ExitStatus.Success;
        });
        return command;
    }
}
