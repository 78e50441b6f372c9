using ContextEngine.Analysis;
using ContextEngine.Cli.Shell;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Cli.Generating;

internal static class DeclaredKey
{
    /// <summary>The key that the command line names.</summary>
    /// <exception cref="UsageException">There is none.</exception>
    public static Key At(Terminal terminal, ManifestSet set, string path) =>
        set.Find(path).Key ?? throw new UsageException($"No key `{path}` is declared.", WhyNot(terminal, set, path));

    /// <summary>Names the key that a path is the end of, or a misspelling of.</summary>
    public static string? Suggest(ManifestSet set, string path)
    {
        var paths = set.Keys.Select(key => key.Path).ToList();
        var nearest = paths.Find(other => other.EndsWith($".{path}", StringComparison.Ordinal)) ?? NearestName.Among(paths, path);
        return nearest is null ? null : $"Did you mean `{nearest}`?";
    }

    private static string WhyNot(Terminal terminal, ManifestSet set, string path)
    {
        var (outcome, reached) = set.Find(path);
        if (outcome == LookupOutcome.AmbiguousFile)
            return "Both a .yml and a .yaml file have its name. Keep one of them.";
        if (reached is { Manifest: { IsBroken: true } broken })
            return $"{broken.FileName} does not parse. Run `context-engine check`.";
        if (SetLoader.HintFor(terminal, path) is { } hint)
            return hint;
        return Suggest(set, path)
            ?? (
                reached is { Path: not "" } ? $"`context-engine explain {reached.Path}` shows what `{reached.Path}` holds."
                : set.Dialect.KeysStartWithFileName ? "A path starts with the name of its file."
                : "In this dialect a path starts at the file's root."
            );
    }
}
