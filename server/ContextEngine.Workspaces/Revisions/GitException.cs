namespace ContextEngine.Workspaces.Revisions;

/// <summary>Git cannot be run, or a revision cannot be read.</summary>
internal sealed class GitException(string message, string help) : Exception(message)
{
    /// <summary>What the user can do about it.</summary>
    public string Help { get; } = help;
}
