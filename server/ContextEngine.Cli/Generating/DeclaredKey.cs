using ContextEngine.Analysis;
using ContextEngine.Cli.Shell;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Cli.Generating;

internal static class DeclaredKey
{
    /// <summary>The key that the command line names.</summary>
    /// <exception cref="UsageException">There is none.</exception>
    public static Key At(ManifestSet set, string path)
    {
        if (set.Find(path).Key is { } key)
            return key;
        var nearest = NearestName.Among(set.Keys.Select(known => known.Path), path)
            ?? set.Keys.FirstOrDefault(known => known.Path.EndsWith($".{path}", StringComparison.Ordinal))?.Path;
        throw new UsageException(
            $"No key `{path}` is declared.",
            nearest is null ? "Give a key's full path." : $"Did you mean `{nearest}`?"
        );
    }
}
