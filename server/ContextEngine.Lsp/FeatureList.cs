using ContextEngine.Lsp.Features;

namespace ContextEngine.Lsp;

/// <summary>Registers every request that is answered from a snapshot. Add each new handler here.</summary>
internal static class FeatureList
{
    public static void Register(Routes routes)
    {
        // Standard LSP requests.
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
        KeyUseHandler.Register(routes);

        // Custom requests, described in docs/protocol.md.
        Views.SetsView.Register(routes);
        Views.KeysView.Register(routes);
        Views.InputsView.Register(routes);
        Views.GraphView.Register(routes);
        Authoring.ConfigurationRequests.Register(routes);
        Authoring.NewManifestRequests.Register(routes);
    }
}
