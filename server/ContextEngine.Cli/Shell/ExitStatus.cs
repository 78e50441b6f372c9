namespace ContextEngine.Cli.Shell;

internal static class ExitStatus
{
    public const int Fine = 0;

    /// <summary>The check or the evaluation failed.</summary>
    public const int Findings = 1;

    /// <summary>Invalid arguments, an invalid configuration, or no manifests.</summary>
    public const int WrongUse = 2;
}
