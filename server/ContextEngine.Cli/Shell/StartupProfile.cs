using System.Runtime;

namespace ContextEngine.Cli.Shell;

/// <summary>Lets the runtime compile, on another core, the methods that it had to compile during the last start.</summary>
internal static class StartupProfile
{
    public static void Use(string name, Func<string, string?> variable)
    {
        if (CacheFolder(variable) is not { } folder)
            return;
        try
        {
            ProfileOptimization.SetProfileRoot(Directory.CreateDirectory(folder).FullName);
            ProfileOptimization.StartProfile($"{name}-{typeof(StartupProfile).Assembly.GetName().Version}.jit");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // Then it only starts a little later.
        }
    }

    private static string? CacheFolder(Func<string, string?> variable)
    {
        if (variable("CONTEXT_ENGINE_CACHE") is { Length: > 0 } given)
            return given;
        var caches =
            OperatingSystem.IsWindows() ? variable("LOCALAPPDATA")
            : OperatingSystem.IsMacOS() ? Path.Join(variable("HOME"), "Library", "Caches")
            : variable("XDG_CACHE_HOME") ?? Path.Join(variable("HOME"), ".cache");
        return caches is not null && Path.IsPathFullyQualified(caches) ? Path.Join(caches, "context-engine") : null;
    }
}
