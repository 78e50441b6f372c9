using System.Runtime;

namespace ContextEngine.Cli.Shell;

/// <summary>Enables multicore JIT, which compiles in the background the methods that the previous start needed.</summary>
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
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // The profile is only an optimization.
        }
    }

    private static string? CacheFolder(Func<string, string?> variable)
    {
        if (variable("CONTEXT_ENGINE_CACHE") is { Length: > 0 } given)
            return given;
        string? caches;
        if (OperatingSystem.IsWindows())
            caches = variable("LOCALAPPDATA");
        else if (OperatingSystem.IsMacOS())
            caches = Path.Join(variable("HOME"), "Library", "Caches");
        else
            caches = variable("XDG_CACHE_HOME") ?? Path.Join(variable("HOME"), ".cache");
        return caches is not null && Path.IsPathFullyQualified(caches) ? Path.Join(caches, "context-engine") : null;
    }
}
