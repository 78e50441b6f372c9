using ContextEngine.Analysis;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Cli.Shell;

internal static class DeclaredKey
{
    /// <summary>Finds a key that was named on the command line.</summary>
    /// <exception cref="UsageException">The key is not declared.</exception>
    public static Key Find(Terminal terminal, ManifestSet set, string path) =>
        set.Find(path).Key ?? throw new UsageException($"Unknown key `{path}`.", HelpForUnknownKey(terminal, set, path));

    /// <summary>A "Did you mean" hint for a key whose path ends in <paramref name="path"/>, or is a near miss of it.</summary>
    public static string? Suggest(ManifestSet set, string path)
    {
        var paths = set.Keys.Select(key => key.Path).ToList();
        var nearest = paths.Find(other => other.EndsWith($".{path}", StringComparison.Ordinal)) ?? NearestName.Among(paths, path);
        return nearest is null ? null : $"Did you mean `{nearest}`?";
    }

    private static string HelpForUnknownKey(Terminal terminal, ManifestSet set, string path)
    {
        var (outcome, reached) = set.Find(path);
        if (outcome == LookupOutcome.AmbiguousFile)
            return "Both a .yml and a .yaml file have this name. Keep one of them.";
        if (reached is { Manifest: { HasSyntaxErrors: true } broken })
            return $"{broken.FileName} has syntax errors. Run `context-engine check`.";
        if (SetLoader.HintFor(terminal, path) is { } hint)
            return hint;
        if (Suggest(set, path) is { } suggestion)
            return suggestion;
        if (reached is { Path: not "" })
            return $"Run `context-engine explain {reached.Path}` to see the keys under `{reached.Path}`.";
        return set.Dialect.KeysStartWithFileName
            ? "A path starts with the name of its file."
            : "In this dialect a path starts at the file's root.";
    }
}
