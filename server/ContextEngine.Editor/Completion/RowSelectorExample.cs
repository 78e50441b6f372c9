using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Editor.Completion;

/// <summary>Chooses the key that the <c>where</c> of a snippet compares with. A constant would load the same row for every request.</summary>
internal static class RowSelectorExample
{
    // Looking at a key compiles its section, so only the start of a large set is searched.
    private const int MaxSections = 40;

    /// <summary>The request input that looks like the key's id. Without one, a new path, whose quick fix declares it.</summary>
    public static string For(CompletionSite site, Dialect dialect)
    {
        var owner = site.Key is { Parent: not null } key ? key.Name : site.Manifest.Name;
        var name = IsPlain(owner) ? $"{owner}_id" : "row_id";
        var inputs = new RequestInputs(new HashSet<string>());
        var found = site
            .Set.Manifests.OrderBy(manifest => manifest.Name != "request")
            .ThenBy(manifest => manifest != site.Manifest)
            .SelectMany(manifest => manifest.Sections)
            .Take(MaxSections)
            .SelectMany(section => section.Keys)
            .Where(each => each.Name == name && each.Parent != site.Key && each.Path.Split('.').All(IsPlain))
            .FirstOrDefault(each => inputs.Contains(each) || RequestInputs.HasNoSource(each));
        return found?.Path ?? (dialect.KeysStartWithFileName ? $"request.{name}" : name);
    }

    private static bool IsPlain(string name) => name.Length > 0 && name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-');
}
