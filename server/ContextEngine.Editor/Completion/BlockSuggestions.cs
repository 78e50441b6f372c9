using ContextEngine.Editor.Cards;
using ContextEngine.Editor.Fixes;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Editor.Completion;

/// <summary>Suggests block names, and a snippet of a complete block for each client.</summary>
internal static class BlockSuggestions
{
    /// <summary>Suggests the blocks that the key does not declare yet. A new file takes the dialect of its <paramref name="neighbors"/>.</summary>
    public static IEnumerable<Suggestion> Names(CompletionSite site, Dialect? neighbors = null)
    {
        // Block names start with an underscore. Anything else is the name of a new key.
        if (site.Typed is not ([] or ['_', ..]))
            return [];
        var dialect = neighbors ?? site.Manifest.Dialect;
        var isDialectUnknown =
            neighbors is null
            && site.Set.Manifests.Length == 1
            && !Array.Exists(site.Manifest.Blocks, block => block.Kind != BlockKind.State);
        var missing = Array.FindAll(Vocabulary.Blocks, term =>
            site.Key?.OwnBlock(term.Kind) is not { } own || own.NameSpan.Touches(site.Offset)
        );
        var names = (isDialectUnknown ? [dialect, dialect.Other] : new[] { dialect })
            .SelectMany(each =>
                missing.Select(term =>
                    EntryText.Nested(site, each.NameOf(term.Kind), SuggestionKind.Block, retriggers: true) with
                    {
                        Documentation = new Card().AddParagraph(TextRun.Markdown(term.Description)),
                    }
                )
            )
            .DistinctBy(suggestion => suggestion.Label);
        return names.Concat(missing.SelectMany(term => Snippets(site, term.Kind, withName: true, dialect)));
    }

    /// <summary>One snippet for each client that the block allows, with that client's required properties.</summary>
    public static IEnumerable<Suggestion> Snippets(CompletionSite site, BlockKind block, bool withName, Dialect? dialect = null)
    {
        if (block == BlockKind.State || !EntryText.CanInsertLines(site))
            yield break;
        dialect ??= site.Manifest.Dialect;
        var step = Layout.IndentStep(site.Manifest);
        foreach (var client in Vocabulary.Clients)
        {
            if (client.PropertiesIn(block) is not { } use)
                continue;
            var lines = PropertyLines(dialect, client, use, step, TargetsOf(site.Key), () => RowSelectorExample.For(site, dialect));
            if (withName)
                lines = [$"{dialect.NameOf(block)}:", .. lines.Select(line => step + line)];
            var label = $"{(withName ? dialect.NameOf(block) : dialect.ClientProperty)}: {client.Name}";
            yield return EntryText.Lines(site, label, SuggestionKind.Snippet, lines) with
            {
                Detail = "whole block",
                Documentation = new Card()
                    .AddParagraph(TextRun.Markdown(client.Description))
                    .AddListing(lines.ConvertAll(EntryText.WithoutTabStops)),
            };
        }
    }

    // Skip names that would need escaping in YAML or in a snippet.
    private static IEnumerable<string> TargetsOf(Key? key) =>
        (key is null ? [] : AddPropertiesFix.TargetsUnder(key))
            .Where(target => YamlText.CanBePlain(target, inFlow: true) && !target.AsSpan().ContainsAny('$', '\\'))
            .DefaultIfEmpty("name");

    private static List<string> PropertyLines(
        Dialect dialect,
        ClientDefinition client,
        ClientPropertySet use,
        string step,
        IEnumerable<string> targets,
        Func<string> rowSelector
    )
    {
        List<string> lines = [$"{dialect.ClientProperty}: {client.Name}"];
        var stops = 0;
        foreach (var term in Vocabulary.ClientProperties)
        {
            // `where` and `ttl` are optional, but almost always wanted.
            if (!use.Required.Contains(term.Kind) && !(term.Kind is PropertyKind.Where or PropertyKind.Ttl && use.Reads(term.Kind)))
                continue;
            if (term.Kind == PropertyKind.Map)
            {
                lines.Add($"{term.Name}:");
                lines.AddRange(
                    targets.Select(target => $"{step}{TabStop(target)}: {TabStop(AddMapTargetFix.EntryFor(target, client.Kind).Value)}")
                );
                continue;
            }
            if (term.Kind == PropertyKind.Where)
            {
                lines.Add($"{term.Name}: \"{TabStop("id")} = \\${{{TabStop(rowSelector())}\\}}\"");
                continue;
            }
            // Quotes keep whatever the user types over the example a single YAML string.
            var quote = term.Kind is PropertyKind.Key or PropertyKind.Url ? "\"" : "";
            lines.Add($"{term.Name}: {quote}{TabStop(PropertyExamples.Of(term.Kind, client.Kind))}{quote}");
        }
        return lines;

        string TabStop(string example) => $"${{{++stops}:{example}}}";
    }
}
