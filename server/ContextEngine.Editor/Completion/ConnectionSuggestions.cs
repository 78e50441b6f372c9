using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor.Completion;

/// <summary>Completes <c>connection</c>: names from the profiles, placeholders used in this file, and the fields of an inline connection.</summary>
internal static class ConnectionSuggestions
{
    private static readonly string[] Fields = ["driver", "host", "port", "database", "username", "password"];
    private static readonly string[] Drivers = ["postgres", "mysql", "sqlite"];

    public static IEnumerable<Suggestion> Of(CompletionSite site, IEnumerable<string> configured) =>
        site switch
        {
            { AtName: true, InBlock: [_] } => MissingFields(site),
            { AtName: false, InBlock: [_] } => Known(site, configured),
            { AtName: false, InBlock: [_, "driver"] } => Drivers.Select(name => ValueSuggestions.Word(site, name, SuggestionKind.Constant)),
            _ => [],
        };

    private static IEnumerable<Suggestion> MissingFields(CompletionSite site)
    {
        var own = Array.Find(site.Own?.OwnProperties ?? [], property => property.Kind == PropertyKind.Connection);
        var written = own is null ? [] : WrittenEntries.MappingOf(own.Entry)?.Entries ?? [];
        return Fields
            .Where(name => !Array.Exists(written, entry => entry.Name == name && !entry.Key.Span.Touches(site.Offset)))
            .Select(name => EntryText.Inline(site, name, SuggestionKind.Property, retriggers: name == "driver"));
    }

    // Connection URLs are never suggested, because they may contain a password.
    private static IEnumerable<Suggestion> Known(CompletionSite site, IEnumerable<string> configured)
    {
        var inUse = site
            .Manifest.Blocks.Where(block => block != site.Own)
            .Select(block => (block.Find(PropertyKind.Connection)?.Value as Template)?.WholePlaceholder)
            .Where(placeholder => placeholder is { IsMalformed: false })
            .Select(placeholder => (Text: $"${{{placeholder!.Path}}}", Detail: "used in this file"));
        return configured
            .Select(name => (Text: name, Detail: "profile"))
            .Concat(inUse)
            .DistinctBy(each => each.Text)
            .Take(Suggestions.MaxItems)
            .Select(each =>
                ValueSuggestions.Word(site, Render(site, each.Text), SuggestionKind.Constant) with
                {
                    Label = each.Text,
                    Detail = each.Detail,
                }
            );
    }

    private static string Render(CompletionSite site, string text) =>
        site.Style == ScalarStyle.Plain ? YamlText.Scalar(text, site.InFlow) : YamlText.Inside(site.Style, text);
}
