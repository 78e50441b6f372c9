using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Cards;

/// <summary>Builds the cards for blocks, properties, clients and types. The descriptions come from <see cref="Vocabulary"/>.</summary>
internal static class TermCards
{
    public static Card Of(Block block)
    {
        var inEffect = new Card();
        if (block.EndsInheritance)
            inEffect.AddParagraph("A null block ends inheritance: this key and its descendants have no such block.");
        else if (block.Base is not null || !block.IsComplete)
            BlockSection.Add(inEffect, block.DeclaredOn, block);
        return new Card()
            .AddListing(block.Name)
            .AddParagraph(TextRun.Markdown(Vocabulary.Block(block.Kind).Description))
            .AddSection(inEffect);
    }

    public static Card? Of(Property property)
    {
        if (property.Term is not { } term)
            return null;
        var block = property.Block;
        var use = new Card();
        if (block.Use is { } known && term.Kind != PropertyKind.Client)
        {
            var usage = term.Kind switch
            {
                var kind when known.Required.Contains(kind) => "Required",
                var kind when known.Reads(kind) => "Optional",
                _ => "Ignored",
            };
            use.AddParagraph($"{usage} for ", TextRun.Code(block.ClientName!), " in ", TextRun.Code(block.Name), ".");
        }
        if (!Vocabulary.IsConstraint(term.Kind) && block.Base?.Find(term.Kind) is { } inherited)
        {
            use.AddParagraph($"{(property.IsRemoval ? "Removes" : "Overrides")} the value from ", TextRun.LinkTo(inherited.DeclaredOn), ".")
                .AddListing([.. BlockSection.LinesOf(inherited.DeclaredOn, block.Base, inherited)]);
        }
        return new Card().AddListing($"{block.Name}.{property.Name}").AddParagraph(TextRun.Markdown(term.Description)).AddSection(use);
    }

    /// <summary>The card for a block's client.</summary>
    public static Card? OfClient(Block block)
    {
        var dialect = block.DeclaredOn.Manifest.Dialect;
        var name = Phrases.Shorten(block.ClientName ?? "", 60);
        if (Vocabulary.ClientOf(block.Client) is { } client)
            return Of(client, name, dialect, block.Kind, block.Use);
        return !dialect.AllowsCustomNames || block.Kind == BlockKind.State
            ? null
            : new Card()
                .AddListing(name)
                .AddParagraph(
                    TextRun.Markdown(
                        "This store name is not mapped to a client, so its keys cannot be evaluated. Add it to `stores` in `context-engine.json`."
                    )
                );
    }

    public static Card Of(ClientDefinition client, string name, Dialect dialect, BlockKind block, ClientPropertySet? use)
    {
        var title = name.Equals(client.Name, StringComparison.OrdinalIgnoreCase) ? client.Name : $"{name}: {client.Name}";
        var properties = use switch
        {
            null => "it is not allowed",
            { Required: [] } => $"it accepts {Listed(dialect, use.Optional)}",
            { Optional: [] } => $"it requires {Listed(dialect, use.Required)}",
            _ => $"it requires {Listed(dialect, use.Required)}, and accepts {Listed(dialect, use.Optional)}",
        };
        return new Card()
            .AddListing(title)
            .AddParagraph(TextRun.Markdown(client.Description))
            .AddParagraph(TextRun.Markdown($"In `{dialect.NameOf(block)}` {properties}."));
    }

    public static Card Of(ValueTypeDefinition type) => new Card().AddListing(type.Name).AddParagraph(TextRun.Markdown(type.Description));

    private static string Listed(Dialect dialect, PropertyKind[] properties) =>
        Phrases.List(Array.ConvertAll(properties, property => $"`{dialect.NameOf(property)}`"));
}
