using System.Runtime;
using ContextEngine.Workspaces;

namespace ContextEngine.Cli.Shell;

/// <summary>Enables multicore JIT, which compiles in the background the methods that the previous start needed.</summary>
internal static class StartupProfile
{
    public static void Use(string name, Func<string, string?> variable)
    {
        if (UserCache.Folder(variable) is not { } folder)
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
}
