using ContextEngine.Lsp.Features;

namespace ContextEngine.Lsp;

/// <summary>Everything that the server answers from a snapshot. A new feature is one file, and one line here.</summary>
internal static class FeatureList
{
    public static void Register(Routes routes)
    {
        // Features: the protocol's own requests.
        HoverHandler.Register(routes);
        DefinitionHandler.Register(routes);
        CompletionHandler.Register(routes);
        ReferencesHandler.Register(routes);
        RenameHandler.Register(routes);
        CodeActionHandler.Register(routes);
        SymbolsHandler.Register(routes);
        FoldingHandler.Register(routes);
        SelectionHandler.Register(routes);
        CallHierarchyHandler.Register(routes);
        SemanticTokensHandler.Register(routes);
        InlayHintHandler.Register(routes);
        CodeLensHandler.Register(routes);

        // Views: those of docs/protocol.md.
        Views.SetsView.Register(routes);
        Views.KeysView.Register(routes);
        Views.InputsView.Register(routes);
        Views.GraphView.Register(routes);
    }
}
