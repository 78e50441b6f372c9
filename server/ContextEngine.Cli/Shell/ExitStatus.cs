namespace ContextEngine.Cli.Shell;

internal static class ExitStatus
{
    public const int Success = 0;

    /// <summary>The check or the evaluation failed.</summary>
    public const int Failed = 1;

    /// <summary>Invalid arguments, an invalid configuration, or no manifests.</summary>
    public const int UsageError = 2;
}
