namespace ContextEngine.Workspaces.Revisions;

/// <summary>What <see cref="Git"/> needs from its host.</summary>
/// <param name="Executable">The path of the git executable, or null to search PATH.</param>
/// <param name="WorkingFolder">The folder to run git in if no ancestor of a path exists.</param>
/// <param name="DisplayPath">Formats a canonical path for an error message.</param>
internal sealed record GitOptions(string? Executable, string WorkingFolder, Func<string, string> DisplayPath);
