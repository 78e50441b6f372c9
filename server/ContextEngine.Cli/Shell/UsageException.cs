namespace ContextEngine.Cli.Shell;

/// <summary>Ends a command with <see cref="ExitStatus.UsageError"/>, and prints the message and help to standard error.</summary>
internal sealed class UsageException(string message, string? help = null) : Exception(message)
{
    public string? Help { get; } = help;
}
