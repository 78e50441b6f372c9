using ContextEngine.Editor.Cards;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Editor.Completion;

/// <summary>Suggests values for properties with a fixed set of choices: clients, types, booleans, and the default of an enum.</summary>
internal static class ValueSuggestions
{
    public static IEnumerable<Suggestion> Of(CompletionSite site, BlockKind block, IReadOnlyDictionary<string, ClientKind>? stores) =>
        site.Property?.Shape switch
        {
            PropertyShape.ClientName => Clients(site, block, stores),
            PropertyShape.TypeName => Vocabulary.Types.Select(type =>
                Word(site, type.Name, SuggestionKind.Type) with
                {
                    Documentation = new Card().AddParagraph(TextRun.Markdown(type.Description)),
                }
            ),
            PropertyShape.Boolean => [Word(site, "true", SuggestionKind.Constant), Word(site, "false", SuggestionKind.Constant)],
            PropertyShape.AnyValue when site.Key?.Rules is { Enum: { } values, HidesEnum: false } => values
                .Take(Suggestions.MaxItems)
                .Select(value =>
                    Word(
                        site,
                        value.Kind == ScalarKind.Text ? YamlText.Scalar(value.Text, site.InFlow) : value.Text,
                        SuggestionKind.Constant
                    )
                ),
            _ => [],
        };

    private static IEnumerable<Suggestion> Clients(CompletionSite site, BlockKind block, IReadOnlyDictionary<string, ClientKind>? stores)
    {
        var dialect = site.Manifest.Dialect;
        var names = Vocabulary.Clients.Select(client => (client.Name, client.Kind));
        if (dialect.AllowsCustomNames)
        {
            var inUse = site
                .Manifest.Blocks.Where(other =>
                    other != site.Own && other.Find(PropertyKind.Client) is { Text: not (null or "") } client && client.Block == other
                )
                .Select(other => (Name: other.ClientName!, Kind: other.Client));
            names = (stores?.Select(store => (Name: store.Key, Kind: store.Value)) ?? []).Concat(inUse).Concat(names);
        }
        foreach (var (name, kind) in names.DistinctBy(each => each.Name).Take(Suggestions.MaxItems))
        {
            var client = Vocabulary.ClientOf(kind);
            var use = dialect.PropertiesOf(kind, block, hasKeyButNoTable: false);
            if (client is not null && use is null)
                continue;
            yield return Word(site, name, SuggestionKind.Client) with
            {
                Detail = client?.Name == name ? null : client?.Name,
                Documentation = client is null ? null : TermCards.Of(client, name, dialect, block, use),
            };
        }
    }

    public static Suggestion Word(CompletionSite site, string word, SuggestionKind kind)
    {
        var span = site.Word;
        return new(word, kind, span, site.Manifest.Text.Content.AsSpan(0, span.Start) is [.., ':'] ? " " + word : word);
    }
}
