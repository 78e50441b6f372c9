using ContextEngine.Cli.Shell;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Cli.Generating;

/// <summary>What is generated from a file that was only partly read would lack keys, and look complete.</summary>
internal static class WholeSet
{
    /// <summary>Names each file that is broken or ambiguous through <paramref name="tell"/>, and returns whether there was none.</summary>
    public static bool Confirm(ManifestSet set, Terminal terminal, Action<string, string?> tell)
    {
        var isWhole = true;
        foreach (var manifest in set.Manifests)
        {
            var fault =
                set.IsAmbiguous(manifest.Name) ? " has the same name as another manifest"
                : manifest.IsBroken ? $":{manifest.Text.LineOf(manifest.Problems[0].Span.Start) + 1} cannot be read"
                : null;
            if (fault is null)
                continue;
            tell($"{terminal.Shown(manifest.Path)}{fault}, so keys may be missing.", "`context-engine check` says what to mend.");
            isWhole = false;
        }
        return isWhole;
    }
}
