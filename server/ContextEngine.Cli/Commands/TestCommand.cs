using System.CommandLine;
using ContextEngine.Cli.ManifestTests;
using ContextEngine.Cli.Shell;

namespace ContextEngine.Cli.Commands;

internal static class TestCommand
{
    public static Command Create(Terminal terminal)
    {
        var path = new Argument<string?>("PATH")
        {
            Description = "A test file, or a folder to search. Default: the working folder.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var filter = new Option<string?>("--filter")
        {
            Description = "Run only the tests whose name contains this text, in any letter case.",
            HelpName = "TEXT",
        };
        var format = Options.Format("text", "json", "junit");
        var coverage = Options.Flag("--coverage", "Show which stores, loads and defaults the tests used.");
        var lcov = new Option<string?>("--lcov") { Description = "Write the coverage to a file, as LCOV.", HelpName = "FILE" };
        var command = new Command("test", "Run the tests in *.test.yml files. They never contact a server.")
        {
            path,
            filter,
            format,
            coverage,
            lcov,
        };
        command.SetAction(parsed =>
            new TestCommandRun(terminal)
            {
                Filter = parsed.GetValue(filter),
                Format = parsed.GetValue(format)!,
                ShowsCoverage = parsed.GetValue(coverage),
                LcovFile = parsed.GetValue(lcov),
            }.Run(parsed.GetValue(path) ?? ".")
        );
        return command;
    }
}
