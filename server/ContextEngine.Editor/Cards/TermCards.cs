using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Cards;

/// <summary>What the words of the language mean. The descriptions come from the vocabulary.</summary>
internal static class TermCards
{
    public static Card Of(Block block)
    {
        var inEffect = new Card();
        if (block.EndsInheritance)
            inEffect.Say("As null, it ends the inheritance: this key and those below it have no such block.");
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
            var verb =
                known.Needs.Contains(term.Kind) ? "needs it"
                : known.Reads(term.Kind) ? "may have it"
                : "has no use for it";
            use.Say(Run.Code(block.ClientName!), $" {verb} in ", Run.Code(block.Name), ".");
        }
        if (block.Base?.Find(term.Kind) is { } inherited)
        {
            use.Say($"It {(property.IsRemoval ? "removes" : "overrides")} the one from ", Run.LinkTo(inherited.DeclaredOn), ".")
                .List([.. BlockSection.LinesOf(inherited.DeclaredOn, block.Base, inherited)]);
        }
        return new Card().List($"{block.Name}.{property.Name}").Say(Run.Markdown(term.Description)).Below(use);
    }

    /// <summary>The client that a block names.</summary>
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
                        "No client serves this name, so its keys cannot be evaluated. To give it one, list it under `stores` in `context-engine.json`."
                    )
                );
    }

    public static Card Of(ClientTerm client, string name, Dialect dialect, BlockKind block, ClientUse? use)
    {
        var title = name.Equals(client.Name, StringComparison.OrdinalIgnoreCase) ? client.Name : $"{name}: {client.Name}";
        var properties = use switch
        {
            null => "it is not allowed",
            { Needs: [] } => $"it may have {Listed(dialect, use.MayHave)}",
            { MayHave: [] } => $"it needs {Listed(dialect, use.Needs)}",
            _ => $"it needs {Listed(dialect, use.Needs)}, and may have {Listed(dialect, use.MayHave)}",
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
