using System.CommandLine;
using ContextEngine.Cli.Evaluating;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators;
using ContextEngine.Workspaces.Evaluation;

namespace ContextEngine.Cli.Commands;

internal static class ReplCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "repl",
            "Run get, set, setex, delete, exists and reset commands, one per line, from a terminal or a pipe."
        );
        var flags = new EvaluationFlags(command);
        command.SetAction(parsed => flags.Run(parsed, terminal, null, (session, printer) => Loop(session, printer, terminal)));
        return command;
    }

    private static int Loop(EvaluationSession session, ResultPrinter printer, Terminal terminal)
    {
        var input = terminal.OpenInput();
        var hasFailed = false;
        if (terminal.IsInteractive)
            terminal.Error.WriteLine($"{Greeting(session)} Type `help` for the commands, or `exit`.");
        while (!terminal.IsOutClosed())
        {
            if (terminal.IsInteractive)
                terminal.Error.Write(terminal.ErrorStyle.Blue("> "));
            var line = input.ReadLine()?.Trim();
            if (line is null && terminal.IsInteractive)
                terminal.Error.WriteLine();
            if (line is null or "exit" or "quit")
                break;
            if (line is "" or ['#', ..])
                continue;
            if (line is "help" && !printer.IsJson)
            {
                terminal.Error.WriteLine(ReplLine.Help);
                continue;
            }
            var result = Execute(session, line);
            printer.Print(result);
            hasFailed |= result.Error is not null;
        }
        // An interactive user has already seen each error. A script needs the exit status.
        return hasFailed && !terminal.IsInteractive ? ExitStatus.Failed : ExitStatus.Success;
    }

    private static string Greeting(EvaluationSession session) =>
        (session.Profile is { } name ? $"Profile {DisplayText.Safe(name)}. " : "No profile. ")
        + (session.IsDryRun ? "This is a dry run: writes stay in this process." : "Writes are real.");

    private static EvaluationResult Execute(EvaluationSession session, string line)
    {
        if (line is "reset")
        {
            session.Reset();
            return new("", true, null, []);
        }
        try
        {
            return session.RunAsync(ReplLine.Parse(line)).GetAwaiter().GetResult();
        }
        catch (UsageException exception)
        {
            return EvaluationResult.Rejected("", EvaluationError.BadRequest, exception.Message, exception.Help);
        }
    }
}
