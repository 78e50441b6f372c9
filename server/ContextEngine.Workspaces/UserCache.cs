namespace ContextEngine.Workspaces;

/// <summary>The folder for files that the executable can create again at any time.</summary>
internal static class UserCache
{
    /// <summary>The folder's path, or null if the environment names none. The folder may not exist yet.</summary>
    public static string? Folder(Func<string, string?> variable)
    {
        if (variable("CONTEXT_ENGINE_CACHE") is { Length: > 0 } given)
            return given;
        string? caches;
        if (OperatingSystem.IsWindows())
            caches = variable("LOCALAPPDATA");
        else if (OperatingSystem.IsMacOS())
            caches = Path.Join(variable("HOME"), "Library", "Caches");
        else
            caches = variable("XDG_CACHE_HOME") is { Length: > 0 } named ? named : Path.Join(variable("HOME"), ".cache");
        return caches is not null && Path.IsPathFullyQualified(caches) ? Path.Join(caches, "context-engine") : null;
    }
}
