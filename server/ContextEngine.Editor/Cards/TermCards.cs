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
            inEffect.Say("A null block ends inheritance: this key and its descendants have no such block.");
        else if (block.Base is not null || !block.IsComplete)
            BlockSection.Add(inEffect, block.DeclaredOn, block);
        return new Card().List(block.Name).Say(Run.Markdown(Vocabulary.Block(block.Kind).Description)).Below(inEffect);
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
                var kind when known.Needs.Contains(kind) => "Required",
                var kind when known.Reads(kind) => "Optional",
                _ => "Ignored",
            };
            use.Say($"{usage} for ", Run.Code(block.ClientName!), " in ", Run.Code(block.Name), ".");
        }
        if (block.Base?.Find(term.Kind) is { } inherited)
        {
            use.Say($"{(property.IsRemoval ? "Removes" : "Overrides")} the value from ", Run.LinkTo(inherited.DeclaredOn), ".")
                .List([.. BlockSection.LinesOf(inherited.DeclaredOn, block.Base, inherited)]);
        }
        return new Card().List($"{block.Name}.{property.Name}").Say(Run.Markdown(term.Description)).Below(use);
    }

    /// <summary>The card for a block's client.</summary>
    public static Card? OfClient(Block block)
    {
        var dialect = block.DeclaredOn.Manifest.Dialect;
        var name = Phrases.Shorten(block.ClientName ?? "", 60);
        if (Vocabulary.ClientOf(block.Client) is { } client)
            return Of(client, name, dialect, block.Kind, block.Use);
        return !dialect.IsOpen || block.Kind == BlockKind.State
            ? null
            : new Card()
                .List(name)
                .Say(
                    Run.Markdown(
                        "This store name is not mapped to a client, so its keys cannot be evaluated. Add it to `stores` in `context-engine.json`."
                    )
                );
    }

    public static Card Of(ClientTerm client, string name, Dialect dialect, BlockKind block, ClientUse? use)
    {
        var title = name.Equals(client.Name, StringComparison.OrdinalIgnoreCase) ? client.Name : $"{name}: {client.Name}";
        var properties = use switch
        {
            null => "it is not allowed",
            { Needs: [] } => $"it accepts {Listed(dialect, use.MayHave)}",
            { MayHave: [] } => $"it requires {Listed(dialect, use.Needs)}",
            _ => $"it requires {Listed(dialect, use.Needs)}, and accepts {Listed(dialect, use.MayHave)}",
        };
        return new Card()
            .List(title)
            .Say(Run.Markdown(client.Description))
            .Say(Run.Markdown($"In `{dialect.NameOf(block)}` {properties}."));
    }

    public static Card Of(TypeTerm type) => new Card().List(type.Name).Say(Run.Markdown(type.Description));

    private static string Listed(Dialect dialect, PropertyKind[] properties) =>
        Phrases.List(Array.ConvertAll(properties, property => $"`{dialect.NameOf(property)}`"));
}
