namespace ContextEngine.Cli.Shell;

internal static class ExitStatus
{
    public const int Fine = 0;

    /// <summary>There are findings, or the evaluation failed.</summary>
    public const int Findings = 1;

    /// <summary>Wrong use, bad configuration, or no manifests.</summary>
    public const int WrongUse = 2;
}
