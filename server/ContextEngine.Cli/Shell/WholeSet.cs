using ContextEngine.Manifests.Model;

namespace ContextEngine.Cli.Shell;

/// <summary>Checks that every file of a set was read completely. Otherwise generated output would look complete but lack keys.</summary>
internal static class WholeSet
{
    /// <summary>Reports each file with syntax errors or an ambiguous name to <paramref name="tell"/>. Returns true if there are none.</summary>
    public static bool Confirm(ManifestSet set, Terminal terminal, Action<string, string?> tell)
    {
        var isWhole = true;
        foreach (var manifest in set.Manifests)
        {
            string fault;
            if (set.IsAmbiguous(manifest.Name))
                fault = " has the same name as another manifest";
            else if (manifest.IsBroken)
                fault = $":{manifest.Text.LineOf(manifest.Problems[0].Span.Start) + 1} cannot be parsed";
            else
                continue;
            tell($"{terminal.Shown(manifest.Path)}{fault}, so keys may be missing.", "Run `context-engine check` for details.");
            isWhole = false;
        }
        return isWhole;
    }
}
