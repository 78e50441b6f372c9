using ContextEngine.Manifests.Model;

namespace ContextEngine.Cli.Shell;

/// <summary>Checks that every file of a set was read completely. Otherwise generated output would look complete but lack keys.</summary>
internal static class SetCompleteness
{
    /// <summary>Reports each file with syntax errors or an ambiguous name to <paramref name="report"/>. Returns true if there are none.</summary>
    public static bool Check(ManifestSet set, Terminal terminal, Action<string, string?> report)
    {
        var isComplete = true;
        foreach (var manifest in set.Manifests)
        {
            string cause;
            if (set.IsAmbiguous(manifest.Name))
                cause = " has the same name as another manifest";
            else if (manifest.HasSyntaxErrors)
                cause = $":{manifest.Text.LineOf(manifest.SyntaxErrors[0].Span.Start) + 1} cannot be parsed";
            else
                continue;
            report($"{terminal.DisplayPath(manifest.Path)}{cause}, so keys may be missing.", "Run `context-engine check` for details.");
            isComplete = false;
        }
        return isComplete;
    }
}
