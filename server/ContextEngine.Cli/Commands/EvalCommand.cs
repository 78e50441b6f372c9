using System.CommandLine;
using ContextEngine.Cli.Evaluating;
using ContextEngine.Cli.Shell;

namespace ContextEngine.Cli.Commands;

internal static class EvalCommand
{
    public static Command Create(Terminal terminal)
    {
        var key = new Argument<string>("KEY") { Description = "The key's full path, such as shop.user.name." };
        var command = new Command("eval", "Print a key's value. Reads the profile's stores, and writes to them only with --write.") { key };
        var flags = new EvaluationFlags(command, canSaveTest: true);
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(key);
            return flags.Run(parsed, terminal, path, (session, printer) =>
            {
                var result = session.RunAsync(new(path)).GetAwaiter().GetResult();
                printer.Print(result);
                flags.SaveTest?.Invoke(session, result);
                return result.Error is null ? ExitStatus.Success : ExitStatus.Failed;
            });
        });
        return command;
    }
}
