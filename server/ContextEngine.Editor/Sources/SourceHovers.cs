using ContextEngine.Analysis.Sources;
using ContextEngine.Editor.Cards;
using ContextEngine.Editor.Databases;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Sources;

/// <summary>Builds the hover for a name in a load's source, such as a column or a field.</summary>
internal static class SourceHovers
{
    public static (TextSpan Span, Card Card)? At(SetSources sources, SourceSite site) =>
        site.Load.Client switch
        {
            ClientKind.Db => DatabaseSymbol.At(sources, site)?.Hover,
            ClientKind.Http or ClientKind.File => ApiCards.At(sources, site),
            _ => null,
        };
}
