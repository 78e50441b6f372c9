using System.CommandLine;
using ContextEngine.Cli.Shell;
using ContextEngine.Lsp;

namespace ContextEngine.Cli.Commands;

internal static class LspCommand
{
    public static Command Create(Terminal terminal)
    {
        var stdio = Options.Flag("--stdio", "Use standard input and output, which is the default. Some editors pass it.");
        var clientProcess = new Option<int?>("--clientProcessId") { Hidden = true };
        var command = new Command("lsp", "Run the language server, for any editor.") { stdio, clientProcess };
        command.SetAction(_ => Serve(terminal));
        return command;
    }

    private static int Serve(Terminal terminal)
    {
        StartupProfile.Use("lsp", terminal.Variable);
        if (terminal.IsInteractive)
            terminal.Warn("This command runs the language server, and is meant to be started by an editor.", "Press Ctrl+C to exit.");
        try
        {
            return ServerHost.Run(Console.OpenStandardInput(), Console.OpenStandardOutput(), FeatureList.Register);
        }
        catch (InvalidDataException exception)
        {
            throw new UsageException("The input is not a valid Language Server Protocol message.", exception.Message);
        }
    }
}
