using ContextEngine.Analysis.Sources;
using ContextEngine.Clients;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Workspaces.Sources;

/// <summary>Reads the names in a <c>.env</c> file. Invalid lines are skipped, because a <c>.env.example</c> is often not meant to be loaded.</summary>
internal static class VariableFileReader
{
    public static VariableFile Read(SourceInput input)
    {
        var text = LocalFile.WithLineFeeds(input.Text.Content);
        OrderedDictionary<string, TextSpan> names = [];
        foreach (var entry in EnvFileParser.Parse(text).Entries)
        {
            if (!MayBePartOfValue(entry))
                names.TryAdd(entry.Name, entry.NameSpan);
        }
        return new(names);
    }

    // The lines of an unquoted key or certificate parse as names without a value, and must not be shown as suggestions.
    private static bool MayBePartOfValue(EnvEntry entry) =>
        entry.Template is null or "" or "=" && !entry.Name.Contains('_') && entry.Name.Any(char.IsLower) && entry.Name.Any(char.IsUpper);
}
