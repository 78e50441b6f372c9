using ContextEngine.Analysis.Graph;
using ContextEngine.Analysis.Sources;
using ContextEngine.Editor.Cards;
using ContextEngine.Editor.Databases;
using ContextEngine.Editor.Positions;
using ContextEngine.Editor.Sources;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Hover;

/// <summary>Builds the hover for a key's declaration or reference, and for blocks, properties, clients and types.</summary>
internal static class Hovers
{
    public static (TextSpan Span, Card Card)? At(DependencyGraph graph, Manifest manifest, int offset, SetSources? sources = null)
    {
        if (sources is not null && SourceSite.At(manifest, offset) is { } site && SourceHovers.At(sources, site) is { } found)
            return found;
        var symbol = Symbols.At(graph.Set, manifest, offset);
        var card = symbol switch
        {
            Mention mention => DatabaseCards.WithColumnType(KeyCard.Of(mention.Key, graph), sources ?? SetSources.None, mention.Key),
            BlockName name => TermCards.Of(name.Block),
            PropertyName name => TermCards.Of(name.Property),
            ClientName name => TermCards.OfClient(name.Block),
            TypeName name => TermCards.Of(name.Type),
            _ => null,
        };
        return card is null ? null : (symbol!.Span, card);
    }
}
