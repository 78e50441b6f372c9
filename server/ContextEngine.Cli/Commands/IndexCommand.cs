using System.CommandLine;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators.Contracts;

namespace ContextEngine.Cli.Commands;

internal static class IndexCommand
{
    public static Command Create(Terminal terminal)
    {
        var check = new Option<string?>("--check")
        {
            Description = "Instead of printing the index, exit with 1 if FILE is out of date.",
            HelpName = "FILE",
        };
        var manifests = Options.Manifests();
        var command = new Command("index", "Print the set's public contract as JSON, without store keys, connections or defaults.")
        {
            check,
            manifests,
        };
        command.SetAction(parsed =>
        {
            var set = SetLoader.LoadOne(terminal, parsed.GetValue(manifests)).Manifests;
            if (!SetCompleteness.Check(set, terminal, terminal.Fail))
                return ExitStatus.Failed;
            var index = ContractIndex.Of(set);
            if (parsed.GetValue(check) is { } file)
                return Check(terminal, file, index, parsed.GetValue(manifests));
            terminal.Out.Write(index);
            return ExitStatus.Success;
        });
        return command;
    }

    private static int Check(Terminal terminal, string file, string index, string? manifests)
    {
        var path = terminal.Resolve(file);
        var help = $"Write it with `context-engine index{(manifests is null ? "" : $" -m {manifests}")} > {file}`.";
        if (!File.Exists(path))
            throw new UsageException($"{file} does not exist.", help);
        if (ContractIndex.Difference(File.ReadAllText(path), index) is { } difference)
        {
            terminal.Fail($"{file} is out of date: {difference}.", help);
            return ExitStatus.Failed;
        }
        terminal.Out.WriteLine($"{file} is up to date.");
        return ExitStatus.Success;
    }
}
